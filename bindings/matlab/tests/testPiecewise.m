function tests = testPiecewise()
    tests = localfunctions();
end

function points = ringPoints()
    angles = 2 * pi * (1:100)' / 100;
    points = [cos(angles), sin(angles); 2 * cos(angles), 2 * sin(angles)];
end

function aRingKeepsItsHole()
    model = zerolocus.fit(ringPoints(), 'Piecewise', true, 'Within', 1e-4);
    same(verify(model), 'bounded');
    assert(max(abs(distance(model, ringPoints()))) <= 1e-4);
    near(distance(model, [1.5, 0; 0, 3]), [-0.5; 1], 1e-3);
    assert(holds(evalc('disp(model)'), 'Implicit'));
    raises('unavailable', 'no single formula', @() formula(model));
end

function aSphereIsOnePiece()
    [x, y, z] = sphere(24);
    points = [x(:), y(:), z(:)];
    model = zerolocus.fit(points, 'Normals', points, 'Piecewise', true, 'OnePiece', true);
    same(verify(zerolocus.Implicit.fromBytes(toBytes(model))), 'connected');
    near(distance(model, [2, 0, 0]), 1, 1e-2);
end
