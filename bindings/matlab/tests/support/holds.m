function answer = holds(text, part)
    % HOLDS  Whether a text has this part. Octave 7 has no contains.
    answer = isempty(part) || ~isempty(strfind(text, part));
end
