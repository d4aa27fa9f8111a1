function graphic = plotFaces(mesh, style)
    % PLOTFACES  Draws a struct of Faces and Vertices, coloured by height, and heeds hold.
    %   A line specification such as 'r' or 'r:' gives the faces' colour and the edges' style.
    if mod(numel(style), 2) == 1
        style = [patchProperties(style{1}), style(2:end)];
    end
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

function pairs = patchProperties(specification)
    if ~zerolocus.internal.isText(specification)
        zerolocus.internal.refuse('graphics properties must come as names and values');
    end
    colours = 'red|green|blue|cyan|magenta|yellow|black|white|[rgbcmykw]';
    patterns = {'FaceColor', colours; 'LineStyle', '--|-\.|-|:'; 'Marker', '[o+*.xsd^v><ph]'};
    rest = char(specification);
    pairs = {};
    for k = 1:size(patterns, 1)
        part = regexp(rest, patterns{k, 2}, 'match', 'once');
        rest = regexprep(rest, patterns{k, 2}, '', 'once');
        if ~isempty(part)
            pairs = [pairs, patterns(k, 1), {part}]; %#ok<AGROW>
        end
    end
    if ~isempty(rest)
        zerolocus.internal.refuse(['''' char(specification) ''' is no line specification']);
    end
    if any(strcmp(pairs, 'LineStyle'))
        pairs = [pairs, {'EdgeColor', 'k'}];
    end
end
