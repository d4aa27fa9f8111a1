function [points, normals, weights, notes] = readPoints(varargin)
    % READPOINTS  Read a CSV, TSV, XYZ, PTS, PLY, OBJ or OFF file.
    %   [POINTS, NORMALS, WEIGHTS, NOTES] = zerolocus.readPoints(FILE) gives a row for each point.
    %   NORMALS and WEIGHTS are [] if the file has none, so they can always go to zerolocus.fit.
    %   NOTES is a cell of texts on what was assumed or passed over.
    %
    %   zerolocus.readPoints(FILE, Name, Value) takes options for a file that is ambiguous:
    %     Columns    By name or by number, such as 'x,y' or '2,3,4' or 'east,north,weight=5'.
    %     Decimal    The decimal mark: 'auto' (default), 'point' or 'comma'.
    %     SkipLines  The lines to pass over at the top.
    %     Threads, Progress  As in help zerolocus.
    %
    %   See also zerolocus.parsePoints, zerolocus.fit.
    [points, normals, weights, notes] = zerolocus.internal.call('points_load', varargin{:});
    notes = zerolocus.internal.split(notes, '\n');
end
