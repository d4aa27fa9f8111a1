function tests = testBackend()
    tests = localfunctions();
end

function theBackEndHasAName()
    holds(any(strcmp(zerolocus.backend(), {'lapack', 'embedded'})));
end
