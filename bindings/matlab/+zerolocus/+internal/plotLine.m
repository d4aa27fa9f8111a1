function graphic = plotLine(points, style)
    % PLOTLINE  Draws N-by-2 or N-by-3 points as one line, which a row of NaN breaks.
    if size(points, 2) == 2
        graphic = plot(points(:, 1), points(:, 2), style{:});
    else
        graphic = plot3(points(:, 1), points(:, 2), points(:, 3), style{:});
    end
end
