classdef SymbolicEquation < zerolocus.internal.Object
    % SYMBOLICEQUATION  The exact equation of formulas, with their constants kept as written.
    %   E = zerolocus.SymbolicEquation(X, Y, ...) takes 2 to 8 formulas in one parameter fewer.
    %   They are those of zerolocus.Parametric, but constants need no value.
    %
    %   E = zerolocus.SymbolicEquation(..., Name, Value) takes options:
    %     Parameters, Constants  As in help zerolocus.Parametric.
    %     Threads, Progress      As in help zerolocus.
    %
    %   Properties:
    %     Coordinates, Parameters, Constants, Degree, TermCount, IsIrreducible
    %
    %   Methods:
    %     formula, implicit
    %
    %   Example:
    %     ellipse = zerolocus.SymbolicEquation('a*cos(t)', 'b*sin(t)');
    %     formula(ellipse)
    %     circle = implicit(ellipse, struct('a', 2, 'b', 2));
    %
    %   See also zerolocus.Parametric, zerolocus.implicitize.

    properties (Dependent, SetAccess = private)
        % The names of the coordinates.
        Coordinates
        % The names that were taken as parameters.
        Parameters
        % The names that were taken as constants and have no value.
        Constants
        % The total degree in the coordinates.
        Degree
        % The number of terms, multiplied out in the constants too.
        TermCount
        % False if the equation may have a factor for each of several branches.
        IsIrreducible
    end

    properties (Hidden, SetAccess = private)
        % The library cannot save an equation, so each keeps the texts that it was made from.
        Inputs
    end

    methods

        function obj = SymbolicEquation(varargin)
            if nargin > 0
                [inputs, rest] = zerolocus.internal.takeFormulas(varargin, {'Threads', 'Progress'});
                create(obj, 'symbolic_from_formulas', [inputs, rest]);
                obj.Inputs = inputs;
            end
        end

        function text = formula(obj, varargin)
            % FORMULA  The left side of the equation, for str2sym or str2func: formula(E).
            %   formula(E, 'Syntax', S) takes 'portable' (default), 'matlab' or 'python'.
            text = zerolocus.internal.call('symbolic_formula', obj, varargin{:});
        end

        function made = implicit(obj, values, varargin)
            % IMPLICIT  The zerolocus.Implicit for values of all the constants: implicit(E, VALUES).
            %   VALUES is a struct, or text such as 'a=2, b=sqrt(3)'. Options: Threads, Progress.
            if nargin < 2
                values = '';
            end
            text = zerolocus.internal.formulaText(values, ',');
            made = zerolocus.Implicit(zerolocus.internal.call('symbolic_implicit', obj, text, varargin{:}));
        end

        function saved = saveobj(obj)
            saved = struct('Inputs', {obj.Inputs});
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(one) zerolocus.internal.call('symbolic_size', one));
        end

        function value = get.Coordinates(obj)
            value = names(obj, 1);
        end

        function value = get.Parameters(obj)
            value = names(obj, 2);
        end

        function value = get.Constants(obj)
            value = names(obj, 3);
        end

        function value = get.Degree(obj)
            value = zerolocus.internal.field(obj, 'symbolic_size', 'Degree');
        end

        function value = get.TermCount(obj)
            value = zerolocus.internal.field(obj, 'symbolic_size', 'TermCount');
        end

        function value = get.IsIrreducible(obj)
            value = zerolocus.internal.field(obj, 'symbolic_size', 'IsIrreducible');
        end

    end

    methods (Static, Hidden)

        function obj = loadobj(saved)
            obj = zerolocus.SymbolicEquation(saved.Inputs{:});
        end

    end
end

function found = names(obj, role)
    sizes = zerolocus.internal.call('symbolic_size', obj);
    ends = cumsum([0, sizes.Dimension, sizes.Dimension - 1, sizes.ConstantCount]);
    found = arrayfun(@(index) zerolocus.internal.call('symbolic_name', obj, index), ...
                     ends(role) + 1:ends(role + 1), 'UniformOutput', false);
end
