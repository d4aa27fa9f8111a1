function tests = testArguments()
    tests = localfunctions();
end

function takesEveryRealClass()
    plane = zerolocus.Implicit([1, 0; 0, 1], [1, 10]);
    for type = {'double', 'single', 'logical', 'int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', ...
                'int64', 'uint64'}
        same(evaluate(plane, cast([1, 0; 1, 1], type{1})), [1; 11]);
        near(zerolocus.kernel(cast([1, 1, 0; 0, 0, 1], type{1}), 'Basis', 'echelon'), [1; -1; 0]);
    end
    same(evaluate(plane, int64([-1, -2])), -21);
    same(evaluate(plane, 1:2), 21);
    same(evaluate(plane, eye(2)), [1; 10]);
    raises('invalidArgument', 'A(2) would be rounded', @() zerolocus.kernel([int64(1), int64(2)^53 + 1]));
    raises('invalidArgument', 'rounded', @() zerolocus.kernel([uint64(1), intmax('uint64')]));
end

function refusesOtherArrays()
    circle = ball([0, 0], 1);
    for take = {@(x) evaluate(circle, x), @(x) zerolocus.fit(x), @(x) zerolocus.kernelVector(x)}
        raises('invalidArgument', 'complex', @() take{1}([1i, 2]));
        raises('invalidArgument', 'sparse', @() take{1}(sparse([1, 2])));
        raises('invalidArgument', 'not char', @() take{1}('ab'));
        raises('invalidArgument', 'not cell', @() take{1}({1, 2}));
        raises('invalidArgument', 'not struct', @() take{1}(struct()));
        raises('invalidArgument', 'numeric', @() take{1}(@sin));
        raises('invalidArgument', 'numeric', @() take{1}(containers.Map()));
        raises('invalidArgument', 'numeric', @() take{1}(circle));
        raises('invalidArgument', '3 dimensions', @() take{1}(ones(2, 2, 2)));
        raises('notFinite', '(2,1)', @() take{1}([1, 2; NaN, 3]));
    end
    raises('invalidArgument', 'N-by-2, not 2-by-3', @() evaluate(circle, ones(2, 3)));
    raises('invalidArgument', 'N-by-2 or N-by-3', @() zerolocus.fit(ellipsePoints()'));
    raises('invalidArgument', '64-by-2', @() zerolocus.fit(ellipsePoints(), 'Normals', [1, 0]));
    raises('invalidArgument', '64 elements', @() zerolocus.fit(ellipsePoints(), 'Weights', 1:3));
    raises('invalidArgument', '2 origins', @() intersectRays(circle, ones(2), ones(3, 2)));
end

function refusesBadOptions()
    fit = @(varargin) zerolocus.fit(ellipsePoints(), varargin{:});
    raises('invalidArgument', '''Degree''', @() fit('Degre', 2));
    raises('invalidArgument', 'no value', @() fit('Degree'));
    raises('invalidArgument', 'option''s name', @() fit(2, 2));
    raises('invalidArgument', '''line-convex''', @() fit('Shape', 'round'));
    raises('invalidArgument', 'NUL', @() fit('Shape', ['star', char(0)]));
    raises('invalidArgument', 'one string', @() fit('Shape', ['st'; 'ar']));
    raises('invalidArgument', 'true or false', @() fit('Ordered', 2));
    raises('invalidArgument', 'function handle', @() fit('Progress', 'disp'));
    for degree = [-2, 2.5, NaN, Inf, 1e300]
        raises('invalidArgument', 'whole', @() fit('Degree', degree));
    end
    raises('invalidArgument', 'points is missing', @() zerolocus.fit());
    raises('invalidArgument', 'too many', @() zerolocus.Accumulator(2, 2, 2));
end

function saysWhenTheLibraryCountsFromZero()
    raises('invalidArgument', 'count from 0', @() intersectRays(ball([0, 0], 1), [0, 0], [1, 0; 0, 0]));
    raises('parse', 'count from 0', @() zerolocus.kernel('1 x'));
end

function takesStrings()
    circle = zerolocus.Parametric(string('cos(t)'), string('sin(t)'), string('Domain'), [0, 1]);
    same(circle.Domain, [0, 1]);
    model = implicitize(circle, string('Mode'), string('numeric'));
    same(model.IsExact, false);
    save(model, string('model.json'));
    same(toBytes(zerolocus.Implicit.load(string('model.json'))), toBytes(model));
    near(zerolocus.kernel(string('1 2')), [1; -0.5]);
end
