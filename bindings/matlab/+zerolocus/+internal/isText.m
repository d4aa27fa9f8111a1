function answer = isText(value)
    % ISTEXT  Whether a value is one string or row of characters.
    answer = (ischar(value) && size(value, 1) <= 1) || (isa(value, 'string') && isscalar(value));
end
