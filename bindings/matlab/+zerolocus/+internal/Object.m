classdef Object < handle
    % OBJECT  Owns one id in the gateway's registry.

    properties (Hidden, Transient)
        % No object has the id 0. Not private, which Octave would deny to the class itself after
        % clear functions.
        Id = uint64(0)
    end

    methods

        function delete(obj)
            % DELETE  Frees the object's memory now. Clearing its last variable does the same.

            % Octave runs this again when the last variable goes.
            id = obj.Id;
            obj.Id = uint64(0);
            if id ~= 0
                zerolocus.internal.gateway('free', struct('Id', id));
            end
        end

    end

    methods (Hidden)

        function id = gatewayId(obj)
            % MATLAB refuses to read a deleted object, and Octave has no isvalid.
            try
                id = obj.Id;
            catch
                id = uint64(0);
            end
        end

    end

    methods (Access = protected)

        function create(obj, command, inputs)
            % Adopts what another command has made, or else runs this one. With no inputs the
            % object stays empty: that is how an array fills the gaps before m(3) = model.
            if isempty(inputs)
                return
            elseif isscalar(inputs) && isfield(inputs{1}, 'NewId')
                made = inputs{1};
            else
                made = zerolocus.internal.call(command, inputs{:});
            end
            obj.Id = made.NewId;
        end

    end
end
