function [vector, info] = kernelVector(matrix, varargin)
    % KERNELVECTOR  One unit vector of a matrix's null space, by iteration.
    %   V = zerolocus.kernelVector(A) has A * V = 0, or raises zerolocus:notConverged.
    %
    %   [V, INFO] = zerolocus.kernelVector(A) returns the last iterate either way, with the fields
    %   Converged, Iterations and Residual, which is norm(A * V) / norm(A, 'fro').
    %
    %   zerolocus.kernelVector(A, Name, Value) takes options:
    %     Method         'inverse' iteration (default), or Gavriil's power method, 'akv'.
    %     Tolerance      The residual to reach; 1e-12 by default, or the rounding of a single A.
    %     MaxIterations  100 by default, or 10000 for 'akv'.
    %     Threads, Progress  As in help zerolocus.
    %
    %   See also zerolocus.kernel.
    options = zerolocus.internal.withRounding(matrix, varargin);
    [vector, info] = zerolocus.internal.call('kernel_vector', matrix, options{:});
    if nargout < 2 && ~info.Converged
        error('zerolocus:notConverged', ...
              'the residual is still %g; ask for two outputs to get the last iterate', info.Residual);
    end
end
