function name = backend()
    % BACKEND  The back end for linear algebra that the library has: 'lapack' or 'embedded'.
    name = char(zerolocus.internal.call('backend'));
end
