function [points, normals, weights, notes, info] = parsePoints(varargin)
    % PARSEPOINTS  Read the contents of a point file.
    %   [POINTS, NORMALS, WEIGHTS, NOTES, INFO] = zerolocus.parsePoints(BYTES, Name, Value) is like
    %   zerolocus.readPoints, from uint8 or text.
    %
    %   See also zerolocus.readPoints.
    [points, normals, weights, notes, info] = ...
        zerolocus.internal.call('points_from_bytes', varargin{:});
    notes = zerolocus.internal.split(notes, '\n');
end
