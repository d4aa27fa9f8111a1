% Fits, implicitizes, takes a kernel and intersects.

t = 2 * pi * (0:63)' / 64;
ellipse = zerolocus.fit([2 * cos(t), sin(t)], 'Shape', 'convex', 'Degree', 2);
fprintf('fit %.9f\n', distance(ellipse, [3 0]));

folium = zerolocus.implicitize({'3*t/(1+t^3)', '3*t^2/(1+t^3)'}, 'Mode', 'exact');
fprintf('implicitize %d\n', folium.Degree);

fprintf('kernel %.9f %.9f %.9f\n', zerolocus.kernel([1 2 3; 4 5 6], 'Basis', 'echelon'));

saddle = zerolocus.Parametric('u', 'v', 'u*v', 'Domain', [0 1 0 1]);
hits = intersectRays(saddle, [0.5 0.25 2], [0 0 -1], 'Hits', 'first');
fprintf('intersect %.9f\n', hits.T);
