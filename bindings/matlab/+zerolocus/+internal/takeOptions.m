function [taken, rest] = takeOptions(options, names)
    % TAKEOPTIONS  Parts the name-value pairs that have one of these names from the rest.
    isTaken = false(size(options));
    for k = 1:2:numel(options) - 1
        isTaken([k, k + 1]) = zerolocus.internal.isText(options{k}) && ...
                              any(strcmpi(char(options{k}), names));
    end
    taken = options(isTaken);
    rest = options(~isTaken);
end
