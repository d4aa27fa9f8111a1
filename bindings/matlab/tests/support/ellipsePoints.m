function [points, normals] = ellipsePoints()
    % ELLIPSEPOINTS  64 points of x^2 / 4 + y^2 = 1, with their unit normals.
    t = 2 * pi * (0:63)' / 64;
    points = [2 * cos(t), sin(t)];
    normals = [cos(t), 2 * sin(t)] ./ hypot(cos(t), 2 * sin(t));
end
