classdef Accumulator < zerolocus.internal.Object
    % ACCUMULATOR  A summary of fixed size of any number of points, from which to fit.
    %   A = zerolocus.Accumulator(DIMENSION, DEGREE) is empty, and serves fits up to that degree.
    %   It is a handle: add and merge change it in place.
    %
    %   Properties:
    %     Dimension, Degree, Count
    %
    %   Methods:
    %     add, merge, fit, save, toBytes, zerolocus.Accumulator.load, zerolocus.Accumulator.fromBytes
    %
    %   Example:
    %     t = (0:63)' * pi / 32;
    %     cloud = zerolocus.Accumulator(2, 4);
    %     add(cloud, [cos(t), sin(t)], 'Normals', [cos(t), sin(t)]);
    %     model = fit(cloud, 'Shape', 'star')
    %
    %   See also zerolocus.fit.

    properties (Dependent, SetAccess = private)
        % The number of coordinates of a point.
        Dimension
        % The highest degree that it can fit.
        Degree
        % The number of points of nonzero weight that were added.
        Count
    end

    methods

        function obj = Accumulator(varargin)
            create(obj, 'accumulator_new', varargin);
        end

        function add(obj, varargin)
            % ADD  Add points: add(A, POINTS), with 'Normals' and 'Weights' as in zerolocus.fit.
            %   On failure nothing is added.
            zerolocus.internal.call('accumulator_add', obj, varargin{:});
        end

        function merge(obj, varargin)
            % MERGE  Add the points of another of the same dimension and degree: merge(A, OTHER).
            zerolocus.internal.call('accumulator_merge', obj, varargin{:});
        end

        function model = fit(obj, varargin)
            % FIT  Fit the points so far.
            %   MODEL = fit(A, Name, Value) takes the options of zerolocus.fit but for Normals and
            %   Weights. A Refinement, if asked for, sees only a sample of the points.
            model = zerolocus.Implicit(zerolocus.internal.call('accumulator_fit', obj, varargin{:}));
        end

        function save(obj, varargin)
            % SAVE  Write a file that loses no bit: save(A, FILE).
            zerolocus.internal.call('accumulator_save', obj, varargin{:});
        end

        function bytes = toBytes(obj)
            % TOBYTES  The contents of that file, as uint8.
            bytes = zerolocus.internal.call('accumulator_to_bytes', obj);
        end

        function saved = saveobj(obj)
            saved = struct('Bytes', toBytes(obj));
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(one) zerolocus.internal.call('accumulator_size', one));
        end

        function value = get.Dimension(obj)
            value = zerolocus.internal.field(obj, 'accumulator_size', 'Dimension');
        end

        function value = get.Degree(obj)
            value = zerolocus.internal.field(obj, 'accumulator_size', 'Degree');
        end

        function value = get.Count(obj)
            value = zerolocus.internal.field(obj, 'accumulator_size', 'Count');
        end

    end

    methods (Static)

        function obj = load(varargin)
            % LOAD  Read a saved accumulator: zerolocus.Accumulator.load(FILE).
            obj = zerolocus.Accumulator(zerolocus.internal.call('accumulator_load', varargin{:}));
        end

        function obj = fromBytes(varargin)
            % FROMBYTES  Read the contents of such a file, as uint8 or text.
            obj = zerolocus.Accumulator(zerolocus.internal.call('accumulator_from_bytes', varargin{:}));
        end

        function obj = loadobj(saved)
            obj = zerolocus.Accumulator.fromBytes(saved.Bytes);
        end

    end
end
