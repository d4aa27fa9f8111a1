function describe(obj, summary)
    % DESCRIBE  Prints an object's class, and the fields of the struct summary(obj).
    if ~isscalar(obj)
        sizes = sprintf('%dx', size(obj));
        fprintf('  %s %s array\n', sizes(1:end - 1), class(obj));
    elseif gatewayId(obj) == 0
        fprintf('  deleted %s\n', class(obj));
    else
        fields = summary(obj);
        names = fieldnames(fields);
        fprintf('  %s\n\n', class(obj));
        for k = 1:numel(names)
            value = fields.(names{k});
            if ~ischar(value) && ~isempty(value)
                value = mat2str(value, 6);
            end
            if ~isempty(value)
                fprintf('%18s: %s\n', names{k}, value);
            end
        end
    end
end
