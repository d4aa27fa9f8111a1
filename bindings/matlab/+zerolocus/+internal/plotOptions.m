function [taken, style] = plotOptions(options, names)
    % PLOTOPTIONS  Parts the named options from a line specification and graphics properties.
    first = 1 + mod(numel(options), 2);
    [taken, rest] = zerolocus.internal.takeOptions(options(first:end), names);
    style = [options(1:first - 1), rest];
end
