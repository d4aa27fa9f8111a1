function value = requireReal(value, name)
    % REQUIREREAL  A real, full array as doubles, for arguments that are rearranged before the gateway.
    if ~(isnumeric(value) || islogical(value)) || ~isreal(value) || issparse(value)
        zerolocus.internal.refuse('%s must be a real, full, numeric array', name);
    end
    if isinteger(value) && any(abs(value(:)) > flintmax)
        zerolocus.internal.refuse('%s would be rounded as doubles', name);
    end
    value = double(value);
end
