function model = ball(centre, radius)
    % BALL  The circle or sphere |point - centre|^2 - radius^2.
    n = numel(centre);
    model = zerolocus.Implicit([2 * eye(n); zeros(1, n)], [ones(1, n), -radius^2], 'Origin', centre);
end
