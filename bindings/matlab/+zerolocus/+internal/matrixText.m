function text = matrixText(matrix, name)
    % MATRIXTEXT  One text, or a matrix of texts with one number each, as the text that C reads.
    if zerolocus.internal.isText(matrix)
        text = char(matrix);
        return
    end
    if isa(matrix, 'string')
        matrix = cellstr(matrix);
    end
    isEntry = @(x) zerolocus.internal.isText(x) && ...
                   ~isempty(regexp(char(x), '^\s*[^\s,;]+\s*$', 'once'));
    if ~iscell(matrix) || ndims(matrix) > 2 || ~all(cellfun(isEntry, matrix(:)))
        zerolocus.internal.refuse([name ' must be one text, or a matrix of texts with one number each']);
    end
    entries = cellfun(@(x) strtrim(char(x)), matrix.', 'UniformOutput', false);
    text = sprintf([repmat('%s ', 1, size(matrix, 2)) ';'], entries{:});
end
