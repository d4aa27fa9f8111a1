classdef Section < zerolocus.internal.Object
    % SECTION  The curves and points that two surfaces share.
    %   S = zerolocus.Section(SHAPE, OTHER) intersects a zerolocus.Parametric surface with another,
    %   or with a zerolocus.Implicit. So does intersectSurface(SHAPE, OTHER).
    %
    %   S = zerolocus.Section(SHAPE) finds where the surface passes through itself. So does
    %   selfIntersections(SHAPE).
    %
    %   Options, besides 'Threads' and 'Progress':
    %     Tolerance       The modelling tolerance, which the splines keep to. The default is 1e-6 of
    %                     the smaller shape's size.
    %     ChordTolerance  How far the polylines may stray. The default is the same.
    %     Gap             Loops less deep than this become touching points and tangent curves.
    %
    %   Properties:
    %     Branches, Junctions, Doubts, IsProven, Tolerance
    %
    %   Methods:
    %     plot, savePicture
    %
    %   Example:
    %     bowl = zerolocus.Parametric('u', 'v', 'u^2 + v^2', 'Domain', [-1 1 -1 1]);
    %     plane = zerolocus.Parametric('u', 'v', '1/4', 'Domain', [-1 1 -1 1]);
    %     section = zerolocus.Section(bowl, plane, 'Tolerance', 1e-4);
    %     section.Branches.IsClosed
    %
    %   See also zerolocus.Parametric, zerolocus.Implicit.

    properties (SetAccess = private)
        % A struct for each branch. Kind is 'crossing', 'tangent' or 'overlap'. Points, Patches
        % (one of each shape), Parameters ([u v] on each) and IsJunction have a row for each vertex.
        % If IsClosed, the last repeats the first. Splines has a struct for each cubic B-spline:
        % its Patches, Knots, and the control Points and Parameters.
        Branches
        % The points where branches cross, N-by-3.
        Junctions
        % A struct with the Patches and Bounds of each place that is not proven.
        Doubts
        % true if it is proven everywhere that no branch is missing.
        IsProven
        % The modelling tolerance that was used.
        Tolerance
    end

    properties (Hidden)
        % The shapes and models that plot draws.
        Surfaces = {}
    end

    methods

        function obj = Section(varargin)
            if nargin == 0
                return
            elseif isfield(varargin{1}, 'NewId')
                % What another command has made, and then any surfaces to draw with it.
                create(obj, '', varargin(1));
            elseif nargin > 1 && isa(varargin{2}, 'zerolocus.Implicit')
                create(obj, 'parametric_intersect_implicit', varargin);
            elseif nargin > 1 && ~zerolocus.internal.isText(varargin{2})
                create(obj, 'parametric_intersect_surface', varargin);
            else
                create(obj, 'parametric_self_intersections', varargin);
            end
            obj.Surfaces = varargin(cellfun(@(one) isa(one, 'zerolocus.internal.Object'), varargin));

            flat = zerolocus.internal.call('section_contents', obj);
            obj.Branches = zerolocus.internal.splitBranches(flat);
            obj.Junctions = flat.Junctions;
            bounds = flat.DoubtCorners(:, [1, 4, 2, 5, 3, 6]);
            obj.Doubts = struct('Patches', num2cell(flat.DoubtPatches, 2), 'Bounds', num2cell(bounds, 2));
            obj.IsProven = isempty(obj.Doubts);
            obj.Tolerance = flat.Tolerance;
        end

        function varargout = plot(obj, varargin)
            % PLOT  Draw the curves as one line, and the surfaces through which they show.
            %   H = plot(S, ...) gives the line and then the surfaces. A line specification and
            %   graphics properties are for the line. Touching points and junctions get markers.
            [parent, ~] = zerolocus.internal.plotOptions(varargin, {'Parent'});
            style = varargin;
            if isempty(style)
                style = {'Color', [0.91, 0.35, 0.05], 'LineWidth', 2};
            end
            gap = NaN(1, 3);
            paths = arrayfun(@(branch) [branch.Points; gap], obj.Branches, 'UniformOutput', false);
            graphics = zerolocus.internal.plotLine(vertcat(gap, paths{:}), style);

            target = get(graphics, 'Parent');
            previous = get(target, 'NextPlot');
            restorer = onCleanup(@() set(target, 'NextPlot', previous));
            set(target, 'NextPlot', 'add');
            colours = [0.46, 0.68, 0.9; 0.87, 0.77, 0.57];
            for k = 1:numel(obj.Surfaces)
                graphics(k + 1, 1) = plot(obj.Surfaces{k}, 'FaceColor', colours(k, :), 'FaceAlpha', 0.5, parent{:});
            end
            touches = obj.Branches(arrayfun(@(branch) size(branch.Points, 1) == 1, obj.Branches));
            marks = vertcat(obj.Junctions, touches.Points);
            if ~isempty(marks)
                graphics(end + 1, 1) = zerolocus.internal.plotLine(marks, [{'ko'}, parent]);
            end
            varargout = repmat({graphics}, 1, min(nargout, 1));
        end

        function savePicture(obj, varargin)
            % SAVEPICTURE  Write an SVG picture, with no need of a figure.
            %   savePicture(S, FILE, Name, Value) takes 'Bounds', a 'Title' and a 'View' of
            %   [azimuth elevation] in degrees.
            zerolocus.internal.call('section_picture', obj, varargin{:});
        end

        function disp(obj)
            summary = @(one) struct('Branches', numel(one.Branches), 'Junctions', size(one.Junctions, 1), ...
                                    'IsProven', one.IsProven, 'Tolerance', one.Tolerance);
            zerolocus.internal.describe(obj, summary);
        end

    end
end
