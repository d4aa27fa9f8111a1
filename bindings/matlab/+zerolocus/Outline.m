classdef Outline < zerolocus.internal.Object
    % OUTLINE  A closed plane curve given by elliptic Fourier descriptors.
    %   O = zerolocus.Outline(POINTS, 'Harmonics', N) takes the first N harmonics, at most 128, of
    %   the closed polygon through N-by-2 points.
    %
    %   O = zerolocus.Outline(POINTS, 'Tolerance', D) takes the fewest that pass within D of it.
    %
    %   O = zerolocus.Outline(MODEL) recovers the outline that a zerolocus.Implicit was made from.
    %
    %   Properties:
    %     Harmonics, Descriptors, Centre
    %
    %   Methods:
    %     evaluate, implicitize, plot, zerolocus.Outline.fromDescriptors
    %
    %   Example:
    %     outline = zerolocus.Outline([0 0; 2 0; 2 1; 0 1], 'Harmonics', 5);
    %     side(implicitize(outline), [1 0.5; 3 3])
    %
    %   See also zerolocus.Implicit, zerolocus.Parametric.

    properties (Dependent, SetAccess = private)
        % The number of harmonics.
        Harmonics
        % Row k is [a b c d] in x = a cos kt + b sin kt and y = c cos kt + d sin kt.
        Descriptors
        % The constant terms of x and y.
        Centre
    end

    methods

        function obj = Outline(varargin)
            if nargin > 0 && isa(varargin{1}, 'zerolocus.Implicit')
                create(obj, 'outline_from_model', varargin);
            else
                create(obj, 'outline_from_points', varargin);
            end
        end

        function points = evaluate(obj, varargin)
            % EVALUATE  A row for the point at each parameter: evaluate(O, T). The period is 2 pi.
            points = zerolocus.internal.call('outline_evaluate', obj, varargin{:});
        end

        function model = implicitize(obj, varargin)
            % IMPLICITIZE  The implicit curve, negative inside by the even-odd rule.
            %   The 'Method' is 'determinant' (default), or 'annihilation' for a few harmonics.
            model = zerolocus.Implicit(zerolocus.internal.call('outline_implicitize', obj, varargin{:}));
        end

        function varargout = plot(obj, varargin)
            % PLOT  Draw the outline: H = plot(O, ...), with a line specification and properties.
            t = linspace(0, 2 * pi, max(501, 32 * obj.Harmonics));
            graphic = zerolocus.internal.plotLine(evaluate(obj, t), varargin);
            varargout = repmat({graphic}, 1, min(nargout, 1));
        end

        function saved = saveobj(obj)
            saved = zerolocus.internal.call('outline_descriptors', obj);
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(one) rmfield(saveobj(one), 'Descriptors'));
        end

        function value = get.Harmonics(obj)
            value = zerolocus.internal.field(obj, 'outline_descriptors', 'Harmonics');
        end

        function value = get.Descriptors(obj)
            value = zerolocus.internal.field(obj, 'outline_descriptors', 'Descriptors');
        end

        function value = get.Centre(obj)
            value = zerolocus.internal.field(obj, 'outline_descriptors', 'Centre');
        end

    end

    methods (Static)

        function obj = fromDescriptors(varargin)
            % FROMDESCRIPTORS  An outline from N-by-4 descriptors, with the option 'Centre'.
            obj = zerolocus.Outline(zerolocus.internal.call('outline_from_descriptors', varargin{:}));
        end

        function obj = loadobj(saved)
            obj = zerolocus.Outline.fromDescriptors(saved.Descriptors, 'Centre', saved.Centre);
        end

    end
end
