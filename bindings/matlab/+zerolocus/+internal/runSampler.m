function [point, identifier, message] = runSampler(sampler, parameters, dimension)
    % RUNSAMPLER  Runs a sampler for the gateway. An error comes back as text.
    point = [];
    identifier = '';
    message = '';
    try
        parameters = num2cell(parameters);
        value = sampler(parameters{:});
        if ~isnumeric(value) || numel(value) ~= dimension
            zerolocus.internal.refuse('the sampler must always return %d numbers', dimension);
        end
        if all(imag(value) == 0)
            point = full(double(real(value)));
        else
            point = NaN(1, dimension);
        end
    catch failure
        identifier = failure.identifier;
        message = failure.message;
    end
end
