function output = runText(code)
    % RUNTEXT  Runs code in a workspace of its own, and returns what it prints.
    output = evalc(code);
end
