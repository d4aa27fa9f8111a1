function [basis, info] = kernel(matrix, varargin)
    % KERNEL  The null space and the rank of a matrix.
    %   Z = zerolocus.kernel(A) has a column for each vector of a basis with A * Z = 0, as null(A).
    %
    %   Z = zerolocus.kernel(TEXT) is exact for integers, decimals and fractions of any size, in a
    %   text such as '1 1/3; 0.25 1e30' or in an array of texts with one entry each.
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
    %                as its shortest decimal spelling; or 'none', for INFO alone.
    %     Tolerance  Singular values up to this times the largest count as zero. The default is
    %                max(size(A)) * eps.
    %     Threads, Progress  As in help zerolocus.
    %
    %   Example:
    %     zerolocus.kernel([1 2 3; 4 5 6], 'Basis', 'echelon')
    %
    %   See also zerolocus.kernelVector, null.
    if ischar(matrix) || iscell(matrix) || isa(matrix, 'string')
        entries = textEntries(matrix).';
        text = sprintf('%s ', entries{:});
        [basis, info] = zerolocus.internal.call('kernel_from_text', text, size(entries, 2), ...
                                                size(entries, 1), varargin{:});
    else
        [basis, info] = zerolocus.internal.call('kernel_from_matrix', matrix, varargin{:});
    end
    basis = basis.';
    integers = zerolocus.internal.split(info.ExactBasis, '\s');
    info.ExactBasis = reshape(integers, size(basis, 1), numel(integers) / max(size(basis, 1), 1));
end

function entries = textEntries(matrix)
    if zerolocus.internal.isText(matrix)
        rows = zerolocus.internal.split(char(matrix), ';\n');
        rows = cellfun(@(row) zerolocus.internal.split(row, '\s,').', rows, 'UniformOutput', false);
        rows = rows(~cellfun(@isempty, rows));
        if numel(unique(cellfun(@numel, rows))) > 1
            zerolocus.internal.refuse('the rows of A have different lengths');
        end
        entries = vertcat({}, rows{:});
        return
    end
    if isa(matrix, 'string')
        matrix = cellstr(matrix);
    end
    isEntry = @(x) zerolocus.internal.isText(x) && ...
                   ~isempty(regexp(char(x), '^\s*[^\s,;]+\s*$', 'once'));
    if ~iscell(matrix) || ndims(matrix) > 2 || ~all(cellfun(isEntry, matrix(:)))
        zerolocus.internal.refuse('A must be one text, or a matrix of texts with one number each');
    end
    entries = cellfun(@char, matrix, 'UniformOutput', false);
end
