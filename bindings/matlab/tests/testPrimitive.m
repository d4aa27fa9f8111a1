function tests = testPrimitive()
    tests = localfunctions();
end

function eachSurfaceHasItsDistance()
    origin = [0, 0, 0];
    up = [0, 0, 1];
    probe = [3, 4, 0];
    near(distance(zerolocus.Primitive.plane(up, up), probe), -1);
    near(distance(zerolocus.Primitive.cylinder(origin, [1, 0, 0], 1), probe), 3);
    near(distance(zerolocus.Primitive.cone(origin, up, pi / 3), probe), 2.5);
    near(distance(move(zerolocus.Primitive.torus(origin, up, 4, 2), 'Shift', [3, 0, 0]), probe), -2);
    sphere = zerolocus.Primitive.sphere(origin, 2.5);
    [gap, foot, normal] = distance(sphere, probe);
    near([gap, foot, normal], [2.5, 1.5, 2, 0, 0.6, 0.8, 0]);
    same({sphere.Kind, sphere.Radius, isempty(sphere.Axis)}, {'sphere', 2.5, true});
    assert(evaluate(implicit(sphere), origin) < 0);
    raises('invalidArgument', 'radius', @() zerolocus.Primitive.sphere(origin, -1));
end

function aPrimitiveIsSavedAndShown()
    lemon = zerolocus.Primitive('torus', 'Origin', [0, 0, 0], 'Axis', [0, 0, 2], 'Radius', 1, ...
                                'MinorRadius', 3, 'Sheet', 'inner');
    copy = zerolocus.Primitive.loadobj(saveobj(lemon));
    same({copy.Sheet, copy.Axis}, {'inner', [0, 0, 1]});
    near(distance(copy, [3, 4, 0]), 3);
    assert(holds(evalc('disp(copy)'), 'torus'));
end

function aProbedCircleHasItsUncertainty()
    turn = (0:11)' * pi / 6;
    points = (5 + 0.01 * cos(6 * turn)) .* [cos(turn), sin(turn)];
    [circle, info] = zerolocus.fitPrimitive(points);
    same({circle.Kind, info.Converged, info.Outliers, isempty(info.Warnings)}, {'circle', true, 0, true});
    near([circle.Radius, info.FormError, info.Deviations.Radius], [5, 0.02, 0.01 / 3]);
    near(info.Covariance(7, 7), 1e-4 / 9);
    [circle, info] = zerolocus.fitPrimitive([points; 1, 1], 'Kind', 'circle', 'Loss', 'cauchy');
    near([circle.Radius, info.Outliers], [5, 1], 1e-3);
    circle = zerolocus.fitPrimitive([points; 1, 1], 'Weights', [ones(12, 1); 0]);
    near(circle.Radius, 5);
    raises('degenerate', 'at least 3', @() zerolocus.fitPrimitive(points(1:2, :), 'Kind', 'circle'));
end

function aFitIsDrawnWithItsPoints()
    t = (1:9)';
    points = [2 * cos(t), 2 * sin(t), mod(t, 3)];
    bore = zerolocus.fitPrimitive(points);
    same(bore.Kind, 'cylinder');
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    graphics = plot(bore, 'Points', points, 'Tolerance', 0.05);
    vertices = get(graphics(1), 'Vertices');
    near(hypot(vertices(:, 1), vertices(:, 2)), repmat(2, size(vertices, 1), 1), 0.05);
    near(drawn(graphics(2)), points);
    savePicture(bore, 'bore.svg', 'Points', points);
    assert(holds(fileread('bore.svg'), 'cylinder'));
end

function eachPatchIsRecognizedOrNone()
    found = zerolocus.recognize(join(zerolocus.Parametric('3*sin(t)', '3*cos(t)'), ...
                                     zerolocus.Parametric('cos(t)', 'sin(2*t)')), 'Tolerance', 1e-9);
    same({found.Kind}, {'circle', 'none'});
    near(found(1).Primitive.Radius, 3);
    assert(found(1).IsReversed && found(1).Error < 1e-12);
    assert(isempty(found(2).Primitive) && isnan(found(2).Error));
end
