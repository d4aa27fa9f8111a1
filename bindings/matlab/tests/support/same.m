function same(actual, expected)
    % SAME  Fails unless two values have the same class and contents.
    if ~strcmp(class(actual), class(expected)) || ~isequaln(actual, expected)
        error('got the %s\n%s\nand not the %s\n%s', class(actual), evalc('disp(actual)'), ...
              class(expected), evalc('disp(expected)'));
    end
end
