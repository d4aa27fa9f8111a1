function found = recognize(varargin)
    % RECOGNIZE  Name each patch of a parametric shape as a primitive, or as none.
    %   FOUND = zerolocus.recognize(SHAPE) gives a struct for each patch of a zerolocus.Parametric:
    %     Kind        The simplest that the whole patch is within the tolerance of, or 'none'.
    %     Primitive   The zerolocus.Primitive, or [].
    %     Error       No point of the patch is farther from it. NaN for 'none'.
    %     IsReversed  true if the patch's normal points into the primitive, as in a hole.
    %
    %   The 'Tolerance' is 1e-6 of each patch's diagonal by default. 'Threads' and 'Progress' are as
    %   in help zerolocus.
    %
    %   Example:
    %     found = zerolocus.recognize(zerolocus.Parametric('3*cos(t)', '3*sin(t)'));
    %     found.Primitive.Radius
    %
    %   See also zerolocus.Primitive, zerolocus.fitPrimitive.
    [made, patches] = zerolocus.internal.call('parametric_recognize', varargin{:});
    recognition = struct('Id', made.NewId);
    freer = onCleanup(@() zerolocus.internal.gateway('free', recognition));
    found = struct('Kind', patches.Kind, 'Primitive', [], 'Error', num2cell(patches.Error), ...
                   'IsReversed', num2cell(patches.IsReversed));
    for patch = find(~isnan(patches.Error))'
        made = zerolocus.internal.call('recognition_primitive', recognition, patch);
        found(patch).Primitive = zerolocus.Primitive(made);
    end
end
