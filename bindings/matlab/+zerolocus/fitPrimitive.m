function [primitive, info] = fitPrimitive(varargin)
    % FITPRIMITIVE  Fit a plane, sphere, cylinder, cone or torus, or a line, circle or ellipse.
    %   P = zerolocus.fitPrimitive(POINTS) gives the zerolocus.Primitive with the least squared
    %   orthogonal distances from N-by-2 or N-by-3 points. It needs no guess.
    %
    %   P = zerolocus.fitPrimitive(POINTS, Name, Value) takes options, in the points' units.
    %     Kind       That of a zerolocus.Primitive, or 'auto' (default) for the simplest that the
    %                noise allows.
    %     Tolerance  The RMS distance to reach. With 'auto', the simplest kind that does is taken.
    %     Weights    One for each squared distance. A point of weight 0 is ignored.
    %     Normals    They only turn a plane or line outwards, and choose among shapes that tie.
    %     Loss       'squared' (default), 'huber', or 'cauchy' if there are outliers.
    %     LossScale  The distance at which a robust loss sets in; by default from the median.
    %     Threads, Progress  As in help zerolocus.
    %
    %   [P, INFO] = zerolocus.fitPrimitive(...) also gives a struct. Without it, its Warnings are
    %   raised as warnings.
    %     Deviations  The standard deviations of Origin, Axis, Radius, MinorRadius and Angle.
    %     Covariance  9-by-9, in that order, with 3 rows each for Origin and Axis.
    %     RmsDistance, MaxDistance, FormError  Of the points that are not among the Outliers.
    %     Outliers, Converged, Warnings
    %
    %   Example:
    %     t = (1:9)';
    %     [bore, info] = zerolocus.fitPrimitive([2 * cos(t), 2 * sin(t), mod(t, 3)], 'Kind', 'cylinder');
    %     [bore.Radius, info.Deviations.Radius]
    %
    %   See also zerolocus.Primitive, zerolocus.recognize, zerolocus.fit.
    [made, info] = zerolocus.internal.call('primitive_fit', varargin{:});
    primitive = zerolocus.Primitive(made);
    info.Deviations = zerolocus.internal.call('primitive_deviations', primitive);
    info.Warnings = zerolocus.internal.split(info.Warnings, '\n');
    if nargout < 2
        for k = 1:numel(info.Warnings)
            warning('zerolocus:fitPrimitive', '%s', info.Warnings{k});
        end
    end
end
