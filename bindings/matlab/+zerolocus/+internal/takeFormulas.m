function [inputs, rest] = takeFormulas(given, otherOptions)
    % TAKEFORMULAS  Parts formulas and the options that name their symbols from the other options.
    %   INPUTS holds one text with all formulas, and then 'Parameters' and 'Constants' with theirs.
    own = {'Parameters', 'Constants'};
    isName = @(value) zerolocus.internal.isText(value) && ...
        any(strcmpi(char(value), [own, otherOptions]));
    % What stands before a vector of numbers is an option too, if an unknown one.
    isVector = cellfun(@(value) isnumeric(value) && ~isscalar(value), given(2:end));
    count = find([cellfun(isName, given) | [isVector, false], true], 1) - 1;
    [options, rest] = zerolocus.internal.takeOptions(given(count + 1:end), own);
    for k = 2:2:numel(options)
        options{k} = zerolocus.internal.formulaText(options{k}, ',');
    end
    inputs = [{zerolocus.internal.formulaText(given(1:count), [';', newline])}, options];
end
