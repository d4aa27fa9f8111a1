classdef Primitive < zerolocus.internal.Object
    % PRIMITIVE  A plane, sphere, cylinder, cone or torus, or a line, circle or ellipse.
    %   P = zerolocus.Primitive(KIND, Name, Value) makes one from the properties that its kind has:
    %     'plane', 'line'       Origin, Axis (the normal or the direction)
    %     'sphere'              Origin, Radius
    %     'cylinder', 'circle'  Origin, Axis, Radius; a circle in the plane has no Axis
    %     'cone'                Origin (the apex), Axis (into the cone), Angle
    %     'torus', 'ellipse'    Origin, Axis, Radius, MinorRadius; a torus may have a Sheet
    %
    %   Properties:
    %     Kind, Origin, Axis, Radius, MinorRadius, Angle, Sheet
    %
    %   Methods:
    %     distance, implicit, move, plot, savePicture
    %     plane, sphere, cylinder, cone, torus (static)
    %
    %   Example:
    %     bore = zerolocus.Primitive('cylinder', 'Origin', [0 0 0], 'Axis', [0 0 1], 'Radius', 2);
    %     distance(bore, [3 4 7])
    %
    %   See also zerolocus.fitPrimitive, zerolocus.recognize.

    properties (Dependent, SetAccess = private)
        % 'plane', 'sphere', 'cylinder', 'cone', 'torus', 'line', 'circle' or 'ellipse'.
        Kind
        % The centre, the apex, or a point of the plane, axis or line.
        Origin
        % The unit normal, axis or direction. This and the next three are [] if the kind has none.
        Axis
        % For a torus that of the centre line; for an ellipse the major semi-axis.
        Radius
        % The radius of a torus's tube, or the minor semi-axis of an ellipse.
        MinorRadius
        % The half angle of a cone, in radians.
        Angle
        % Of a torus that crosses itself: 'outer', 'inner' or 'both'. Otherwise 'outer'.
        Sheet
    end

    methods

        function obj = Primitive(varargin)
            create(obj, 'primitive_new', varargin);
        end

        function [distances, feet, normals] = distance(obj, varargin)
            % DISTANCE  The distance of each row of POINTS in closed form, negative inside.
            %   [D, FEET, NORMALS] = distance(P, POINTS) also gives the nearest points and normals.
            [distances, feet, normals] = zerolocus.internal.call('primitive_distance', obj, varargin{:});
        end

        function model = implicit(obj)
            % IMPLICIT  The implicit model, negative inside. That of a cone has both nappes.
            model = zerolocus.Implicit(zerolocus.internal.call('primitive_implicit', obj));
        end

        function moved = move(obj, varargin)
            % MOVE  The image under POINTS * Matrix' + Shift, for a rotation or a reflection.
            %   move(P, 'Matrix', M, 'Shift', S) takes either or both.
            moved = zerolocus.Primitive(zerolocus.internal.call('primitive_move', obj, varargin{:}));
        end

        function varargout = plot(obj, varargin)
            % PLOT  Draw the primitive, and any points.
            %   H = plot(P, 'Points', POINTS, ...) draws the part in the box round the points. It
            %   takes what the plot of a zerolocus.Implicit takes.
            [taken, rest] = zerolocus.internal.plotOptions(varargin, {'Points'});
            if isempty(taken) || isempty(taken{end})
                graphics = plot(implicit(obj), rest{:});
            else
                graphics = plotWithPoints(implicit(obj), taken{end}, rest);
            end
            varargout = repmat({graphics}, 1, min(nargout, 1));
        end

        function savePicture(obj, varargin)
            % SAVEPICTURE  Write an SVG picture, with no need of a figure.
            %   savePicture(P, FILE, Name, Value) takes data 'Points', 'Bounds', a 'Title' and, in
            %   space, a 'View' of [azimuth elevation] in degrees.
            zerolocus.internal.call('primitive_picture', obj, varargin{:});
        end

        function saved = saveobj(obj)
            saved = zerolocus.internal.call('primitive_parameters', obj);
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @saveobj);
        end

        function value = get.Kind(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'Kind');
        end

        function value = get.Origin(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'Origin');
        end

        function value = get.Axis(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'Axis');
        end

        function value = get.Radius(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'Radius');
        end

        function value = get.MinorRadius(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'MinorRadius');
        end

        function value = get.Angle(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'Angle');
        end

        function value = get.Sheet(obj)
            value = zerolocus.internal.field(obj, 'primitive_parameters', 'Sheet');
        end

    end

    methods (Static)

        function obj = plane(point, normal)
            % PLANE  zerolocus.Primitive.plane(POINT, NORMAL). The normal points to the outside.
            obj = zerolocus.Primitive('plane', 'Origin', point, 'Axis', normal);
        end

        function obj = sphere(centre, radius)
            % SPHERE  zerolocus.Primitive.sphere(CENTRE, RADIUS).
            obj = zerolocus.Primitive('sphere', 'Origin', centre, 'Radius', radius);
        end

        function obj = cylinder(point, direction, radius)
            % CYLINDER  zerolocus.Primitive.cylinder(POINT, AXIS, RADIUS).
            obj = zerolocus.Primitive('cylinder', 'Origin', point, 'Axis', direction, 'Radius', radius);
        end

        function obj = cone(apex, direction, halfAngle)
            % CONE  zerolocus.Primitive.cone(APEX, AXIS, ANGLE), with the half angle in radians.
            obj = zerolocus.Primitive('cone', 'Origin', apex, 'Axis', direction, 'Angle', halfAngle);
        end

        function obj = torus(centre, direction, radius, minorRadius)
            % TORUS  zerolocus.Primitive.torus(CENTRE, AXIS, RADIUS, MINORRADIUS).
            obj = zerolocus.Primitive('torus', 'Origin', centre, 'Axis', direction, 'Radius', radius, ...
                                      'MinorRadius', minorRadius);
        end

        function obj = loadobj(saved)
            rest = rmfield(saved, 'Kind');
            pairs = [fieldnames(rest), struct2cell(rest)]';
            obj = zerolocus.Primitive(saved.Kind, pairs{:});
        end

    end
end

function graphics = plotWithPoints(model, points, options)
    if isempty(zerolocus.internal.plotOptions(options, {'Bounds'}))
        corners = [min(points, [], 1); max(points, [], 1)];
        margin = 0.05 * norm(diff(corners));
        options = [options, {'Bounds', reshape(corners + [-margin; margin], 1, [])}];
    end
    shape = plot(model, options{:});
    columns = num2cell(points, 1);
    dots = line(columns{:}, 'Parent', get(shape, 'Parent'), 'LineStyle', 'none', 'Marker', '.');
    graphics = [shape; dots];
end
