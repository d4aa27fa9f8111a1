classdef Representation < zerolocus.internal.Object
    % REPRESENTATION  A matrix, linear in the point, whose rank drops on a rational shape.
    %   Each column is a syzygy: a line or plane that moves with the parameters and holds the shape.
    %
    %   R = zerolocus.Representation(SHAPE) takes a zerolocus.Parametric with one span.
    %
    %   R = zerolocus.Representation(POINTS, PARAMETERS) finds the rational shape of least degree
    %   through points at their N values of t, or N-by-2 values of u and v.
    %
    %   R = zerolocus.Representation(TEXTS, PARAMETERCOUNT) does the same without rounding. Each row
    %   is t x y [z] or u v x y z, in one text such as '0 0 0; 1 3/2 3/2' or in a matrix of texts.
    %
    %   R = zerolocus.Representation(..., Name, Value) takes options:
    %     Nu       The degree of the syzygies, a pair in the tensor grading. By default it is the
    %              least that is sufficient for every shape of the degree.
    %     Grading  How a surface's degree is counted: 'auto' (default), 'tensor' or 'total'.
    %     Noise    For POINTS, the standard deviation of a coordinate; by default it is estimated.
    %     Threads, Progress  As in help zerolocus.
    %
    %   Properties:
    %     Dimension, ParameterCount, Rows, Columns, GenericRank, Variables, Report
    %
    %   Coefficients, with the option 'Basis': 'bernstein' (default), or ascending 'power':
    %     syzygies, matrices, matrixAt, muBasis
    %   In fractions, for a rational shape or exact samples:
    %     exact
    %   Queries; a 'Tolerance' is a distance, by default about 1e-10 of the shape's size:
    %     ranks, contains, invert, lineRoots
    %   Files:
    %     save, toBytes, zerolocus.Representation.load, zerolocus.Representation.fromBytes
    %
    %   Example:
    %     folium = zerolocus.Representation(zerolocus.Parametric('3*t/(1+t^3)', '3*t^2/(1+t^3)'));
    %     ranks(folium, [3 3; 1.5 1.5; 0 0])
    %
    %   See also zerolocus.Parametric.

    properties (Dependent, SetAccess = private)
        % The number of coordinates of a point.
        Dimension
        % 1 for a curve, and 2 for a surface.
        ParameterCount
        % The number of polynomials of degree Nu.
        Rows
        % The number of syzygies.
        Columns
        % The rank away from the shape. If it is less than Rows, a corank tells nothing.
        GenericRank
        % A row [a b w] for each parameter t: the Bernstein basis is over [a b] in tan(w t / 2), or
        % in t if w is 0.
        Variables
        % Grading, Degree, Nu, the singular-value Gap and, for samples, Noise and DegreeGap.
        Report
    end

    methods

        function obj = Representation(varargin)
            if nargin > 0 && isnumeric(varargin{1})
                create(obj, 'representation_from_samples', varargin);
            elseif nargin > 0 && (ischar(varargin{1}) || iscell(varargin{1}) || isa(varargin{1}, 'string'))
                text = zerolocus.internal.matrixText(varargin{1}, 'TEXTS');
                create(obj, 'representation_from_exact_samples', [{text}, varargin(2:end)]);
            else
                create(obj, 'representation_from_shape', varargin);
            end
        end

        function pages = syzygies(obj, varargin)
            % SYZYGIES  A page for each syzygy, whose rows are the polynomials a, b[, c], d for
            %   which a x + b y [+ c z] + d vanishes along the shape.
            pages = zerolocus.internal.call('representation_syzygies', obj, varargin{:});
        end

        function pages = matrices(obj, varargin)
            % MATRICES  The pages A, B[, C], D of the matrix x A + y B [+ z C] + D.
            pages = zerolocus.internal.call('representation_matrices', obj, varargin{:});
        end

        function matrix = matrixAt(obj, varargin)
            % MATRIXAT  The matrix at one point: matrixAt(R, POINT).
            matrix = zerolocus.internal.call('representation_matrix_at', obj, varargin{:});
        end

        function basis = muBasis(obj, varargin)
            % MUBASIS  The syzygies of least degree that generate all those of a curve.
            %   B = muBasis(R) is a cell in order of degree. One of degree m has m + 1 columns, and
            %   rows as in syzygies.
            [pages, degrees] = zerolocus.internal.call('representation_mu_basis', obj, varargin{:});
            basis = arrayfun(@(k) pages(:, 1:degrees(k) + 1, k), 1:numel(degrees), 'UniformOutput', false);
        end

        function rows = exact(obj, varargin)
            % EXACT  Fractions in lowest terms, in the power basis, as a cell of rows of texts.
            %   exact(R, 'syzygies') has a row for each syzygy: its polynomials a, b[, c], d in
            %   ascending powers. exact(R, 'muBasis') is the same for a curve's mu-basis.
            %   exact(R, 'matrix') has formulas for str2sym, from the highest power down.
            text = zerolocus.internal.call('representation_exact', obj, varargin{:});
            rows = cellfun(@(row) zerolocus.internal.split(row, ' ').', ...
                           zerolocus.internal.split(text, '\n'), 'UniformOutput', false);
        end

        function [rank, corank, bound] = ranks(obj, varargin)
            % RANKS  The rank at each point.
            %   [RANK, CORANK, BOUND] = ranks(R, POINTS) also gives Rows - RANK, and a lower bound
            %   on the distance to the shape. The rank drops at complex parameters too.
            [rank, corank, bound] = zerolocus.internal.call('representation_ranks', obj, varargin{:});
        end

        function answer = contains(obj, varargin)
            % CONTAINS  Whether each point has a real preimage in the domain: contains(R, POINTS).
            answer = zerolocus.internal.call('representation_contains', obj, varargin{:});
        end

        function [parameters, inDomain, isIsolated] = invert(obj, varargin)
            % INVERT  All real preimages of one point.
            %   [PARAMETERS, INDOMAIN, ISISOLATED] = invert(R, POINT) has a row for each, which
            %   may be infinite. One that is not isolated stands for a curve of them.
            [parameters, inDomain, isIsolated] = zerolocus.internal.call('representation_invert', obj, ...
                                                                         varargin{:});
        end

        function [t, isSingular] = lineRoots(obj, varargin)
            % LINEROOTS  The complex t at which the rank drops along a line.
            %   [T, ISSINGULAR] = lineRoots(R, ORIGIN, DIRECTION) sorts them by real part. If the
            %   rank is low along the whole line, there are none and ISSINGULAR is true.
            [parts, isSingular] = zerolocus.internal.call('representation_line_roots', obj, varargin{:});
            t = parts(:, 1) + 1i * parts(:, 2);
        end

        function save(obj, varargin)
            % SAVE  Write a file that loses no bit: save(R, FILE).
            zerolocus.internal.call('representation_save', obj, varargin{:});
        end

        function bytes = toBytes(obj)
            % TOBYTES  The contents of that file, as uint8.
            bytes = zerolocus.internal.call('representation_to_bytes', obj);
        end

        function saved = saveobj(obj)
            saved = struct('Bytes', toBytes(obj));
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(one) zerolocus.internal.call('representation_size', one));
        end

        function value = get.Dimension(obj)
            value = zerolocus.internal.field(obj, 'representation_size', 'Dimension');
        end

        function value = get.ParameterCount(obj)
            value = zerolocus.internal.field(obj, 'representation_size', 'ParameterCount');
        end

        function value = get.Rows(obj)
            value = zerolocus.internal.field(obj, 'representation_size', 'Rows');
        end

        function value = get.Columns(obj)
            value = zerolocus.internal.field(obj, 'representation_size', 'Columns');
        end

        function value = get.GenericRank(obj)
            value = zerolocus.internal.field(obj, 'representation_size', 'GenericRank');
        end

        function value = get.Variables(obj)
            value = zerolocus.internal.field(obj, 'representation_size', 'Variables');
        end

        function value = get.Report(obj)
            value = zerolocus.internal.call('representation_report', obj);
            value.Grading = char(value.Grading);
        end

    end

    methods (Static)

        function obj = load(varargin)
            % LOAD  Read a saved representation: zerolocus.Representation.load(FILE).
            obj = zerolocus.Representation(zerolocus.internal.call('representation_load', varargin{:}));
        end

        function obj = fromBytes(varargin)
            % FROMBYTES  Read the contents of such a file, as uint8 or text.
            obj = zerolocus.Representation(zerolocus.internal.call('representation_from_bytes', varargin{:}));
        end

        function obj = loadobj(saved)
            obj = zerolocus.Representation.fromBytes(saved.Bytes);
        end

    end
end
