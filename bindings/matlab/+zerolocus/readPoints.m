function [points, normals, weights, notes, info] = readPoints(varargin)
    % READPOINTS  Read a CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY or LAS file.
    %   [POINTS, NORMALS, WEIGHTS, NOTES, INFO] = zerolocus.readPoints(FILE) gives a row for each
    %   point. NORMALS and WEIGHTS are [] if the file has none, so they can go to zerolocus.fit.
    %   NOTES is a cell of texts on what was assumed or passed over. INFO.Skipped counts the
    %   invalid points, and INFO.UnsampledFaces the faces of a mesh whose vertices these are.
    %
    %   zerolocus.readPoints(FILE, Name, Value) takes options:
    %     Columns      By name or by number, such as 'x,y' or '2,3,4' or 'east,north,weight=5'.
    %     Decimal      The decimal mark: 'auto' (default), 'point' or 'comma'.
    %     SkipLines    The lines to pass over at the top.
    %     SkipInvalid  true to skip and count points that are NaN, infinite or missing.
    %     FaceSamples  Points to spread over a mesh's faces by area, in place of its vertices.
    %     Threads, Progress  As in help zerolocus.
    %
    %   See also zerolocus.parsePoints, zerolocus.fit.
    [points, normals, weights, notes, info] = ...
        zerolocus.internal.call('points_load', varargin{:});
    notes = zerolocus.internal.split(notes, '\n');
end
