function tests = testLifetime()
    tests = localfunctions();
end

function theLastVariableFreesAnObject()
    before = objectCount();
    circle = ball([0, 0], 1);
    f = functionHandle(circle);
    clear circle;
    same({objectCount(), f(2, 0)}, {before + 1, 3});
    clear f;
    same(objectCount(), before);
end

function aStaleIdIsAnError()
    circle = ball([0, 0], 1);
    id = gatewayId(circle);
    delete(circle);
    delete(circle);
    other = ball([0, 0], 2);
    assert(gatewayId(other) > id);
    raises('staleObject', 'deleted', @() compare(other, circle));
    raises('staleObject', 'deleted', @() zerolocus.internal.call('implicit_size', struct('Id', id)));
    raises('staleObject', 'deleted', @() zerolocus.internal.call('free', struct('Id', id)));
    assert(holds(evalc('disp(circle)'), 'deleted'));
    raises('invalidArgument', 'zerolocus.Implicit', @() compare(other, zerolocus.Accumulator(2, 2)));
end

function manyObjectsKeepTheirIdentity()
    circles = arrayfun(@(r) ball([0, 0], r), 1:60, 'UniformOutput', false);
    circles(1:2:end) = [];
    same(cellfun(@(circle) evaluate(circle, [0, 0]), circles), -(2:2:60).^2);
end

function progressCanWatchAndCancel()
    options = {ellipsePoints(), 'Shape', 'convex', 'Degree', 2, 'Progress'};
    fractions = sscanf(evalc('zerolocus.fit(options{:}, @(f) fprintf(''%g '', f));'), '%g');
    assert(~isempty(fractions) && all(isnan(fractions) | (fractions >= 0 & fractions <= 1)));
    model = zerolocus.fit(options{:}, @(f) 1);
    near(model.Ellipsoid.SemiAxes, [2, 1]);
    raises('cancelled', '', @() zerolocus.fit(options{:}, @(f) true, 'Threads', 2));
end

function aCallbacksErrorComesBack()
    points = ellipsePoints();
    raises('mine:own', '100% %s', @() zerolocus.fit(points, 'Progress', @(f) error('mine:own', '%s', '100% %s')));
    raises('callback', 'plain', @() zerolocus.fit(points, 'Progress', @(f) error('plain')));
    raises('invalidArgument', 'points is missing', @() zerolocus.fit(points, 'Progress', @(f) zerolocus.fit()));
    sampler = @(t) [t, t^2, zeros(1, t > 0.9)];
    raises('invalidArgument', 'always return 2', @() zerolocus.implicitize(sampler, [0, 1]));
    raises('invalidArgument', 'domain', @() zerolocus.implicitize(sampler));
    sampler = @(t) [t, nthroot(0.9 - t, 2)];
    raises('callback', 'nthroot', @() zerolocus.implicitize(sampler, [0, 1]));
end

function aCallbackMayUseThePackage()
    arc = zerolocus.Parametric('2*cos(t)', 'sin(t)');
    model = zerolocus.implicitize(@(t) evaluate(arc, t), [0, 2 * pi]);
    near(model.Ellipsoid.SemiAxes, [2, 1]);
end

function aCallbackMayDeleteTheObjectInUse()
    circle = ball([0, 0], 1);
    x = (2:500)';
    near(distance(circle, [x, 0 * x], 'Progress', @(f) delete(circle)), x - 1);
    same(gatewayId(circle), uint64(0));
end

function aCallbackMayNotChangeTheAccumulatorInUse()
    points = ellipsePoints();
    cloud = zerolocus.Accumulator(2, 2);
    add(cloud, points);
    raises('busy', 'accumulator', @() fit(cloud, 'Shape', 'convex', 'Progress', @(f) add(cloud, points)));
    same(cloud.Count, 64);
end
