function text = formulaText(value, separator)
    % FORMULATEXT  Formulas, names or values as the text that the library reads.
    %   They are text, numbers or sym, alone or in an array or cell. A struct gives names values.
    if zerolocus.internal.isText(value)
        text = char(value);
    elseif isnumeric(value) && isscalar(value) && isreal(value)
        text = shortest(double(value));
    elseif isa(value, 'sym') && isscalar(value)
        text = char(value);
    else
        parts = cellfun(@(part) zerolocus.internal.formulaText(part, separator), entries(value), ...
                        'UniformOutput', false);
        if isstruct(value)
            parts = strcat(fieldnames(value)', '=', parts);
        end
        text = strjoin(parts, separator);
    end
end

function parts = entries(value)
    if iscell(value)
        parts = value(:)';
    elseif isstruct(value) && isscalar(value)
        parts = struct2cell(value)';
    elseif (isa(value, 'string') || isa(value, 'sym') || isnumeric(value)) && ~isscalar(value)
        parts = cell(1, numel(value));
        for k = 1:numel(value)
            parts{k} = value(k);
        end
    else
        zerolocus.internal.refuse('a formula must be text, a real number or a sym');
    end
end

function text = shortest(number)
    % A double means its shortest decimal spelling.
    if ~isfinite(number)
        zerolocus.internal.refuse('a number in a formula must be finite');
    end
    for precision = 15:17
        text = sprintf('%.*g', precision, number);
        if str2double(text) == number
            return
        end
    end
end
