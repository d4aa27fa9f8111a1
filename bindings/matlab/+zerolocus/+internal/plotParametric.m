function graphic = plotParametric(shape, options)
    % PLOTPARAMETRIC  Samples each patch of a shape on a grid, and draws them all as one object.
    [taken, style] = zerolocus.internal.plotOptions(options, {'MeshDensity'});
    isCurve = shape.ParameterCount == 1;
    if ~isempty(taken)
        density = zerolocus.internal.requireReal(taken{end}, 'MeshDensity');
    elseif isCurve
        density = 501;
    else
        density = 35;
    end
    if ~isscalar(density) || ~isfinite(density) || density < 2 || density ~= round(density)
        zerolocus.internal.refuse('MeshDensity must be a whole number of at least 2');
    end

    domains = shape.Domain;
    points = cell(shape.PatchCount, 1);
    faces = cell(size(points));
    for k = 1:numel(points)
        u = steps(domains(k, 1:2), density);
        if isCurve
            points{k} = [sample(shape, k, u); NaN(1, shape.Dimension)];
        else
            [u, v] = ndgrid(u, steps(domains(k, 3:4), density));
            if shape.IsTriangle(k)
                v = v .* (1 - u);
            end
            points{k} = sample(shape, k, [u(:), v(:)]);
            faces{k} = triangles(density) + (k - 1) * density^2;
        end
    end
    if isCurve
        graphic = zerolocus.internal.plotLine(vertcat(points{:}), style);
    else
        mesh = struct('Faces', vertcat(faces{:}), 'Vertices', vertcat(points{:}));
        graphic = zerolocus.internal.plotFaces(mesh, style);
    end
end

function t = steps(ends, count)
    % An unbounded parameter is cut to a range of 10, as in fplot.
    if all(isinf(ends))
        ends = [-5, 5];
    elseif isinf(ends(1))
        ends(1) = ends(2) - 10;
    elseif isinf(ends(2))
        ends(2) = ends(1) + 10;
    end
    t = linspace(ends(1), ends(2), count).';
end

function points = sample(shape, index, parameters)
    % One pole fails a whole batch, so halve the batch until the pole is alone.
    try
        points = evaluate(shape, parameters, 'Patch', index);
    catch failure
        if ~strcmp(failure.identifier, 'zerolocus:notFinite')
            rethrow(failure);
        end
        half = floor(size(parameters, 1) / 2);
        if half == 0
            points = NaN(1, shape.Dimension);
        else
            points = [sample(shape, index, parameters(1:half, :))
                      sample(shape, index, parameters(half + 1:end, :))];
        end
    end
end

function faces = triangles(count)
    corners = reshape(1:count^2, count, count);
    corners = corners(1:end - 1, 1:end - 1);
    faces = [corners(:) + [0, 1, count + 1]; corners(:) + [0, count + 1, count]];
end
