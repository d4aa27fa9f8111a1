function [stop, identifier, message] = runProgress(progress, fraction, ~)
    % RUNPROGRESS  Runs a progress function for the gateway. An error comes back as text.
    stop = [];
    identifier = '';
    message = '';
    try
        % Only through ans can one take the result of a function that may have none.
        ans = [];  %#ok<NOANS>
        progress(fraction);
        stop = double(islogical(ans) && isequal(ans, true));  %#ok<NOANS>
    catch failure
        identifier = failure.identifier;
        message = failure.message;
    end
end
