function [text, format] = get_help_text(name)
    % GET_HELP_TEXT  Lets "help zerolocus" show the package's contents in Octave, as in MATLAB.
    %   Octave looks for no Contents.m in a package, and a function called zerolocus would hide the
    %   package. Every other name goes to the built-in function. MATLAB never calls this.
    if strcmp(name, 'zerolocus')
        name = 'zerolocus.Contents';
    end
    [text, format] = builtin('get_help_text', name);
end
