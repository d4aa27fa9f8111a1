function fields = summarize(model)
    % SUMMARIZE  What disp shows of an implicit model.
    report = model.Report;
    fields = zerolocus.internal.call('implicit_size', model);
    fields.IsExact = model.IsExact;
    fields.Shape = model.Shape;
    fields.Extent = model.Extent;
    fields.Method = report.Method;
    fields.RmsDistance = report.RmsDistance;
    fields.Warnings = strjoin(report.Warnings.', sprintf('\n%20s', ''));
end
