function tests = testImplicit()
    tests = localfunctions();
end

function derivativesHaveMatlabsLayout()
    model = zerolocus.Implicit([2, 1, 0; 0, 0, 3], [1, 2]);
    [f, g, h] = evaluate(model, [1, 2, 3; -1, 0.5, 1]);
    near(f, [56; 2.5]);
    near(g, [4, 1, 54; -1, 1, 6]);
    near(h, cat(3, [4, 2, 0; 2, 0, 0; 0, 0, 36], [1, -2, 0; -2, 0, 0; 0, 0, 12]));
    near(evaluate(model, repmat([1, 2, 3], 100, 1)), repmat(56, 100, 1));
    same(evaluate(model, []), zeros(0, 1));
end

function matricesActOnColumnVectors()
    model = zerolocus.Implicit([1, 0], 1, 'Origin', [1, 1], 'Matrix', [1, 2; 3, 4]);
    near(evaluate(model, [2, 3]), 5);
    same(model.Frame, struct('Origin', [1, 1], 'Matrix', [1, 2; 3, 4]));
    [values, exponents] = coefficients(model);
    near([exponents, values], [0, 0, -3; 1, 0, 1; 0, 1, 2]);
    near(coefficients(model, 'Coordinates', 'local'), [0; 1; 0]);
    moved = transform(ball([1, 0], 1), 'Matrix', [0, -1; 1, 0], 'Shift', [10, 0]);
    near(moved.Ellipsoid.Centre, [10, 1]);
end

function answersAtPoints()
    circle = ball([0, 0], 2);
    [d, feet, uncertainty] = distance(circle, [3, 4; 1, 0]);
    near(d, [3; -1]);
    near(feet, [1.2, 1.6; 2, 0]);
    near(uncertainty, [0; 0], 1e-6);
    near(normals(circle, [3, 4; 0, 0]), [0.6, 0.8; 0, 0]);
    same(side(circle, [0, 0; 2, 0; 3, 0]), [-1; 0; 1]);
end

function curvaturesOfAnEllipsoid()
    model = zerolocus.Implicit([2 * eye(3); 0, 0, 0], [1 / 9, 1 / 4, 1, -1]);
    k = curvature(model, [4, 0, 0; 0, 0, 2]);
    near(k.Principal, [3, 3 / 4; 1 / 4, 1 / 9]);
    near([k.Mean, k.Gaussian], [mean(k.Principal, 2), prod(k.Principal, 2)]);
    near(abs([k.FirstDirection, k.SecondDirection]), [0, 0, 1, 0, 1, 0; 0, 1, 0, 1, 0, 0]);
    same(k.IsSingular, [false; false]);
end

function intersectsRays()
    hits = intersectRays(ball([0, 0], 2), [-5, 0; -5, 9; -5, 2], [1, 0]);
    same(hits.Query, [1; 1; 3]);
    near(hits.T, [3; 7; 5], 1e-6);
    near(hits.Point, [-2, 0; 2, 0; 0, 2], 1e-6);
    same(hits.Kind, {'crossing'; 'crossing'; 'tangent'});
    hits = intersectRays(ball([0, 0], 2), [0, 0], [1, 0; 0, 2], 'Range', [-Inf, Inf], 'Hits', 'first');
    near(hits.T, [-2; -1]);
end

function measuresASphereAndACircle()
    m = measure(ball([1, 2, 3], 2));
    near([m.Length, m.Area, m.Volume], [0, 16 * pi, 32 * pi / 3], 1e-5);
    near([m.Centroid, m.Extent], [1, 2, 3, -1, 3, 0, 4, 1, 5], 1e-5);
    m = measure(ball([10, 0], 1), 'Bounds', [8, 12, -2, 2]);
    near([m.Length, m.Area], [2 * pi, pi], 1e-6);
    same(m.IsCertified, true);
end

function findsNestedPieces()
    % (x^2 + y^2 - 1) (x^2 + y^2 - 4)
    rings = zerolocus.Implicit([4, 0; 2, 2; 0, 4; 2, 0; 0, 2; 0, 0], [1, 2, 1, -5, -5, 4]);
    t = topology(rings, 'Bounds', [-3, 4, -5, 6]);
    same({t.Verdict, t.PieceCount}, {'proven', 2});
    near(t.Bounds, [-3, 4, -5, 6]);
    [radii, order] = sort(arrayfun(@(piece) norm(piece.Point), t.Pieces));
    near(radii, [1; 2], 1e-6);
    same([t.Pieces(order).Parent], [order(2), 0]);
    same([t.Pieces.Boundaries], [0, 0]);
    t = topology(rings, 'Bounds', [5, 6, 5, 6]);
    same(t.PieceCount, 0);
end

function doubtsACrossing()
    t = topology(zerolocus.Implicit([2, 0; 0, 2], [1, -1]), 'Bounds', [-1, 2, -3, 4]);
    same({t.Verdict, t.PieceCount, numel(t.Pieces)}, {'singular', NaN, 0});
    near(t.Doubts(1, :), [0, 0], 1e-3);
end

function comparesMovedCopies()
    shape = implicitize(zerolocus.Outline([0, 0; 4, 0; 1, 2], 'Harmonics', 3));
    turn = [0.6, -0.8; 0.8, 0.6];
    moved = transform(shape, 'Matrix', turn, 'Shift', [1, 2]);
    [d, motion] = compare(shape, moved);
    near(d, 0, 1e-5);
    near([motion.Rotation; motion.Translation], [turn; 1, 2], 1e-5);
    same(motion.IsSymmetric, false);
    circle = ball([0, 0], 1);
    near(compare(shape, circle), norm(invariants(shape) - invariants(circle)));
end

function tracesACircle()
    [lines, info] = contours(ball([0, 0], 2), 'Tolerance', 1e-4);
    same({numel(lines), lines.IsClosed, info.Tolerance}, {1, true, 1e-4});
    near(polyarea(lines.Points(:, 1), lines.Points(:, 2)), 4 * pi, 4 * pi * 1e-4);
    arcs = contours(ball([0, 0], 2), 'Bounds', [-1, 1, -3, 3]);
    same([arcs.IsClosed], [false, false]);
    assert(isempty(contours(ball([0, 0], 2), 'Bounds', [5, 6, 5, 6])));
end

function meshesASphere()
    [mesh, info] = triangulate(ball([0, 0, 0], 1), 'Tolerance', 0.01);
    same(unique(mesh.Faces(:))', 1:size(mesh.Vertices, 1));
    same(size(mesh.Vertices, 1) - size(mesh.Faces, 1) / 2, 2);
    corner = @(k) mesh.Vertices(mesh.Faces(:, k), :);
    near(sum(dot(corner(1), cross(corner(2), corner(3), 2), 2)) / 6, 4 * pi / 3, 4 * pi * 0.01);
    near(mesh.VertexNormals, mesh.Vertices, 0.01);
    same(info.IsClosed, true);
end

function givesTheFunctionInOtherForms()
    circle = ball([1, 0], 2);
    [x, y] = meshgrid(-1:2, 0:2);
    f = functionHandle(circle);
    near(f(x, y), (x - 1).^2 + y.^2 - 4);
    near(f(-1:2, (0:2)'), f(x, y));
    same(isnan(f([NaN, 0], 0)), [true, false]);
    g = functionHandle(ball([0, 0, 0], 1));
    near(g(x, y, 3), x.^2 + y.^2 + 8);
    near(eval(formula(circle, 'Syntax', 'matlab')), f(x, y));
    assert(holds(formula(circle, 'Syntax', 'python', 'Coordinates', 'caller'), 'x**2'));
    assert(holds(sourceCode(circle, 'c', 'Name', 'disc'), 'double disc(double x, double y)'));
    assert(holds(sourceCode(circle, 'glsl'), 'float shape(vec2 point)'));
    same({circle.IsExact, circle.Extent}, {false, []});
    raises('unavailable', '', @() exactCoefficients(circle));
end
