function tests = testImplicitize()
    tests = localfunctions();
end

function theFoliumIsExact()
    model = zerolocus.implicitize({'3*t/(1+t^3)', '3*t^2/(1+t^3)'});
    [integers, exponents] = exactCoefficients(model);
    terms = sortrows([exponents, str2double(integers)]);
    terms(:, 3) = terms(:, 3) * terms(1, 3);
    same(terms, [0, 3, 1; 1, 1, -3; 3, 0, 1]);
    same({model.IsExact, model.Degree}, {true, 3});
end

function takesModeDegreeAndSupport()
    circle = zerolocus.Parametric('2*cos(t)', '2*sin(t)');
    same(formula(zerolocus.implicitize(circle)), 'x^2 + y^2 - 4');
    numeric = implicitize(circle, 'Mode', 'numeric', 'Tolerance', 1e-8);
    same(numeric.IsExact, false);
    near(distance(numeric, [3, 4]), 3);
    model = implicitize(circle, 'Support', [0, 0; 2, 0; 0, 2]);
    same(sortrows(model.Report.Support), [0, 0; 0, 2; 2, 0]);
    rough = zerolocus.implicitize({'t', 'sqrt(1+t^2)*cos(t)', 'Domain', [0, 1]}, 'Degree', 2);
    same(rough.Degree, 2);
    assert(rough.Report.MaxDistance > 1e-6);
end

function aSpaceCurveHasSeveralEquations()
    model = zerolocus.implicitize({'t', 't^2', 't^3'});
    same(model.EquationCount, 3);
    for k = 1:3
        near(evaluate(equation(model, k), [2, 4, 8]), 0);
    end
    raises('invalidArgument', 'from 1 to 3', @() equation(model, 0));
    raises('invalidArgument', 'from 1 to 3', @() equation(model, 4));
end

function samplesFunctions()
    curve = zerolocus.implicitize(@(t) [t; sqrt(1 - t^2)], [-1.5, 1.5]);
    near(distance(curve, [0, 3]), 2, 1e-6);
    surface = zerolocus.implicitize(@(u, v) [u, v, u * v^2], [0, 1, 2, 3]);
    same(surface.Degree, 3);
    near(surface.Extent(1:4), [0, 1, 2, 3], 0.05);
    near(distance(surface, [0.5, 2.5, 3.125]), 0, 1e-6);
end

function interpolatesPoints()
    model = zerolocus.implicitize(ellipsePoints());
    near(model.Ellipsoid.SemiAxes, [2, 1]);
    t = linspace(-1, 1, 60)';
    model = zerolocus.implicitize([t, t.^2, t.^3], 'SpaceCurve', true);
    same([model.Degree, model.EquationCount], [2, 3]);
end

function outlinesKeepTheirDescriptors()
    outline = zerolocus.Outline.fromDescriptors([3, 0, 0, 2; 0.1, 0.2, 0.3, 0.1], 'Centre', [1, 2]);
    near(evaluate(outline, [0, pi / 4]), [4.1, 2.3; 1.2 + 3 / sqrt(2), 2.1 + sqrt(2)]);
    near(evaluate(zerolocus.Parametric(outline), 1:3), evaluate(outline, 1:3));
    half = zerolocus.Parametric(outline, 'Domain', [0, pi]);
    near(half.Domain, [0, pi]);
    for method = {'annihilation', 'determinant'}
        model = zerolocus.implicitize(outline, 'Method', method{1});
        near(distance(model, evaluate(outline, 1:3)), zeros(3, 1), 1e-7);
    end
    recovered = zerolocus.Outline(model);
    near(recovered.Descriptors, outline.Descriptors);
    raises('unavailable', '', @() zerolocus.Outline(ball([0, 0], 1)));
end

function outlinesFollowPolygons()
    square = [1, 1; -1, 1; -1, -1; 1, -1] + [5, 6];
    outline = zerolocus.Outline(square, 'Harmonics', 3);
    same(outline.Harmonics, 3);
    near(outline.Centre, [5, 6]);
    % Each coordinate is a trapezoidal wave.
    near(norm(outline.Descriptors(1, 1:2)), 8 * sqrt(2) / pi^2);
    tight = zerolocus.Outline(square, 'Tolerance', 0.1);
    assert(max(abs(distance(implicitize(tight), square))) <= 0.1);
    raises('invalidArgument', 'either', @() zerolocus.Outline(square));
end
