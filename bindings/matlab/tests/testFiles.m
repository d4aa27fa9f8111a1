function tests = testFiles()
    tests = localfunctions();
end

function objectsSurviveFilesAndBytes()
    cloud = zerolocus.Accumulator(2, 2);
    add(cloud, ellipsePoints());
    model = fit(cloud, 'Shape', 'convex');
    pencil = zerolocus.Representation(zerolocus.Parametric('t', 't^2'));
    file = native2unicode(uint8([99, 195, 169, 32, 37, 115, 46, 106, 115, 111, 110]), 'UTF-8');
    save(cloud, file);
    same(toBytes(zerolocus.Accumulator.load(file)), toBytes(cloud));
    save(pencil, file);
    same(toBytes(zerolocus.Representation.load(file)), toBytes(pencil));
    save(model, file);
    same(verify(zerolocus.Implicit.load(file)), 'convex');
    same(toBytes(zerolocus.Implicit.fromBytes(fileread(file))), toBytes(model));
    raises('parse', '', @() zerolocus.Implicit.fromBytes(uint8([])));
    raises('io', 'no %s%n file', @() zerolocus.Implicit.load('no %s%n file'));
    raises('io', getenv('HOME'), @() zerolocus.Implicit.load('~/no/such/model.json'));
end

function objectsSurviveMatFiles()
    stream = fopen('arc.json', 'w');
    fprintf(stream, '{"degree": 1, "knots": [0, 0, 1, 2, 2], "control_points": [[0, 0], [1, 1], [3, 0]]}');
    fclose(stream);
    outline = zerolocus.Outline([0, 0; 4, 0; 1, 2], 'Harmonics', 3);
    part = span(zerolocus.Parametric.load('arc.json'), 2);
    shape = join(part, zerolocus.Parametric(outline), zerolocus.Parametric('t', 't^2', 'Domain', [0, 1]));
    delete('arc.json');
    delete(part);
    cloud = zerolocus.Accumulator(2, 2);
    add(cloud, ellipsePoints());
    pencil = zerolocus.Representation(span(shape, 3));
    model = implicitize(outline);

    saved = {saveobj(outline), saveobj(shape), saveobj(cloud), saveobj(pencil), saveobj(model)};
    save('objects.mat', 'saved', '-v7');
    file = load('objects.mat');
    same(evaluate(zerolocus.Outline.loadobj(file.saved{1}), 1:3), evaluate(outline, 1:3));
    copy = zerolocus.Parametric.loadobj(file.saved{2});
    same(copy.Domain, shape.Domain);
    near(evaluate(copy, 1.5), [2, 0.5]);
    same(evaluate(copy, 1, 'Patch', 2), evaluate(shape, 1, 'Patch', 2));
    same(toBytes(zerolocus.Accumulator.loadobj(file.saved{3})), toBytes(cloud));
    same(toBytes(zerolocus.Representation.loadobj(file.saved{4})), toBytes(pencil));
    same(toBytes(zerolocus.Implicit.loadobj(file.saved{5})), toBytes(model));
end

function readsPointFiles()
    [points, normals, weights] = zerolocus.parsePoints(sprintf('x,y,nx,ny,weight\n1,2,0,1,5\n3,4,1,0,6\n'));
    same({points, normals, weights}, {[1, 2; 3, 4], [0, 1; 1, 0], [5; 6]});
    stream = fopen('survey.csv', 'w');
    fprintf(stream, 'a title\nid;east;north\n1;1,5;2,5\n2;3,5;4,5\n');
    fclose(stream);
    [points, normals, weights, notes] = zerolocus.readPoints('survey.csv', 'Columns', 'north,east', ...
                                                             'Decimal', 'comma', 'SkipLines', 1);
    same({points, normals, weights}, {[2.5, 1.5; 4.5, 3.5], [], []});
    assert(iscellstr(notes));
end

function writesMeshesAndPictures()
    mesh = triangulate(ball([0, 0, 0], 1), 'Tolerance', 0.05, 'File', 'ball.obj');
    same(numel(regexp(fileread('ball.obj'), '^f ', 'lineanchors')), size(mesh.Faces, 1));
    lines = contours(ball([0, 0], 1), 'File', 'circle.obj');
    same(numel(regexp(fileread('circle.obj'), '^v ', 'lineanchors')), size(lines.Points, 1));
    savePicture(ball([0, 0], 1), 'circle.svg', 'Points', ellipsePoints(), 'Title', 'A circle', ...
                'Bounds', [-3, 3, -2, 2], 'View', [30, 30]);
    assert(holds(fileread('circle.svg'), 'A circle'));
end
