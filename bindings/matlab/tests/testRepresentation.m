function tests = testRepresentation()
    tests = localfunctions();
end

function syzygiesVanishOnTheCurve()
    cubic = zerolocus.Representation(zerolocus.Parametric('t', 't^2', 't^3'));
    same([cubic.Dimension, cubic.ParameterCount, cubic.Rows, cubic.Columns, cubic.GenericRank], [3, 1, 3, 6, 3]);
    point = [2, 4, 8];
    moving = syzygies(cubic, 'Basis', 'power');
    same(size(moving), [4, 3, 6]);
    for k = 1:6
        assert(norm(moving(:, :, k)) > 0);
        near([point, 1] * moving(:, :, k) * [1; 2; 4], 0);
    end
    matrix = matrixAt(cubic, point, 'Basis', 'power');
    near([1, 2, 4] * matrix, zeros(1, 6));
    near(sum(matrices(cubic, 'Basis', 'power') .* reshape([point, 1], 1, 1, 4), 3), matrix);

    s = (2 - cubic.Variables(1)) / (cubic.Variables(2) - cubic.Variables(1));
    near([(1 - s)^2, 2 * s * (1 - s), s^2] * matrixAt(cubic, point), zeros(1, 6));
end

function theFoliumHasANode()
    folium = zerolocus.Representation(zerolocus.Parametric('3*t/(1+t^3)', '3*t^2/(1+t^3)'));
    [rank, corank, bound] = ranks(folium, [3, 3; 1.5, 1.5; 0, 0]);
    same([rank, corank], [3, 0; 2, 1; 1, 2]);
    assert(bound(1) > 0 && bound(1) <= 1.5 * sqrt(2));
    same(contains(folium, [3, 3; 1.5, 1.5]), [false; true]);
    same(contains(folium, [1.5, 1.501], 'Tolerance', 0.01), true);
    same(size(invert(folium, [0, 0])), [2, 1]);
    basis = muBasis(folium, 'Basis', 'power');
    same(cellfun(@(syzygy) size(syzygy, 2) - 1, basis), [1, 2]);
    near([2 / 3, 4 / 3, 1] * basis{2} * [1; 2; 4], 0);
end

function marksPreimagesAndFindsComplexRoots()
    parabola = zerolocus.Representation(zerolocus.Parametric('t', 't^2', 'Domain', [0, 1]), 'Nu', 2);
    same(parabola.Rows, 3);
    [t, inDomain, isIsolated] = invert(parabola, [2, 4]);
    near(t, 2);
    same([inDomain, isIsolated], [false, true]);
    [t, isSingular] = lineRoots(parabola, [1, -4], [1, 0]);
    near([real(t), sort(imag(t))], [-1, -2; -1, 2]);
    same(isSingular, false);
end

function recoversShapesFromSamples()
    t = (0:19) / 4;
    curve = zerolocus.Representation([3 * t; 3 * t.^2]' ./ (1 + t'.^3), t, 'Noise', 1e-9);
    same({curve.Report.Degree, curve.Report.Grading, curve.Report.Noise}, {3, 'total', 1e-9});
    [u, v] = ndgrid(0:0.125:1);
    surface = zerolocus.Representation([u(:), v(:), u(:).^2 .* v(:)], [u(:), v(:)], 'Grading', 'tensor');
    same({surface.Report.Degree, surface.Report.Grading}, {[2, 1], 'tensor'});
    near(invert(surface, [0.5, 0.2, 0.05]), [0.5, 0.2], 1e-7);
end
