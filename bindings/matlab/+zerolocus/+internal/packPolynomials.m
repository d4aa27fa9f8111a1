function [rows, degrees] = packPolynomials(polynomials)
    % PACKPOLYNOMIALS  Pads polynomials with descending powers to rows in the library's order.
    polynomials = cellfun(@(p) zerolocus.internal.requireReal(p, 'each polynomial'), polynomials, ...
                          'UniformOutput', false);
    if any(cellfun(@(p) isempty(p) || ndims(p) > 2, polynomials))
        zerolocus.internal.refuse('each polynomial must be a vector or a matrix, and not empty');
    end
    sizes = [max(cellfun(@(p) size(p, 1), polynomials)), max(cellfun(@(p) size(p, 2), polynomials))];
    rows = zeros(numel(polynomials), prod(sizes));
    for k = 1:numel(polynomials)
        padded = zeros(sizes);
        padded(1:size(polynomials{k}, 1), 1:size(polynomials{k}, 2)) = rot90(polynomials{k}, 2);
        rows(k, :) = reshape(padded.', 1, []);
    end
    degrees = sizes - 1;
    if any(degrees == 0)
        degrees = max(degrees);
    end
end
