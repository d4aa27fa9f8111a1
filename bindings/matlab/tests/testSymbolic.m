function tests = testSymbolic()
    tests = localfunctions();
end

function anEllipseKeepsItsSemiAxes()
    ellipse = zerolocus.SymbolicEquation('a.*cos(t)', 'b.*sin(t)');
    same(formula(ellipse), 'b^2*x^2 + a^2*y^2 - a^2*b^2');
    same({ellipse.Coordinates, ellipse.Parameters, ellipse.Constants}, {{'x', 'y'}, {'t'}, {'a', 'b'}});
    same({ellipse.Degree, ellipse.TermCount, ellipse.IsIrreducible}, {2, 3, true});
    left = str2func(['@(x, y, a, b) ', formula(ellipse, 'Syntax', 'matlab')]);
    near(left([2, 0], [0, 3], 2, 3), [0, 0]);
    same(formula(implicit(ellipse, struct('a', 2, 'b', 0.5))), 'x^2 + 16*y^2 - 4');
    raises('invalidArgument', 'no value: b', @() implicit(ellipse, 'a=2'));
    raises('unavailable', 'algebraic', @() zerolocus.SymbolicEquation('t', 'a*sin(t)'));
end

function aShapeTakesParametersAndConstants()
    shape = zerolocus.Parametric('x = 2a p; y = a p^2', 'Parameters', {'p'}, ...
                                 'Constants', struct('a', 3), 'Domain', [0, 1]);
    near(evaluate(shape, 0.5), [3, 0.75]);
    raises('parse', 'can be read as', @() zerolocus.Parametric('t', '1/2t'));
end

function aShapeSavedWithItsFormulasApartIsMadeAgain()
    saved = struct('Command', 'parametric_from_formulas', 'Inputs', {{'t', 't^2'}});
    near(evaluate(zerolocus.Parametric.loadobj(saved), 3), [3, 9]);
end
