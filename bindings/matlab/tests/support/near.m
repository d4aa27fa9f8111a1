function near(actual, expected, tolerance)
    % NEAR  Fails unless two arrays have the same size and differ by at most 1e-9, or a tolerance.
    if nargin < 3
        tolerance = 1e-9;
    end
    assert(isequal(size(actual), size(expected)), 'the size is %s, not %s', ...
           mat2str(size(actual)), mat2str(size(expected)));
    assert(all(abs(actual(:) - expected(:)) <= tolerance), 'got %s, not %s', ...
           mat2str(actual(:).', 12), mat2str(expected(:).', 12));
end
