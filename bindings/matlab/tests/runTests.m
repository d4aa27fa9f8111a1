function runTests(varargin)
    % RUNTESTS  Runs the local functions of the named test files, or of all. Tests write files in
    %   the current folder, and must leave no object behind.
    here = fileparts(mfilename('fullpath'));
    addpath(fullfile(here, 'support'));
    if exist('OCTAVE_VERSION', 'builtin')
        addpath(fullfile(here, 'stand_ins'));
    end
    files = varargin;
    if isempty(files)
        listing = dir(fullfile(here, 'test*.m'));
        files = strrep({listing.name}, '.m', '');
    end

    passed = 0;
    failed = 0;
    for file = files
        tests = feval(file{1});
        for k = 1:numel(tests)
            before = objectCount();
            try
                tests{k}();
                assert(objectCount() == before, 'the test left objects behind');
                passed = passed + 1;
            catch failure
                frames = failure.stack(strncmp({failure.stack.name}, file{1}, numel(file{1})));
                fprintf('FAILED %s: %s at line %s\n%s\n', file{1}, func2str(tests{k}), ...
                        mat2str([frames.line]), failure.message);
                failed = failed + 1;
            end
        end
    end
    fprintf('%d passed, %d failed\n', passed, failed);
    assert(passed > 0 && failed == 0, 'the MATLAB tests failed');
end
