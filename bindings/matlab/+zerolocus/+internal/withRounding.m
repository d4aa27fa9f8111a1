function options = withRounding(matrix, options)
    % WITHROUNDING  For a single matrix, makes its own rounding the default Tolerance.
    [given, rest] = zerolocus.internal.takeOptions(options, {'Tolerance'});
    if isa(matrix, 'single') && (isempty(given) || isempty(given{end}))
        options = [rest, {'Tolerance', min(max(size(matrix)) * double(eps('single')), 0.5)}];
    end
end
