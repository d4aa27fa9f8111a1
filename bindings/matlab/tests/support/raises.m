function raises(identifier, text, action)
    % RAISES  Fails unless an action raises this error, with the text in its message.
    if ~any(identifier == ':')
        identifier = ['zerolocus:' identifier];
    end
    try
        action();
    catch failure
        assert(strcmp(failure.identifier, identifier) && holds(failure.message, text), ...
               'got %s (%s), not %s (%s)', failure.identifier, failure.message, identifier, text);
        return
    end
    error('%s did not raise %s', func2str(action), identifier);
end
