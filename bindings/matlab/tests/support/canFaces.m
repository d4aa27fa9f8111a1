function faces = canFaces()
    % CANFACES  The side, bottom and top of a can of radius 2 and height 3.
    outline = zerolocus.Parametric.fromNurbs([0, 0; 2 * pi, 0; 2 * pi, 3; 0, 3; 0, 0], [0, 0:4, 4]);
    rim = zerolocus.Parametric('2*cos(t)', '2*sin(t)');
    square = zerolocus.Parametric.fromNurbs(cat(3, [-3, -3; 3, 3], [-3, 3; -3, 3], [3, 3; 3, 3]), ...
                                            {[-3, -3, 3, 3], [-3, -3, 3, 3]});
    tube = zerolocus.Primitive('cylinder', 'Origin', [0, 0, 0], 'Axis', [0, 0, 1], 'Radius', 2);
    ground = zerolocus.Primitive('plane', 'Origin', [0, 0, 0], 'Axis', [0, 0, 1]);
    faces = {zerolocus.Face(tube, 'Loops', outline, 'Axes', eye(3)), ...
             zerolocus.Face(ground, 'Loops', {rim}, 'Reversed', true), ...
             zerolocus.Face(square, 'Loops', rim)};
end
