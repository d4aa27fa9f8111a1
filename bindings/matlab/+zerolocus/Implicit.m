classdef Implicit < zerolocus.internal.Object
    % IMPLICIT  A function whose zero set is a curve or surface, negative inside.
    %   It comes from zerolocus.fit, zerolocus.implicitize or zerolocus.Implicit.load, and never
    %   changes.
    %
    %   MODEL = zerolocus.Implicit(EXPONENTS, COEFFICIENTS) makes a polynomial, with a row of 2 or
    %   3 exponents for each term. With the options 'Origin' and 'Matrix' it is a polynomial in
    %   the local coordinates Matrix * (point - Origin)'.
    %
    %   Properties:
    %     Dimension, Degree, EquationCount, IsExact, Shape, Report, Frame, Extent, Ellipsoid,
    %     Enclosure, Certificate
    %
    %   At points:
    %     evaluate, functionHandle, normals, side, distance, curvature, intersectRays
    %   The whole zero set:
    %     measure, topology, invariants, compare, verify, contours, triangulate, plot, savePicture
    %   The equation:
    %     formula, sourceCode, coefficients, exactCoefficients, equation, transform
    %   Files:
    %     save, toBytes, zerolocus.Implicit.load, zerolocus.Implicit.fromBytes
    %
    %   Example:
    %     circle = zerolocus.Implicit([2 0; 0 2; 0 0], [1 1 -4]);
    %     [d, foot] = distance(circle, [3 4])
    %
    %   See also zerolocus.fit, zerolocus.implicitize.

    properties (Dependent, SetAccess = private)
        % 2 for a plane curve, and 3 for a surface or space curve.
        Dimension
        % The total degree; the highest one if there are several equations.
        Degree
        % 1, except for a space curve.
        EquationCount
        % Whether the model has an equation with integer coefficients.
        IsExact
        % The promise that a fit claims, and that verify proves; 'free' for any other model.
        Shape
        % How the model was obtained. A number that its method does not produce is [].
        Report
        % The Origin and Matrix of the local coordinates Matrix * (point - Origin)'.
        Frame
        % The box round the input that the model was made from, or [].
        Extent
        % The Centre, SemiAxes and rows of Directions of the ellipse or ellipsoid it is, or [].
        Ellipsoid
        % The same for the enclosure of a separated, bounded or connected fit, or [].
        Enclosure
        % The sums of squares m' * Gram * m that prove Shape, with the Exponents of m.
        Certificate
    end

    methods

        function obj = Implicit(varargin)
            create(obj, 'implicit_from_coefficients', varargin);
        end

        function varargout = evaluate(obj, varargin)
            % EVALUATE  The value at each point, and its derivatives.
            %   [F, G, H] = evaluate(MODEL, POINTS) gives N-by-1 values, N-by-D gradients and
            %   D-by-D-by-N Hessians.
            [varargout{1:max(nargout, 1)}] = zerolocus.internal.call('implicit_evaluate', obj, varargin{:});
        end

        function f = functionHandle(obj)
            % FUNCTIONHANDLE  The function as f(x, y) or f(x, y, z), which works element by element.
            %   fimplicit(functionHandle(MODEL)) draws a curve, and fimplicit3 a surface.
            if obj.Dimension == 2
                f = @(x, y) zerolocus.internal.evaluateArrays(obj, x, y);
            else
                f = @(x, y, z) zerolocus.internal.evaluateArrays(obj, x, y, z);
            end
        end

        function vectors = normals(obj, varargin)
            % NORMALS  The outward unit normal of the level set through each point.
            %   V = normals(MODEL, POINTS) has a row of zeros where the gradient is zero.
            vectors = zerolocus.internal.call('implicit_normals', obj, varargin{:});
        end

        function signs = side(obj, varargin)
            % SIDE  Which side each point is on.
            %   S = side(MODEL, POINTS) is -1 inside and 1 outside, both proven, and 0 on the zero
            %   set or too near it to tell.
            signs = zerolocus.internal.call('implicit_sides', obj, varargin{:});
        end

        function varargout = distance(obj, varargin)
            % DISTANCE  The signed distance from each point to the zero set, negative inside.
            %   [D, FEET, UNCERTAINTY] = distance(MODEL, POINTS) also gives the globally nearest
            %   points, and a bound on the error of each distance.
            [varargout{1:max(nargout, 1)}] = zerolocus.internal.call('implicit_distances', obj, varargin{:});
        end

        function result = curvature(obj, varargin)
            % CURVATURE  The curvatures of the zero set where it is nearest to each point.
            %   K = curvature(MODEL, POINTS) is a struct with a row for each point in Mean, Gaussian,
            %   Principal (the greater first), FirstDirection, SecondDirection and IsSingular. A
            %   curve has its curvature in Mean, and its tangent in FirstDirection. Those of a
            %   convex shape are positive, and those of a singular point NaN.
            [values, directions, singular] = zerolocus.internal.call('implicit_curvatures', obj, varargin{:});
            result = struct('Mean', values(:, 1), 'Gaussian', values(:, 2), 'Principal', values(:, 3:4), ...
                            'FirstDirection', directions(:, 1:end / 2), ...
                            'SecondDirection', directions(:, end / 2 + 1:end), 'IsSingular', singular);
        end

        function hits = intersectRays(obj, varargin)
            % INTERSECTRAYS  Where origin + t * direction meets the zero set.
            %   HITS = intersectRays(MODEL, ORIGINS, DIRECTIONS, Name, Value) is as for a
            %   zerolocus.Parametric, without patches and parameters.
            hits = zerolocus.internal.call('implicit_intersect_rays', obj, varargin{:});
        end

        function result = measure(obj, varargin)
            % MEASURE  The size of a closed shape.
            %   M = measure(MODEL) has the fields Length, Area and Volume, each 0 where it does not
            %   apply, Centroid, Extent, RelativeError, and IsCertified if no piece was missed.
            %   With the option 'Bounds', only the pieces in that box count.
            result = zerolocus.internal.call('implicit_measures', obj, varargin{:});
        end

        function result = topology(obj, varargin)
            % TOPOLOGY  The pieces of the zero set in the box 'Bounds', by default one round it.
            %   T = topology(MODEL) has the fields:
            %     Verdict     'proven', or else 'singular' or 'work-limit'.
            %     Bounds      The box that it holds for.
            %     PieceCount  NaN unless proven.
            %     Pieces      For each, its Boundaries on the box (0 if closed), the index of the
            %                 closed Parent round it (0 if none), its Genus, and a Point on it.
            %     Doubts      Points at which it is undecided.
            [verdict, bounds, doubts, rows] = zerolocus.internal.call('implicit_topology', obj, varargin{:});
            pieces = struct('Boundaries', cell(numel(rows.Genus), 1), 'Parent', [], 'Genus', [], 'Point', []);
            for k = 1:numel(pieces)
                pieces(k) = structfun(@(column) column(k, :), rows, 'UniformOutput', false);
            end
            result = struct('Verdict', verdict, 'Bounds', bounds, 'PieceCount', NaN, ...
                            'Pieces', pieces, 'Doubts', doubts);
            if strcmp(result.Verdict, 'proven')
                result.PieceCount = numel(pieces);
            end
        end

        function lengths = invariants(obj, varargin)
            % INVARIANTS  A row of lengths that do not change when the shape is moved or turned.
            lengths = zerolocus.internal.call('implicit_invariants', obj, varargin{:}).';
        end

        function varargout = compare(obj, varargin)
            % COMPARE  How far two shapes differ, wherever they lie.
            %   [D, MOTION] = compare(MODEL, OTHER) gives a length that is 0 for two copies of a
            %   shape. POINTS * MOTION.Rotation' + MOTION.Translation best carries MODEL onto OTHER,
            %   and leaves the RMS distance Residual. IsSymmetric says that another does as well.
            [varargout{1:max(nargout, 1)}] = zerolocus.internal.call('implicit_compare', obj, varargin{:});
        end

        function shape = verify(obj, varargin)
            % VERIFY  Prove a fit's promise in exact arithmetic, and return its name.
            %   A false promise, or a model with none, raises zerolocus:notCertified.
            shape = char(zerolocus.internal.call('implicit_verify', obj, varargin{:}));
        end

        function [lines, info] = contours(obj, varargin)
            % CONTOURS  A curve as polylines.
            %   [LINES, INFO] = contours(MODEL) gives a struct array of Points and IsClosed. A
            %   closed line does not repeat its first point. In the plane the inside is on the left.
            %   INFO has Tolerance, and IsCertified if no piece is missing, split or merged.
            %
            %   contours(MODEL, Name, Value) takes options:
            %     Bounds     The box to cover; by default the whole curve or, if that is unbounded,
            %                the neighbourhood of the model's input.
            %     Tolerance  The greatest distance from the curve; 1e-4 of its diagonal by default.
            %     File       Also saves the lines, as .svg, .obj or .ply.
            [points, counts, closed, info] = zerolocus.internal.call('implicit_contours', obj, varargin{:});
            lines = struct('Points', mat2cell(points, counts, size(points, 2)), ...
                           'IsClosed', reshape(num2cell(closed), [], 1));
        end

        function [mesh, info] = triangulate(obj, varargin)
            % TRIANGULATE  A surface as triangles that face outwards.
            %   [MESH, INFO] = triangulate(MODEL) gives Faces, Vertices and VertexNormals, as for
            %   patch(MESH). INFO has Tolerance, IsClosed if the mesh is watertight, and IsCertified
            %   if it is proven to have the surface's pieces and genus.
            %
            %   The options are those of contours, but Tolerance is 1e-3 of the diagonal by default,
            %   and File may be .obj, .ply, .stl or .svg.
            [faces, vertices, vectors, info] = zerolocus.internal.call('implicit_mesh', obj, varargin{:});
            mesh = struct('Faces', faces, 'Vertices', vertices, 'VertexNormals', vectors);
        end

        function varargout = plot(obj, varargin)
            % PLOT  Draw a curve as one line, or a surface as one patch.
            %   H = plot(MODEL, ...) takes a line specification and graphics properties, and the
            %   options 'Bounds' and 'Tolerance' of contours and triangulate.
            [options, style] = zerolocus.internal.plotOptions(varargin, ...
                                                              {'Bounds', 'Tolerance', 'Threads', 'Progress'});
            if obj.Dimension == 3 && obj.EquationCount == 1
                graphic = zerolocus.internal.plotFaces(triangulate(obj, options{:}), style);
            else
                gap = NaN(1, obj.Dimension);
                paths = arrayfun(@(line) [line.Points; line.Points(1:double(line.IsClosed), :); gap], ...
                                 contours(obj, options{:}), 'UniformOutput', false);
                graphic = zerolocus.internal.plotLine(vertcat(gap, paths{:}), style);
            end
            varargout = repmat({graphic}, 1, min(nargout, 1));
        end

        function savePicture(obj, varargin)
            % SAVEPICTURE  Write an SVG picture, with no need of a figure.
            %   savePicture(MODEL, FILE, Name, Value) takes data 'Points', 'Bounds', a 'Title' and,
            %   in space, a 'View' of [azimuth elevation] in degrees.
            zerolocus.internal.call('implicit_picture', obj, varargin{:});
        end

        function text = formula(obj, varargin)
            % FORMULA  The function as text in x, y and z, with a line for each equation.
            %   formula(MODEL, Name, Value) takes options:
            %     Syntax       'portable' (default) has fractions and suits str2sym; 'matlab' works
            %                  element by element; 'python'.
            %     Coordinates  'local' (default) keeps the well-scaled coordinates of Frame in
            %                  brackets; 'caller' multiplies them out.
            text = zerolocus.internal.call('implicit_formula', obj, varargin{:});
        end

        function text = sourceCode(obj, varargin)
            % SOURCECODE  A function in another language that returns the value.
            %   sourceCode(MODEL, LANGUAGE) writes 'c' or 'glsl'. Its 'Name' is 'shape' by default.
            text = zerolocus.internal.call('implicit_source_code', obj, varargin{:});
        end

        function [values, exponents] = coefficients(obj, varargin)
            % COEFFICIENTS  Every term up to the degree, in the order 1, x, y, z, x^2, x*y and so on.
            %   [C, EXPONENTS] = coefficients(MODEL) is in your coordinates, where terms cancel far
            %   from the origin. With 'Coordinates', 'local' it is in those of Frame.
            [values, exponents] = zerolocus.internal.call('implicit_coefficients', obj, varargin{:});
        end

        function [integers, exponents] = exactCoefficients(obj)
            % EXACTCOEFFICIENTS  The nonzero terms of a model that IsExact.
            %   [C, EXPONENTS] = exactCoefficients(MODEL) gives coprime integers as a cell of texts.
            [text, exponents] = zerolocus.internal.call('implicit_exact', obj);
            integers = zerolocus.internal.split(text, '\s');
        end

        function model = equation(obj, varargin)
            % EQUATION  One of a space curve's equations as a model: equation(MODEL, INDEX).
            model = zerolocus.Implicit(zerolocus.internal.call('implicit_equation', obj, varargin{:}));
        end

        function model = transform(obj, varargin)
            % TRANSFORM  The image of the shape under POINTS * Matrix' + Shift.
            %   transform(MODEL, 'Matrix', M, 'Shift', S) takes either or both. A certificate stays
            %   valid, and an exact equation exact.
            model = zerolocus.Implicit(zerolocus.internal.call('implicit_transform', obj, varargin{:}));
        end

        function save(obj, varargin)
            % SAVE  Write a model file that loses no bit: save(MODEL, FILE).
            zerolocus.internal.call('implicit_save', obj, varargin{:});
        end

        function bytes = toBytes(obj)
            % TOBYTES  The contents of the model file, as uint8.
            bytes = zerolocus.internal.call('implicit_to_bytes', obj);
        end

        function saved = saveobj(obj)
            saved = struct('Bytes', toBytes(obj));
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @zerolocus.internal.summarize);
        end

        function value = get.Dimension(obj)
            value = zerolocus.internal.field(obj, 'implicit_size', 'Dimension');
        end

        function value = get.Degree(obj)
            value = zerolocus.internal.field(obj, 'implicit_size', 'Degree');
        end

        function value = get.EquationCount(obj)
            value = zerolocus.internal.field(obj, 'implicit_size', 'EquationCount');
        end

        function value = get.IsExact(obj)
            value = zerolocus.internal.call('implicit_is_exact', obj);
        end

        function value = get.Shape(obj)
            value = char(zerolocus.internal.call('implicit_certificate', obj));
        end

        function value = get.Report(obj)
            value = zerolocus.internal.call('implicit_report', obj);
            value.Warnings = zerolocus.internal.split(value.Warnings, '\n');
            value.Parameters = zerolocus.internal.split(value.Parameters, '\n');
            value.Converged = logical(value.Converged);
        end

        function value = get.Frame(obj)
            value = zerolocus.internal.call('implicit_frame', obj);
        end

        function value = get.Extent(obj)
            value = zerolocus.internal.call('implicit_extent', obj);
        end

        function value = get.Ellipsoid(obj)
            value = zerolocus.internal.call('implicit_ellipsoid', obj);
        end

        function value = get.Enclosure(obj)
            value = zerolocus.internal.call('implicit_enclosure', obj);
        end

        function value = get.Certificate(obj)
            [~, count] = zerolocus.internal.call('implicit_certificate', obj);
            value = struct('Exponents', cell(count, 1), 'Gram', []);
            for k = 1:count
                value(k) = zerolocus.internal.call('implicit_certificate_square', obj, k);
            end
        end

    end

    methods (Static)

        function obj = load(varargin)
            % LOAD  Read a model file: zerolocus.Implicit.load(FILE).
            obj = zerolocus.Implicit(zerolocus.internal.call('implicit_load', varargin{:}));
        end

        function obj = fromBytes(varargin)
            % FROMBYTES  Read the contents of such a file, as uint8 or text.
            obj = zerolocus.Implicit(zerolocus.internal.call('implicit_from_bytes', varargin{:}));
        end

        function obj = loadobj(saved)
            obj = zerolocus.Implicit.fromBytes(saved.Bytes);
        end

    end
end
