function model = fit(varargin)
    % FIT  Fit an implicit curve or surface to points, and prove its shape.
    %   MODEL = zerolocus.fit(POINTS) fits a zerolocus.Implicit to N-by-2 or N-by-3 points.
    %
    %   MODEL = zerolocus.fit(POINTS, Name, Value) takes options. Lengths are in the points' units.
    %     Shape       The promise: 'connected' (default), 'bounded', 'separated', 'star',
    %                 'line-convex', 'convex' or 'free'.
    %     Degree      8 by default, and even unless the shape is free.
    %     Tolerance   Asks for the lowest degree, up to Degree, with at most this RMS distance.
    %     Within      The same for the largest distance, from the points to the fit and back.
    %                 A piecewise fit is refined until it is that near.
    %     Contain     true to prove every point inside, in as small a volume as can be found.
    %     Piecewise   true for a piecewise polynomial on an adaptive grid: a scan's full detail.
    %     OnePiece    true to make a piecewise fit one piece.
    %     Normals     Outward normals, sized like POINTS. By default they are estimated.
    %     Weights     One for each squared distance. A point of weight 0 is ignored.
    %     Ordered     true if the points walk round a closed plane outline, either way.
    %     Method      The linear cost that gives the start: 'gradient-one' (default),
    %                 'three-level' and, for free fits, 'algebraic' or 'taubin'.
    %     Ridge       Adds this multiple, from 0 to 1, of the squared coefficients to that cost.
    %     Refinement  What is minimized next: 'auto' (default), 'none', 'sampson' or 'distance'.
    %     Iterations  Refines to convergence or for so many steps; by default while steps gain.
    %     Loss        'squared' (default), 'huber' or 'cauchy'.
    %     LossScale   The distance at which a robust loss sets in; by default from the median.
    %     Focus       That of a star, line-convex or convex fit. By default it is optimized.
    %     EnclosureCentre, EnclosureSemiAxes, EnclosureDirections
    %                 The ellipse or ellipsoid of a separated, bounded or connected fit, with a
    %                 row of directions for each semi-axis. By default it is put round the data.
    %     Threads, Progress  As in help zerolocus.
    %
    %   Example:
    %     t = (0:63)' * pi / 32;
    %     model = zerolocus.fit([2 * cos(t), sin(t)], 'Shape', 'convex', 'Degree', 2);
    %     distance(model, [3 0])
    %
    %   See also zerolocus.Implicit, zerolocus.Accumulator, zerolocus.implicitize.
    model = zerolocus.Implicit(zerolocus.internal.call('fit', varargin{:}));
end
