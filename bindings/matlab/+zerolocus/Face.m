classdef Face < zerolocus.internal.Object
    % FACE  A part of a surface S(u, v), bounded by loops in the plane of its parameters.
    %   F = zerolocus.Face(SURFACE, Name, Value) lies on a zerolocus.Primitive, or on a
    %   zerolocus.Parametric that is one NURBS surface or Bezier patch. It takes options:
    %     Loops     A zerolocus.Parametric of plane curves in (u, v), or a cell of them. The face is
    %               on their left: the outer loop runs anticlockwise, and holes clockwise. On a
    %               closed surface a loop runs along both sides of the seam. A sphere, a torus or a
    %               NURBS with no loop is whole.
    %     Reversed  True if dS/du x dS/dv points into the solid.
    %     Axes      For a primitive, perpendicular unit rows X, Y and Z, of which Z is its axis or
    %               normal. With E = cos(u) X + sin(u) Y, the offset from its origin is: on a plane
    %               u X + v Y; a cylinder r E + v Z; a cone v (sin(a) E + cos(a) Z); a sphere
    %               r (cos(v) E + sin(v) Z); a torus (R + r cos(v)) E + r sin(v) Z.
    %
    %   Example:
    %     sheet = zerolocus.Parametric.fromBezier(cat(3, [0 0; 1 1], [0 1; 0 1], [0 0; 0 1]));
    %     corner = zerolocus.Parametric.fromNurbs([0 0; 1 0; 0 1; 0 0], [0 0 1 2 3 3]);
    %     face = zerolocus.Face(sheet, 'Loops', corner)
    %
    %   See also zerolocus.Solid.

    properties (Hidden, Transient)
        % The library cannot save a face, so each keeps what it was made from.
        Inputs
    end

    methods

        function obj = Face(varargin)
            if nargin > 0 && isa(varargin{1}, 'zerolocus.Primitive')
                create(obj, 'face_from_primitive', varargin);
            else
                create(obj, 'face_from_parametric', varargin);
            end
            obj.Inputs = zerolocus.internal.freeze(varargin);
        end

        function saved = saveobj(obj)
            saved = struct('Inputs', {obj.Inputs});
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(~) struct());
        end

    end

    methods (Static)

        function obj = loadobj(saved)
            inputs = zerolocus.internal.thaw(saved.Inputs);
            obj = zerolocus.Face(inputs{:});
        end

    end
end
