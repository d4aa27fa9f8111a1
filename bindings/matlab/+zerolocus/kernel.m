function [basis, info] = kernel(matrix, varargin)
    % KERNEL  The null space and the rank of a matrix.
    %   Z = zerolocus.kernel(A) has a column for each vector of a basis with A * Z = 0, as null(A).
    %
    %   Z = zerolocus.kernel(TEXT) is exact for integers, decimals and fractions of any size, in a
    %   text such as '[1 1/3; 0.25 1e30]' or in an array of texts with one entry each. The text may
    %   be pasted from NumPy, Julia or Mathematica too.
    %
    %   [Z, INFO] = zerolocus.kernel(...) also gives a struct:
    %     Rank, Nullity
    %     Gap             The least singular value kept over the greatest one dropped.
    %     SingularValues  Largest first. An exact kernel has none.
    %     ExactBasis      For an exact kernel, coprime integers as a cell of texts sized like Z.
    %
    %   zerolocus.kernel(..., Name, Value) takes options:
    %     Basis      'orthonormal' (default); 'echelon', where each vector starts with a 1 at which
    %                the others are 0; 'exact', which is that without rounding and reads a double
    %                as its shortest decimal spelling; 'hexadecimal', which writes ExactBasis
    %                like '-0x1f'; or 'none', for INFO alone.
    %     Tolerance  Singular values up to this times the largest count as zero. The default is
    %                max(size(A)) * eps(class(A)).
    %     Modulus    A prime below 2^64, modulo which the exact basis is found.
    %     Threads, Progress  As in help zerolocus.
    %
    %   Example:
    %     zerolocus.kernel([1 2 3; 4 5 6], 'Basis', 'echelon')
    %
    %   See also zerolocus.kernelVector, null.
    [given, options] = zerolocus.internal.takeOptions(varargin, {'Modulus'});
    hasModulus = ~isempty(given) && ~isempty(given{end});
    if hasModulus
        options = [options, {'Modulus', spell(given{end})}];
    end
    given = zerolocus.internal.takeOptions(options, {'Basis'});
    isExact = hasModulus || (~isempty(given) && any(strcmpi(given{end}, {'exact', 'hexadecimal'})));
    if isnumeric(matrix) && isExact && (hasModulus || ~isa(matrix, 'double'))
        matrix = arrayfun(@spell, matrix, 'UniformOutput', false);
    end
    if ischar(matrix) || iscell(matrix) || isa(matrix, 'string')
        text = zerolocus.internal.matrixText(matrix, 'A');
        [basis, info] = zerolocus.internal.call('kernel_from_text', text, options{:});
    else
        options = zerolocus.internal.withRounding(matrix, options);
        [basis, info] = zerolocus.internal.call('kernel_from_matrix', matrix, options{:});
    end
    basis = basis.';
    integers = zerolocus.internal.split(info.ExactBasis, '\s');
    info.ExactBasis = reshape(integers, size(basis, 1), numel(integers) / max(size(basis, 1), 1));
end

function text = spell(number)
    % The fewest digits that read back as the same number of its class.
    if zerolocus.internal.isText(number)
        text = char(number);
    elseif ~isnumeric(number) || ~isscalar(number) || ~isreal(number)
        zerolocus.internal.refuse('A must be real, and Modulus one number');
    elseif isinteger(number) && number >= 0
        text = sprintf('%u', number);
    elseif isinteger(number) || (number == round(number) && abs(number) <= flintmax(class(number)))
        text = sprintf('%d', number);
    else
        for count = 1:17
            text = sprintf('%.*g', count, number);
            if cast(str2double(text), class(number)) == number
                return
            end
        end
    end
end
