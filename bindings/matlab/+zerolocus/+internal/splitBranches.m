function branches = splitBranches(flat)
    % SPLITBRANCHES  A struct for each branch of a section, from the gateway's flat arrays.
    controls = flat.ControlCounts;
    knots = cellfun(@transpose, runs(flat.Knots, controls + 4), 'UniformOutput', false);
    splines = struct('Patches', runs(flat.SplinePatches, ones(size(controls))), 'Knots', knots, ...
                     'Points', runs(flat.ControlPoints, controls), ...
                     'Parameters', runs(flat.ControlParameters, controls));
    vertices = flat.VertexCounts;
    branches = struct('Kind', flat.Kinds, 'IsClosed', num2cell(flat.IsClosed), ...
                      'Points', runs(flat.Points, vertices), 'Patches', runs(flat.Patches, vertices), ...
                      'Parameters', runs(flat.Parameters, vertices), ...
                      'IsJunction', runs(flat.IsJunction, vertices), ...
                      'Splines', runs(splines, flat.SplineCounts));
end

function parts = runs(rows, counts)
    parts = cell(numel(counts), 1);
    last = cumsum(counts);
    for k = 1:numel(counts)
        parts{k} = rows(last(k) - counts(k) + 1:last(k), :);
    end
end
