function tests = testDocuments()
    tests = localfunctions();
end

function theManualRuns()
    blocks = regexp(fileread(repositoryFile('docs', 'matlab.md')), '```matlab\n(.*?)```', 'tokens');
    assert(numel(blocks) >= 3);
    window = figure('Visible', 'off');
    closer = onCleanup(@() close(window));
    % A line that ends in "% is VALUE" is checked.
    code = regexprep(strjoin([blocks{:}], ''), '(?m)^([^\n]*?) +% is ([^\n]*)$', 'near($1, $2, 1e-6);');
    assert(holds(code, 'near('));
    runText(code);
end

function everyPublicNameHasHelpWhoseExampleRuns()
    listing = dir(repositoryFile('bindings', 'matlab', '+zerolocus', '*.m'));
    for name = setdiff(strrep({listing.name}, '.m', ''), {'Contents'})
        text = help(['zerolocus.' name{1}]);
        assert(holds(text, upper(name{1})), 'zerolocus.%s has no help', name{1});
        assert(holds(help('zerolocus.Contents'), ['zerolocus.' name{1} ' ']));
        example = regexp(text, 'Example:\n(.*?)\n\s*\n', 'tokens', 'once');
        assert(isempty(example) || ~isempty(runText(example{1})));
    end
end

function theVersionIsTheLibrarys()
    assert(holds(fileread(repositoryFile('Cargo.toml')), sprintf('\nversion = "%s"', zerolocus.version())));
end
