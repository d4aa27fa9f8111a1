function tests = testTolerance()
    tests = localfunctions();
end

function aLineBesideAnotherOverlapsItWithinTheTolerance()
    low = zerolocus.Parametric.fromBezier([0 0; 1 0]);
    high = zerolocus.Parametric.fromBezier([0 1e-8; 1 1e-8]);
    hits = intersectCurve(low, high);
    assert(isempty(hits.T));
    hits = intersectCurve(low, high, 'Tolerance', 1e-7);
    assert(isequal(hits.Kind, {'overlap'}));
    hits = intersectRays(low, [0 1e-8], [1 0], 'Tolerance', 1e-7);
    assert(isequal(hits.Kind, {'overlap'}));
end

function eachBezierCurveMeetsItsPartnerAlone()
    parabola = [0 0; 0.5 0; 1 1];
    lines = cat(3, [0 2; 1 2], [0 0.25; 1 0.25]);
    hits = zerolocus.intersectBezierPairs(cat(3, parabola, parabola), lines);
    assert(isequal(hits.Query, 2) && abs(hits.T - 0.5) < 1e-15);
    hits = zerolocus.intersectBezierPairs(parabola, [0 0.81; 1 0.81]);
    assert(abs(hits.Parameters - 0.9) < 1e-15);
end
