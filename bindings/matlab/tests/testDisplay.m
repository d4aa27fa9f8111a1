function tests = testDisplay()
    tests = localfunctions();
end

function dispNamesTheClassAndItsSizes()
    shape = zerolocus.Parametric('t', 't^3');
    cases = {implicitize(shape), 'Degree: 3'
             shape, 'ParameterCount: 1'
             zerolocus.Representation(shape), 'Rows: 3'
             zerolocus.Accumulator(3, 4), 'Degree: 4'
             zerolocus.Outline.fromDescriptors([1, 0, 0, 1], 'Centre', [5, 6]), 'Centre: [5 6]'};
    for k = 1:size(cases, 1)
        text = evalc('disp(cases{k, 1})');
        assert(holds(text, class(cases{k, 1})) && holds(text, cases{k, 2}), '%s', text);
    end
end

function plotsCurves()
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    line = plot(ball([0, 0], 2), 'r--', 'Tolerance', 1e-3, 'LineWidth', 3);
    points = drawn(line);
    near(vecnorm(points, 2, 2), repmat(2, size(points, 1), 1), 1e-3);
    same(points(1, :), points(end, :));
    same(get(line, {'Color', 'LineStyle', 'LineWidth'}), {[1, 0, 0], '--', 3});

    points = drawn(plot(zerolocus.Outline.fromDescriptors([2, 0, 0, 1])));
    near(points.^2 * [1 / 4; 1], ones(size(points, 1), 1));
    points = drawn(plot(zerolocus.Parametric('t', '1/t'), 'MeshDensity', 11));
    near(points, [-5:-1, 1:5; 1 ./ [-5:-1, 1:5]]');
    points = drawn(plot(zerolocus.implicitize({'cos(t)', 'sin(t)', 'cos(t)'})));
    near(points(:, 3), points(:, 1), 1e-3);
end

function plotsSurfacesAndHeedsHold()
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    surface = plot(ball([0, 0, 0], 1), 'Tolerance', 0.05, 'FaceAlpha', 0.5);
    radii = vecnorm(get(surface, 'Vertices'), 2, 2);
    near(radii, ones(size(radii)), 0.05);
    same(get(surface, 'FaceAlpha'), 0.5);

    hold on;
    triangle = zerolocus.Parametric.fromTriangle([0, 0, 1; 0, 1, 0; 1, 0, 0]);
    surface = plot(join(triangle, triangle), 'MeshDensity', 4);
    vertices = get(surface, 'Vertices');
    near(sum(abs(vertices), 2), ones(32, 1));
    same(unique(get(surface, 'Faces'))', 1:32);
    same(numel(get(gca, 'Children')), 2);
    hold off;
    plot(triangle);
    same(numel(get(gca, 'Children')), 1);
end
