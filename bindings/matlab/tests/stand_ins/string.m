classdef string
    % STRING  Stands in for MATLAB's scalar string, which Octave lacks.

    properties
        Text
    end

    methods

        function obj = string(text)
            obj.Text = text;
        end

        function text = char(obj)
            text = obj.Text;
        end

    end
end
