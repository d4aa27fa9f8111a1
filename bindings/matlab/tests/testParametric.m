function tests = testParametric()
    tests = localfunctions();
end

function coefficientsDescendAsForPolyval()
    t = [0.5; 2];
    curve = zerolocus.Parametric.fromCoefficients({[3, 0], [3, 0, 1]}, [1, 0, 0, 2]);
    near(evaluate(curve, t), [3 * t, 3 * t.^2 + 1] ./ (t.^3 + 2));
    same(curve.Domain, [-Inf, Inf]);
    surface = zerolocus.Parametric.fromCoefficients({[1; 0], [1, 0], [1, 0, 0; 0, 0, 7]});
    near(evaluate(surface, [2, 3]), [2, 3, 25]);
    same({surface.Dimension, surface.ParameterCount, surface.IsRational}, {3, 2, true});
end

function controlNetsRunDownUAndAlongV()
    arc = zerolocus.Parametric.fromBezier([1, 0; 1, 1; 0, 1], 'Weights', [1, 1, 2]);
    near(evaluate(arc, 0.5), [0.6, 0.8]);
    [x, y] = ndgrid(0:1, 0:2);
    net = cat(3, x, y, x .* y);
    near(evaluate(zerolocus.Parametric.fromBezier(net), [0.25, 0.75]), [0.25, 1.5, 0.375]);
    weighted = zerolocus.Parametric.fromBezier(net, 'Weights', [1, 1, 1; 3, 3, 3]);
    near(evaluate(weighted, [0.5, 0.5]), [0.75, 1, 0.75]);
    triangle = zerolocus.Parametric.fromTriangle([0, 0, 1; 0, 1, 0; 1, 0, 0]);
    near(evaluate(triangle, [0.2, 0.3]), [0.2, 0.3, 0.5]);

    nurbs = zerolocus.Parametric.fromNurbs(net, {[0, 0, 1, 1], [0; 0; 5; 10; 10]});
    same({nurbs.PatchCount, nurbs.SpanCount, nurbs.Domain}, {1, 2, [0, 1, 0, 10]});
    near(evaluate(nurbs, [0.5, 7.5]), [0.5, 1.5, 0.75]);
    second = span(nurbs, 2);
    same(second.Domain, [0, 1, 5, 10]);
    raises('invalidArgument', 'from 1 to 2', @() span(nurbs, 3));
    raises('invalidArgument', 'cell of two', @() zerolocus.Parametric.fromNurbs(net, [0, 0, 1, 1]));
    raises('invalidArgument', 'knots', @() zerolocus.Parametric.fromNurbs(eye(3), [0, 1]));

    model = join(nurbs, triangle);
    same(model.IsTriangle, [false; true]);
    last = span(model, 3);
    same(last.IsTriangle, true);
end

function hitsCountFromOne()
    line = zerolocus.Parametric('t', '3', 'Domain', [-1, 1]);
    model = join(line, zerolocus.Parametric('cos(t)', 'sin(t)'));
    near(model.Domain, [-1, 1; 0, 2 * pi]);
    near(evaluate(model, pi, 'Patch', 2), [-1, 0]);
    hits = intersectRays(model, [9, 9; 0, 0], [0, 1]);
    same([hits.Query, hits.Patch], [2, 2; 2, 1]);
    near([hits.T, hits.Parameters, hits.Point], [1, pi / 2, 0, 1; 3, 0, 0, 3]);
    hits = intersectRays(model, [9, 9], [0, 1]);
    same({size(hits.Point), size(hits.Kind)}, {[0, 2], [0, 1]});
end

function anOverlapHasTwoEnds()
    hits = intersectRays(zerolocus.Parametric('t', '0', 'Domain', [1, 2]), [-1, 0], [1, 0]);
    same(hits.Kind, {'overlap'});
    near([hits.T, hits.EndT, hits.Parameters, hits.EndParameters, hits.EndPoint], [2, 3, 1, 2, 2, 0]);
end

function intersectsInvertsAndProjects()
    saddle = withDomain(zerolocus.Parametric('u', 'v', 'u*v'), [0, 1, 0, 2]);
    hits = intersectCurve(saddle, zerolocus.Parametric('0.5', '1.5', 't', 'Domain', [0, 1]));
    near([hits.T, hits.Parameters], [0.75, 0.5, 1.5]);
    hits = invert(saddle, [0.5, 0.5, 9; 0.25, 2, 0.5]);
    near([hits.Query, hits.Parameters], [2, 0.25, 2]);
    hits = invert(saddle, [0.5, 0.5, 0.251], 'Tolerance', 0.01);
    same(hits.Query, 1);
    hits = nearest(zerolocus.Parametric('cos(t)', 'sin(t)'), [3, 4]);
    near([hits.Distance, hits.Point], [4, 0.6, 0.8]);
end

function refusesBadFormulas()
    raises('parse', '', @() zerolocus.Parametric('t +', 't'));
    raises('notFinite', '', @() evaluate(zerolocus.Parametric('1/t', 't'), 0));
    raises('invalidArgument', '2 or 3 formulas', @() zerolocus.Parametric('t'));
    raises('invalidArgument', 'Domain', @() zerolocus.Parametric('t', 't', 'Range', [0, 1]));
    raises('invalidArgument', 'zerolocus.Parametric', @() join(zerolocus.Parametric('t', 't'), 3));
end
