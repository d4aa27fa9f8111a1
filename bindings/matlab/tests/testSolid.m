function tests = testSolid()
    tests = localfunctions();
end

function aCanAnswersEachQuery()
    can = zerolocus.Solid(canFaces(), 'Tolerance', 1e-6);
    same({can.FaceCount, can.ImplicitFaceCount, can.IsClosed, can.Tolerance}, {3, 3, true, 1e-6});
    near(can.Bounds, [-2, 2, -2, 2, 0, 3], 0.1);
    points = [0, 1.5, 1; 0.5, 0, 7; 2, 0, 3];
    same(side(can, points), [-1; 1; 0]);
    [distances, feet, faces, parameters] = distance(can, points(1:2, :));
    near(distances, [-0.5; 4]);
    near(feet, [0, 2, 1; 0.5, 0, 3]);
    same(faces, [1; 3]);
    near(parameters(1, :), [pi / 2, 1]);
    hits = intersectRays(can, [1, 0, 9], [0, 0, -2]);
    near([hits.T, hits.Patch], [3, 3; 4.5, 2]);
    measures = measure(can);
    near([measures.Area, measures.Volume, measures.Centroid], [20 * pi, 12 * pi, 0, 0, 1.5]);
end

function aSectionIsAClosedLoop()
    cut = section(zerolocus.Solid(canFaces()), [0, 0, 0], [0, -1, 0]);
    same(cut.Branches.IsClosed, true);
    points = cut.Branches.Points;
    near(polyarea(points(:, 1), points(:, 3)), 12, 1e-6);
    same(unique(cut.Branches.Patches(:, 1)), [1; 2; 3]);
end

function aSolidIsMovedSavedAndDrawn()
    faces = cellfun(@(face) zerolocus.Face.loadobj(saveobj(face)), canFaces(), 'UniformOutput', false);
    moved = move(zerolocus.Solid(faces), 'Matrix', [0, 0, 1; 1, 0, 0; 0, 1, 0], 'Shift', [0, 0, 1]);
    save(moved, 'can.json');
    loaded = zerolocus.Solid.load('can.json');
    measures = measure(zerolocus.Solid.loadobj(saveobj(loaded)));
    near(measures.Centroid, [1.5, 0, 1]);
    assert(holds(evalc('disp(loaded)'), 'FaceCount: 3'));
    savePicture(loaded, 'can.svg', 'Title', 'A can');
    assert(holds(fileread('can.svg'), 'A can'));
end

function facesThatDoNotCloseAreNamed()
    faces = canFaces();
    raises('invalidArgument', 'face 0 has an edge', @() zerolocus.Solid(faces(1:2)));
    raises('invalidArgument', 'each face', @() zerolocus.Solid({1}));
    cup = zerolocus.Solid(faces(1:2), 'Open', true);
    near(distance(cup, [0, 0, 1]), 1);
    raises('unavailable', 'open shell', @() side(cup, [0, 0, 1]));
end
