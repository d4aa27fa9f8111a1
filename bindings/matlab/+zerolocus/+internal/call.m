function varargout = call(varargin)
    % CALL  Runs a command of the gateway, with objects as ids and strings as characters.
    inputs = convert(varargin);
    [varargout{1:nargout}] = zerolocus.internal.gateway(inputs{:});
end

function values = convert(values)
    for k = 1:numel(values)
        value = values{k};
        if ischar(value) || isnumeric(value)
            continue
        elseif iscell(value)
            values{k} = convert(value);
        elseif isa(value, 'string') && isscalar(value)
            values{k} = char(value);
        elseif isa(value, 'zerolocus.internal.Object') && isscalar(value)
            values{k} = struct('Id', gatewayId(value));
        end
    end
end
