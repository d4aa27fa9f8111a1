function graphic = plotFaces(mesh, style)
    % PLOTFACES  Draws a struct of Faces and Vertices, coloured by height, and heeds hold.
    parent = zerolocus.internal.takeOptions(style, {'Parent'});
    if isempty(parent)
        target = newplot();
    else
        target = newplot(parent{end});
    end
    graphic = patch('Parent', target, 'Faces', mesh.Faces, 'Vertices', mesh.Vertices, ...
                    'FaceVertexCData', mesh.Vertices(:, 3), 'FaceColor', 'interp', ...
                    'EdgeColor', 'none');
    if isfield(mesh, 'VertexNormals')
        set(graphic, 'VertexNormals', mesh.VertexNormals);
    end
    if ~isempty(style)
        set(graphic, style{:});
    end
    if ~ishold(target)
        view(target, 3);
    end
end
