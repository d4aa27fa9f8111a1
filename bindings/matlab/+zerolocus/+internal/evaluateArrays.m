function values = evaluateArrays(model, varargin)
    % EVALUATEARRAYS  A model's values at arrays of coordinates, and NaN where one is not finite.
    coordinates = cellfun(@(x) zerolocus.internal.requireReal(x, 'each coordinate'), varargin, ...
                          'UniformOutput', false);
    template = 0;
    for k = 1:numel(coordinates)
        template = template + zeros(size(coordinates{k}));
    end
    points = zeros(numel(template), numel(coordinates));
    for k = 1:numel(coordinates)
        points(:, k) = reshape(template + coordinates{k}, [], 1);
    end
    isFinite = all(isfinite(points), 2);
    values = NaN(size(template));
    values(isFinite) = evaluate(model, points(isFinite, :));
end
