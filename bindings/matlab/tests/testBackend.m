function tests = testBackend()
    tests = localfunctions();
end

function theBackEndHasAName()
    assert(any(strcmp(zerolocus.backend(), {'lapack', 'embedded'})));
end
