function tests = testSections()
    tests = localfunctions();
end

function aPlaneCutsABowlInACircle()
    section = zerolocus.Section(graphOf('u^2 + v^2'), graphOf('1/4'), 'Tolerance', 1e-6, 'ChordTolerance', 1e-3);
    same({section.IsProven, section.Tolerance, numel(section.Branches)}, {true, 1e-6, 1});
    loop = section.Branches;
    same({loop.Kind, loop.IsClosed, unique(loop.Patches)}, {'crossing', true, 1});
    near(hypot(loop.Points(:, 1), loop.Points(:, 2)), 0.5 * ones(size(loop.IsJunction)), 1e-12);
    near(loop.Parameters, loop.Points(:, [1 2 1 2]), 1e-12);
    spline = zerolocus.Parametric.fromNurbs(loop.Splines.Points, loop.Splines.Knots);
    points = evaluate(spline, linspace(0, loop.Splines.Knots(end), 50));
    near(hypot(points(:, 1), points(:, 2)), 0.5 * ones(50, 1), 1e-6);
    assert(holds(evalc('disp(section)'), 'IsProven'));
end

function branchesCrossAtASaddle()
    section = intersectSurface(graphOf('u*v'), graphOf('0'));
    near(section.Junctions, [0 0 0], 1e-12);
    same({numel(section.Branches), section.IsProven, section.Doubts(1).Patches}, {4, false, [1 1]});
    assert(all(section.Doubts(1).Bounds .* [-1 1 -1 1 -1 1] > 0));
    same(sum(vertcat(section.Branches.IsJunction)), 4);
end

function aGapMakesATouchingPoint()
    section = intersectSurface(graphOf('u^2 + v^2'), graphOf('1e-6'), 'Gap', 1e-5);
    same({section.Branches.Kind, numel(section.Branches.Splines)}, {'tangent', 0});
    apart = intersectSurface(graphOf('u^2 + v^2'), graphOf('-1'));
    same({numel(apart.Branches), apart.IsProven}, {0, true});
end

function aModelOrTheSurfaceItselfCanBeTheOther()
    section = intersectSurface(graphOf('0'), ball([0 0 0], 0.5), 'Tolerance', 1e-3);
    near(max(section.Branches.Points(:, 1)), 0.5, 1e-3);
    loop = zerolocus.Parametric('u^2', 'u^3 - u', 'v', 'Domain', [-2 2 0 1]);
    section = selfIntersections(loop, 'Tolerance', 1e-3);
    near(sortrows(section.Branches.Points([1 end], :), 3), [1 0 0; 1 0 1], 1e-9);
    raises('invalidArgument', 'positive', @() selfIntersections(loop, 'Tolerance', -1));
end

function picturesShowBothSurfaces()
    section = intersectSurface(graphOf('u^2 + v^2'), graphOf('1/4'), 'Tolerance', 1e-3);
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    graphics = plot(section);
    same(get(graphics, 'Type'), {'line'; 'patch'; 'patch'});
    near(drawn(graphics(1)), section.Branches.Points);
    savePicture(section, 'section.svg', 'Title', 'a cut');
    assert(holds(fileread('section.svg'), 'a cut'));
end
