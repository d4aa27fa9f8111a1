function value = freeze(value)
    % FREEZE  Replaces the objects in nested cells by plain data, from which thaw makes them again.
    if iscell(value)
        value = cellfun(@zerolocus.internal.freeze, value, 'UniformOutput', false);
    elseif isa(value, 'zerolocus.internal.Object')
        value = struct('Class', class(value), 'Saved', saveobj(value));
    end
end
