function tests = testFit()
    tests = localfunctions();
end

function recoversATurnedEllipse()
    turn = [cos(0.3), -sin(0.3); sin(0.3), cos(0.3)];
    model = zerolocus.fit(ellipsePoints() * turn' + [5, -3], 'Shape', 'convex', 'Degree', 2);
    near(model.Ellipsoid.Centre, [5, -3]);
    near(model.Ellipsoid.SemiAxes, [2, 1]);
    near(abs(model.Ellipsoid.Directions * turn), eye(2));
    same(model.Shape, 'convex');
    same(verify(model), 'convex');
    same(model.Enclosure, []);
    same(model.Report.Converged, true);
    same(model.Report.Rank, []);
    near(model.Report.RmsDistance, 0);
end

function recoversAnEllipsoidOnAnyNumberOfThreads()
    [x, y, z] = sphere(12);
    points = [3 * x(:), 2 * y(:), z(:)];
    options = {'Shape', 'convex', 'Degree', 2, 'Normals', points ./ [9, 4, 1]};
    model = zerolocus.fit(points, options{:});
    near(model.Ellipsoid.SemiAxes, [3, 2, 1], 1e-6);
    near(model.Extent, [-3, 3, -2, 2, -1, 1]);
    same(toBytes(zerolocus.fit(points, options{:}, 'Threads', 2)), toBytes(model));
end

function provesEveryShape()
    for shape = {'star', 'line-convex', 'convex', 'separated', 'bounded', 'connected'}
        model = zerolocus.fit(ellipsePoints(), 'Shape', shape{1}, 'Degree', 2, 'Ordered', true);
        same(verify(model), shape{1});
        near(distance(model, [3, 0]), 1, 1e-3);
        assert(~isempty(model.Certificate));
        for square = model.Certificate'
            same(size(square.Gram), size(square.Exponents, 1) * [1, 1]);
            assert(min(eig(square.Gram)) >= -1e-12);
        end
    end
end

function aFreeFitPromisesNothing()
    for method = {'algebraic', 'taubin'}
        model = zerolocus.fit(ellipsePoints(), 'shape', 'FREE', 'degree', 2, 'method', method{1});
        near(model.Ellipsoid.SemiAxes, [2, 1]);
        assert(holds(lower(model.Report.Method), method{1}));
    end
    assert(isempty(model.Certificate));
    raises('notCertified', '', @() verify(model));
end

function weightsAndLossesSetAnOutlierAside()
    [points, normals] = ellipsePoints();
    points(end + 1, :) = [0, 3];
    options = {'Shape', 'convex', 'Degree', 2, 'Normals', [normals; 0, 1]};
    miss = @(model) norm(model.Ellipsoid.SemiAxes - [2, 1]);
    assert(miss(zerolocus.fit(points, options{:})) > 0.01);
    near(miss(zerolocus.fit(points, options{:}, 'Weights', [ones(1, 64), 0])), 0);
    near(miss(zerolocus.fit(points, options{:}, 'Loss', 'cauchy', 'LossScale', 0.01, 'Iterations', 100)), 0, 1e-4);
end

function takesTheOtherOptions()
    points = ellipsePoints();
    model = zerolocus.fit(points, 'Shape', 'star', 'Tolerance', 1e-6);
    same(model.Degree, 2);
    model = zerolocus.fit(points, 'Shape', 'star', 'Degree', 4, 'Focus', [0.5; 0.25]);
    near(model.Frame.Origin, [0.5, 0.25]);

    directions = [0.8, 0.6; -0.6, 0.8];
    model = zerolocus.fit(points, 'Shape', 'bounded', 'Degree', 2, 'EnclosureCentre', [0.1, 0], ...
                          'EnclosureSemiAxes', [5, 4], 'EnclosureDirections', directions);
    near(model.Enclosure.Centre, [0.1, 0]);
    near(model.Enclosure.SemiAxes, [5, 4]);
    near(abs(model.Enclosure.Directions * directions'), eye(2));

    linear = {'Shape', 'free', 'Degree', 4, 'Method', 'ThreeLevel', 'Refinement', 'none'};
    weight = @(ridge) norm(coefficients(zerolocus.fit(points, linear{:}, 'Ridge', ridge), 'Coordinates', 'local'));
    assert(weight(1) < weight(0));
    raises('invalidArgument', 'EnclosureSemiAxes', @() zerolocus.fit(points, 'EnclosureCentre', [0, 0]));
end

function accumulatesInParts()
    [points, normals] = ellipsePoints();
    first = zerolocus.Accumulator(2, 2);
    second = zerolocus.Accumulator(2, 2);
    add(first, points(1:2:end, :), 'Normals', normals(1:2:end, :));
    add(second, points(2:2:end, :), 'Normals', normals(2:2:end, :), 'Weights', [0; ones(31, 1)]);
    merge(first, second);
    same([first.Dimension, first.Degree, first.Count, second.Count], [2, 2, 63, 31]);
    model = fit(first, 'Shape', 'convex', 'Refinement', 'distance');
    near(model.Ellipsoid.SemiAxes, [2, 1], 1e-6);
    merge(second, second);
    same(second.Count, 62);
    raises('invalidArgument', 'N-by-2', @() add(first, ones(4, 3)));
end

function containsAndStaysWithin()
    corners = [2, 1; -2, 1; -2, -1; 2, -1];
    model = zerolocus.fit(corners, 'Shape', 'convex', 'Degree', 2, 'Contain', true);
    assert(all(distance(model, corners) < 0));
    near(prod(model.Ellipsoid.SemiAxes), 4, 0.05);
    model = zerolocus.fit(ellipsePoints(), 'Within', 0.01);
    same(model.Degree, 2);
    assert(model.Report.MaxReverseDistance <= 0.01);
end
