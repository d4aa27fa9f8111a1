function shape = graphOf(formula)
    % GRAPHOF  The graph of a formula in u and v over the square from -1 to 1.
    shape = zerolocus.Parametric('u', 'v', formula, 'Domain', [-1 1 -1 1]);
end
