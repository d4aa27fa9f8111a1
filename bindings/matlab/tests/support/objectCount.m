function count = objectCount()
    % OBJECTCOUNT  The number of objects in the gateway's registry.
    count = zerolocus.internal.call('object_count');
end
