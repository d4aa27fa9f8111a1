function runPage(name)
    % RUNPAGE  Runs the MATLAB blocks of a page of the manual as one script.
    blocks = regexp(fileread(repositoryFile('docs', name)), '```matlab\n(.*?)```', 'tokens');
    assert(numel(blocks) >= 3);
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    % A line that ends in "% is VALUE" is checked.
    code = regexprep(strjoin([blocks{:}], ''), '(?m)^([^\n]*?) +% is ([^\n]*)$', 'near($1, $2, 1e-6);');
    assert(holds(code, 'near('));
    runText(code);
end
