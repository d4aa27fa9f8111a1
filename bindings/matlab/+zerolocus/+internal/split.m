function parts = split(text, separators)
    % SPLIT  The pieces of a text between any of the separating characters, as a column of cells.
    parts = reshape(regexp(text, ['[^' separators ']+'], 'match'), [], 1);
end
