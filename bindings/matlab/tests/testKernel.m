function tests = testKernel()
    tests = localfunctions();
end

function agreesWithNullAndSvd()
    a = [1, 2, 3, 4, 5; 2, 3, 5, 7, 11; 3, 5, 8, 11, 16];
    [z, info] = zerolocus.kernel(a);
    near(z * z', null(a) * null(a)');
    near(info.SingularValues, svd(a));
    same([info.Rank, info.Nullity], [2, 3]);
    assert(info.Gap > 1e10 && isempty(info.ExactBasis));
    near(zerolocus.kernel([1, 2, 3], 'Basis', 'echelon'), [1, 0; 0, 1; -1 / 3, -2 / 3]);
    same(zerolocus.kernel(eye(2)), zeros(2, 0));
    [z, info] = zerolocus.kernel(diag([1, 1e-6]), 'Basis', 'none', 'Tolerance', 1e-3);
    same({z, info.Rank}, {zeros(2, 0), 1});
end

function isExactForNumbersAndText()
    [z, info] = zerolocus.kernel([0.1, 0.2, 0.3], 'Basis', 'exact');
    near(z, [1, 0; 0, 1; -1 / 3, -2 / 3]);
    same(info.ExactBasis, {'3', '0'; '0', '3'; '-1', '-2'});
    expected = {['1' repmat('0', 1, 30)]; '-3'; '0'};
    [~, info] = zerolocus.kernel('1 1000000000000000000000000000000/3 0; 0, 0, 1');
    same(info.ExactBasis, expected);
    [~, info] = zerolocus.kernel({'3', '1e30', '0'; '0', '0', '1/7'});
    same(info.ExactBasis, expected);
    raises('invalidArgument', 'different lengths', @() zerolocus.kernel('1 2; 3'));
    raises('invalidArgument', 'one number each', @() zerolocus.kernel({'1 2', ''}));
    near(zerolocus.kernel('np.array([[4, -3]])', 'Basis', 'orthonormal'), [0.6; 0.8]);
    raises('parse', '"x"', @() zerolocus.kernel('1 x'));
end

function iteratesToOneVector()
    for method = {'inverse', 'akv'}
        [v, info] = zerolocus.kernelVector([1, 2, 3; 4, 5, 6], 'Method', method{1}, 'Tolerance', 1e-10);
        near(v * sign(v(1)), [1; -2; 1] / sqrt(6), 1e-7);
        same(info.Converged, true);
    end
    [~, info] = zerolocus.kernelVector(eye(2), 'MaxIterations', 3);
    near(info.Residual, 1 / sqrt(2));
    assert(~info.Converged && info.Iterations <= 3);
    raises('notConverged', 'residual', @() zerolocus.kernelVector(eye(2)));
end

function singlesHaveTheirOwnRounding()
    a = single([0.1, 0.2, 0.3; 0.4, 0.5, 0.6; 0.7, 0.8, 0.9]);
    [~, info] = zerolocus.kernel(a);
    same(info.Rank, rank(a));
    same(zerolocus.kernel(a, 'Basis', 'exact'), [1; -2; 1]);
    near(abs(zerolocus.kernelVector(a)), [1; 2; 1] / sqrt(6), 1e-5);
end

function worksModuloAPrime()
    same(zerolocus.kernel([1, 2; 3, 1], 'Modulus', 5), [1; 2]);
    [~, info] = zerolocus.kernel([1, 1], 'Modulus', intmax('uint64') - 58);
    same(info.ExactBasis, {'1'; '18446744073709551556'});
    raises('invalidArgument', 'prime', @() zerolocus.kernel([1, 2], 'Modulus', 6));
end

function syzygiesAreExactForExactSamples()
    parabola = zerolocus.Representation('0 0 0; 1 1 1/3; 2 2 4/3; 3 3 3; 4 4 16/3', 1);
    same(exact(parabola, 'matrix'), {{'-x/3', '1'}; {'y', '-x'}});
end
