function model = implicitize(source, varargin)
    % IMPLICITIZE  The implicit equation of a parametric shape, a function or exact points.
    %   MODEL = zerolocus.implicitize(SHAPE) takes a zerolocus.Parametric with one span, or a cell
    %   or sym of its formulas. Rational data give coprime integers, proven to vanish on the shape.
    %   A net that lies within its rounding on a shape of lower degree gets that one. A
    %   space curve gets several equations. For a zerolocus.Outline, see that class.
    %
    %   MODEL = zerolocus.implicitize(SAMPLER, DOMAIN) samples the point SAMPLER(t) over
    %   [tmin tmax], or SAMPLER(u, v) over [umin umax vmin vmax], some thousands of times. A point
    %   that is complex or not finite is passed over.
    %
    %   MODEL = zerolocus.implicitize(POINTS) finds the least degree through N-by-2 or N-by-3
    %   points. For noisy scans use zerolocus.fit.
    %
    %   MODEL = zerolocus.implicitize(..., Name, Value) takes options:
    %     Mode        For a SHAPE: 'auto' (default), 'exact' or 'numeric'.
    %     Degree      The highest allowed. If it is too low, the numeric mode approximates.
    %     Support     The monomials allowed, as rows of exponents, in place of a degree.
    %     Tolerance   The largest distance that the numeric mode accepts, as a fraction of the
    %                 diagonal of the samples' box; 1e-9 by default.
    %     SpaceCurve  For POINTS: true if they lie on a curve in space, and not on a surface.
    %     Threads, Progress  As in help zerolocus.
    %
    %   Example:
    %     formula(zerolocus.implicitize({'2*cos(t)', '2*sin(t)'}))
    %
    %   See also zerolocus.Implicit, zerolocus.Parametric, zerolocus.SymbolicEquation.
    if iscell(source) || (isa(source, 'string') && ~isscalar(source))
        source = zerolocus.Parametric(source{:});
    elseif isa(source, 'sym')
        source = zerolocus.Parametric(source);
    end
    if isa(source, 'zerolocus.Parametric') || isa(source, 'zerolocus.Outline')
        model = implicitize(source, varargin{:});
    elseif isa(source, 'function_handle')
        model = fromSampler(source, varargin{:});
    else
        model = zerolocus.Implicit(zerolocus.internal.call('implicitize_points', source, varargin{:}));
    end
end

function model = fromSampler(sampler, domain, varargin)
    if nargin < 2 || ~isnumeric(domain) || ~isvector(domain) || ~any(numel(domain) == [2, 4])
        zerolocus.internal.refuse('a sampler needs a domain: [tmin tmax] or [umin umax vmin vmax]');
    end
    ends = zerolocus.internal.requireReal(domain, 'domain');
    middle = num2cell((ends(1:2:end) + ends(2:2:end)) / 2);
    dimension = numel(sampler(middle{:}));
    made = zerolocus.internal.call('implicitize_sampler', sampler, dimension, domain, varargin{:});
    model = zerolocus.Implicit(made);
end
