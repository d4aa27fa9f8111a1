function value = field(obj, command, name)
    % FIELD  One field of the struct that a command gives for an object.
    fields = zerolocus.internal.gateway(command, struct('Id', gatewayId(obj)));
    value = fields.(name);
end
