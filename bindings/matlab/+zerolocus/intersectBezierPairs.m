function hits = intersectBezierPairs(curves, others, varargin)
    % INTERSECTBEZIERPAIRS  Intersect many pairs of polynomial Bezier curves.
    %   HITS = zerolocus.intersectBezierPairs(CURVES, OTHERS) takes a page for each curve, with a
    %   row for each control point, and intersects the curves of the same page. A hit's Query is
    %   that page, its Parameters are on the first curve, and its T is on the other.
    %
    %   The options are Tolerance, as for intersectCurve, and Threads and Progress.
    %
    %   See also zerolocus.Parametric.
    hits = zerolocus.internal.call('intersect_bezier_pairs', permute(curves, [3 1 2]), ...
                                   permute(others, [3 1 2]), varargin{:});
end
