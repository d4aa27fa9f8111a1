function tests = testHabits()
    tests = localfunctions();
end

function aSurfaceTakesALineSpecification()
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    graphic = plot(ball([0 0 0], 1), 'r', 'Tolerance', 0.1, 'FaceAlpha', 0.5);
    same(get(graphic, 'FaceColor'), [1 0 0]);
    same(get(graphic, 'FaceAlpha'), 0.5);
    graphic = plot(zerolocus.Parametric('u', 'v', 'u*v', 'Domain', [0 1 0 1]), ':green');
    same(get(graphic, 'FaceColor'), [0 1 0]);
    same(get(graphic, 'LineStyle'), ':');
end

function modelsMakeAnArray()
    for radius = [1 3]
        models(radius) = ball([0 0], radius); %#ok<AGROW>
    end
    near(distance(models(1), [5 0]), 4, 1e-12);
    near(distance(models(3), [5 0]), 2, 1e-12);
end

function invalidPointsAreSkippedAndFacesSampled()
    [points, ~, ~, ~, info] = zerolocus.parsePoints(sprintf('1 2\nnan nan\n3 4\n'), 'SkipInvalid', true);
    same(points, [1 2; 3 4]);
    same(info.Skipped, 1);
    triangle = sprintf('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
    [~, normals] = zerolocus.parsePoints(triangle, 'FaceSamples', 5);
    same(normals, repmat([0 0 1], 5, 1));
end

function thePackageHasHelp()
    assert(holds(help('zerolocus'), 'zerolocus.fit'));
end
