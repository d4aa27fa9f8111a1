classdef Parametric < zerolocus.internal.Object
    % PARAMETRIC  A parametric curve or surface, or a model made of several.
    %   S = zerolocus.Parametric(X, Y) or zerolocus.Parametric(X, Y, Z) makes a curve or surface
    %   from formulas: text, written as in MATLAB or in a book, or sym. They may also come as one
    %   list. Options say what their names stand for:
    %     Parameters  Their names in order, as in {'p', 'q'}. By default they are those of s, t, u,
    %                 v, theta and phi that occur.
    %     Constants   A value for every other name, as a struct or as in 'a=2, b=sqrt(3)'.
    %
    %   S = zerolocus.Parametric(OUTLINE) is the curve of a zerolocus.Outline.
    %
    %   S = zerolocus.Parametric(..., 'Domain', D) is over [tmin tmax] or [umin umax vmin vmax].
    %   The default is one period of an angle, and the whole line of any other parameter.
    %
    %   A patch is what was given as one. A span is one rational piece: a NURBS has one for each
    %   knot span, and any other patch just one.
    %
    %   Properties:
    %     Dimension, ParameterCount, PatchCount, SpanCount, IsRational, Domain, IsTriangle
    %
    %   Other ways to make one, each as zerolocus.Parametric.NAME:
    %     fromCoefficients, fromBezier, fromTriangle, fromNurbs, load, fromBytes
    %   Methods:
    %     join, span, withDomain, evaluate, implicitize, plot, intersectSurface, selfIntersections
    %   Methods that return hits:
    %     intersectRays, intersectCurve, invert, nearest
    %
    %   Hits are a struct with a row for each, which suits struct2table:
    %     Query       The index of its ray or point, or of the other curve's patch.
    %     T           The parameter along the ray or the other curve.
    %     Point, Patch, Parameters  Where it is on the shape.
    %     Kind        'crossing', 'tangent' or 'overlap'.
    %     Distance    That from a query point.
    %     EndT, EndPoint, EndPatch, EndParameters  Where an overlap ends.
    %
    %   Example:
    %     saddle = zerolocus.Parametric('u', 'v', 'u*v', 'Domain', [0 1 0 1]);
    %     hits = intersectRays(saddle, [0.5 0.25 2], [0 0 -1])
    %
    %   See also zerolocus.implicitize, zerolocus.Representation.

    properties (Dependent, SetAccess = private)
        % The number of coordinates of a point.
        Dimension
        % 1 for curves, and 2 for surfaces.
        ParameterCount
        % The number of patches.
        PatchCount
        % The number of spans.
        SpanCount
        % Whether every span is rational, with rational coefficients.
        IsRational
        % A row [tmin tmax] or [umin umax vmin vmax] for each patch.
        Domain
    end

    properties (SetAccess = private)
        % For each patch, whether its domain is the half of the square where u + v <= 1.
        IsTriangle
    end

    properties (Hidden, SetAccess = private)
        IsTriangularSpan
        % The library cannot save a shape, so each keeps the command that made it.
        Recipe
    end

    methods

        function obj = Parametric(varargin)
            if nargin == 0
                return
            elseif nargin == 1 && isfield(varargin{1}, 'Command')
                make(obj, varargin{1});
                return
            end
            if isa(varargin{1}, 'zerolocus.Outline')
                first = recipe('parametric_from_outline', varargin{1});
                options = varargin(2:end);
            else
                [inputs, options] = zerolocus.internal.takeFormulas(varargin, {'Domain'});
                first = recipe('parametric_parse', inputs{:});
            end
            [domain, rest] = zerolocus.internal.takeOptions(options, {'Domain'});
            if ~isempty(rest)
                zerolocus.internal.refuse('the only options are Domain, Parameters and Constants');
            elseif isempty(domain) || isempty(domain{end})
                make(obj, first);
            else
                make(obj, recipe('parametric_with_domain', zerolocus.Parametric(first), domain{end}));
            end
        end

        function shape = join(varargin)
            % JOIN  One model with the patches of all the parts, in order: join(S1, S2, ...).
            %   They are all plane curves, all space curves or all surfaces.
            shape = zerolocus.Parametric(recipe('parametric_join', varargin));
        end

        function shape = span(obj, varargin)
            % SPAN  One span alone, with the same parameters: span(S, INDEX).
            %   The spans of a NURBS surface are numbered along v first.
            shape = zerolocus.Parametric(recipe('parametric_span', obj, varargin{:}));
        end

        function shape = withDomain(obj, varargin)
            % WITHDOMAIN  Formulas, coefficients or an outline over another domain: withDomain(S, D).
            shape = zerolocus.Parametric(recipe('parametric_with_domain', obj, varargin{:}));
        end

        function section = intersectSurface(obj, varargin)
            % INTERSECTSURFACE  The curves shared with a surface or model: intersectSurface(S, OTHER).
            %   See zerolocus.Section for the options and the result.
            section = zerolocus.Section(obj, varargin{:});
        end

        function section = selfIntersections(obj, varargin)
            % SELFINTERSECTIONS  Where the surface passes through itself. See zerolocus.Section.
            section = zerolocus.Section(obj, varargin{:});
        end

        function points = evaluate(obj, varargin)
            % EVALUATE  A row for the point at each parameter.
            %   evaluate(S, T) takes a vector, and evaluate(S, UV) an N-by-2 array. The option
            %   'Patch' is 1 by default. A pole raises zerolocus:notFinite.
            points = zerolocus.internal.call('parametric_evaluate', obj, varargin{:});
        end

        function model = implicitize(obj, varargin)
            % IMPLICITIZE  The equation of a shape with one span; see zerolocus.implicitize.
            model = zerolocus.Implicit(zerolocus.internal.call('implicitize_shape', obj, varargin{:}));
        end

        function hits = intersectRays(obj, varargin)
            % INTERSECTRAYS  Where origin + t * direction meets the shape.
            %   HITS = intersectRays(S, ORIGINS, DIRECTIONS) takes a row for each ray, or one row
            %   for all. Hits are sorted by ray and then by t. The options are:
            %     Range      Of t: [0 Inf] by default, [0 1] for segments, [-Inf Inf] for lines.
            %     Hits       'all' (default), or the 'first' of each ray.
            %     Tolerance  A ray that comes this near meets, and one that stays this near overlaps.
            hits = zerolocus.internal.call('parametric_intersect_rays', obj, varargin{:});
        end

        function hits = intersectCurve(obj, varargin)
            % INTERSECTCURVE  Where a parametric curve meets the shape: intersectCurve(S, CURVE).
            %   With a modelling 'Tolerance', as for intersectRays, an edge of a face is an overlap.
            hits = zerolocus.internal.call('parametric_intersect_curve', obj, varargin{:});
        end

        function hits = invert(obj, varargin)
            % INVERT  Every preimage of each point: invert(S, POINTS).
            %   A point farther than 'Tolerance', by default 1e-9 of the shape's size, has none.
            hits = zerolocus.internal.call('parametric_invert', obj, varargin{:});
        end

        function hits = nearest(obj, varargin)
            % NEAREST  The shape's nearest point to each point, edges included: nearest(S, POINTS).
            hits = zerolocus.internal.call('parametric_nearest', obj, varargin{:});
        end

        function varargout = plot(obj, varargin)
            % PLOT  Draw curves as one line, or surfaces as one patch.
            %   H = plot(S, ...) takes a line specification, graphics properties, and 'MeshDensity',
            %   the samples along each parameter of a patch. An unbounded one is cut to [-5 5].
            graphic = zerolocus.internal.plotParametric(obj, varargin);
            varargout = repmat({graphic}, 1, min(nargout, 1));
        end

        function saved = saveobj(obj)
            saved = obj.Recipe;
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(one) zerolocus.internal.call('parametric_size', one));
        end

        function value = get.Dimension(obj)
            value = zerolocus.internal.field(obj, 'parametric_size', 'Dimension');
        end

        function value = get.ParameterCount(obj)
            value = zerolocus.internal.field(obj, 'parametric_size', 'ParameterCount');
        end

        function value = get.PatchCount(obj)
            value = zerolocus.internal.field(obj, 'parametric_size', 'PatchCount');
        end

        function value = get.SpanCount(obj)
            value = zerolocus.internal.field(obj, 'parametric_size', 'SpanCount');
        end

        function value = get.IsRational(obj)
            value = zerolocus.internal.field(obj, 'parametric_size', 'IsRational');
        end

        function value = get.Domain(obj)
            value = zerolocus.internal.call('parametric_domains', obj);
        end

    end

    methods (Access = private)

        function make(obj, how)
            create(obj, how.Command, how.Inputs);
            obj.Recipe = recipe(how.Command);
            obj.Recipe.Inputs = zerolocus.internal.freeze(how.Inputs);

            source = how.Inputs{1};
            obj.IsTriangle = repmat(strcmp(how.Command, 'parametric_from_triangle'), obj.PatchCount, 1);
            obj.IsTriangularSpan = repmat(obj.IsTriangle(1), obj.SpanCount, 1);
            if strcmp(how.Command, 'parametric_span')
                obj.IsTriangle = source.IsTriangularSpan(double(how.Inputs{2}));
                obj.IsTriangularSpan = obj.IsTriangle;
            elseif strcmp(how.Command, 'parametric_join')
                flags = cell(numel(source), 2);
                for k = 1:numel(source)
                    part = source{k};
                    flags(k, :) = {part.IsTriangle, part.IsTriangularSpan};
                end
                obj.IsTriangle = vertcat(flags{:, 1});
                obj.IsTriangularSpan = vertcat(flags{:, 2});
            end
        end

    end

    methods (Static)

        function obj = fromCoefficients(numerators, denominator)
            % FROMCOEFFICIENTS  A shape from polynomials with descending powers, as for polyval.
            %   zerolocus.Parametric.fromCoefficients({X, Y, Z}, W) has the denominator W, which
            %   is 1 by default. A plane curve has no Z. For a surface each is a matrix, with the
            %   powers of u descending down the rows and those of v along them: u*v is [1 0; 0 0].
            if nargin < 2 || isempty(denominator)
                denominator = 1;
            end
            if ~iscell(numerators)
                zerolocus.internal.refuse('numerators must be a cell of two or three polynomials');
            end
            [rows, degrees] = zerolocus.internal.packPolynomials([numerators(:); {denominator}]);
            obj = zerolocus.Parametric(recipe('parametric_from_coefficients', ...
                                              rows(1:end - 1, :), rows(end, :), degrees));
        end

        function obj = fromBezier(varargin)
            % FROMBEZIER  A Bezier curve or tensor patch, over parameters from 0 to 1.
            %   zerolocus.Parametric.fromBezier(POINTS) takes N-by-2 or N-by-3 control points, or
            %   M-by-N-by-3 with u down the rows. They are not multiplied by their 'Weights'.
            obj = zerolocus.Parametric(recipe('parametric_from_bezier', varargin{:}));
        end

        function obj = fromTriangle(varargin)
            % FROMTRIANGLE  A triangular Bezier patch of degree d, with the option 'Weights'.
            %   zerolocus.Parametric.fromTriangle(POINTS) takes (d+1)(d+2)/2 rows. That of
            %   u^i v^j (1-u-v)^(d-i-j) is listed with i from 0 to d and, for each, j from 0 to d-i.
            obj = zerolocus.Parametric(recipe('parametric_from_triangle', varargin{:}));
        end

        function obj = fromNurbs(points, knots, varargin)
            % FROMNURBS  A NURBS curve or surface.
            %   zerolocus.Parametric.fromNurbs(POINTS, KNOTS) takes points and 'Weights' as
            %   fromBezier does. KNOTS is a vector, or {U, V} for a surface. They give the degree p,
            %   since n points take n + p + 1 knots, clamped or not.
            if ~iscell(knots)
                knots = {knots};
            end
            knots = cellfun(@(k) reshape(zerolocus.internal.requireReal(k, 'knots'), 1, []), knots, ...
                            'UniformOutput', false);
            obj = zerolocus.Parametric(recipe('parametric_from_nurbs', points, [knots{:}], ...
                                              cellfun(@numel, knots), varargin{:}));
        end

        function obj = load(file)
            % LOAD  Read Bezier patches in BPT form, or NURBS in JSON.
            obj = zerolocus.Parametric(recipe('parametric_load', file));
            % A saved copy must not depend on the file.
            stream = fopen(char(file), 'r');
            obj.Recipe = recipe('parametric_from_bytes', fread(stream, Inf, '*uint8'));
            fclose(stream);
        end

        function obj = fromBytes(varargin)
            % FROMBYTES  Read the contents of such a file, as uint8 or text.
            obj = zerolocus.Parametric(recipe('parametric_from_bytes', varargin{:}));
        end

        function obj = loadobj(saved)
            % Files of release 1.0 name the command 'parametric_from_formulas'.
            inputs = zerolocus.internal.thaw(saved.Inputs);
            obj = zerolocus.Parametric(recipe(saved.Command, inputs{:}));
        end

    end
end

function how = recipe(command, varargin)
    how = struct('Command', command, 'Inputs', {varargin});
end
