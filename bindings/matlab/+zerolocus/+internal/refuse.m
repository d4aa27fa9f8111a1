function refuse(varargin)
    % REFUSE  Raises zerolocus:invalidArgument, with a message formatted as by sprintf.
    error('zerolocus:invalidArgument', '%s', sprintf(varargin{:}));
end
