function release = version()
    % VERSION  The release of the zerolocus library, such as '1.0.0'.
    release = zerolocus.internal.call('version');
end
