function value = thaw(value)
    % THAW  Undoes freeze.
    if iscell(value)
        value = cellfun(@zerolocus.internal.thaw, value, 'UniformOutput', false);
    elseif isstruct(value) && strcmp(value.Class, 'zerolocus.Outline')
        value = zerolocus.Outline.loadobj(value.Saved);
    elseif isstruct(value) && strcmp(value.Class, 'zerolocus.Primitive')
        value = zerolocus.Primitive.loadobj(value.Saved);
    elseif isstruct(value)
        value = zerolocus.Parametric.loadobj(value.Saved);
    end
end
