function tests = testDocuments()
    tests = localfunctions();
end

function theManualRuns()
    runPage('matlab.md');
end

function theTutorialRuns()
    runPage('tutorial-scan.md');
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
