function points = drawn(line)
    % DRAWN  The points of a graphics line, without its breaks.
    points = [get(line, 'XData'); get(line, 'YData'); get(line, 'ZData')]';
    points = points(~isnan(points(:, 1)), :);
end
