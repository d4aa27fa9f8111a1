function path = repositoryFile(varargin)
    % REPOSITORYFILE  A path from the top of the checkout.
    path = fullfile(fileparts(mfilename('fullpath')), '..', '..', '..', '..', varargin{:});
end
