function buildZerolocus(varargin)
    % BUILDZEROLOCUS  Compile the MEX gateway of the zerolocus package, in MATLAB or GNU Octave.
    %   buildZerolocus builds in place, against the installed library that pkg-config finds, or
    %   else the one under /usr/local. Afterwards, put this folder on the path.
    %
    %   buildZerolocus(Name, Value) takes options:
    %     Prefix   The top of the installed tree, as given to make install.
    %     Include  The folder of zerolocus.h, if that is not Prefix/include.
    %     Library  The folder of libzerolocus.so, if that is not Prefix/lib.
    %     Output   Another folder in which to put the whole package, and then to put on the path.
    %     R2018a   true to compile with -R2018a. The results are the same.
    here = fileparts(mfilename('fullpath'));
    parser = inputParser();
    parser.FunctionName = 'buildZerolocus';
    parser.addParameter('Prefix', '');
    parser.addParameter('Include', '');
    parser.addParameter('Library', '');
    parser.addParameter('Output', here);
    parser.addParameter('R2018a', false);
    parser.parse(varargin{:});
    options = parser.Results;

    include = locate(char(options.Include), char(options.Prefix), 'include', 'zerolocus.h');
    library = locate(char(options.Library), char(options.Prefix), 'lib', 'libzerolocus.so');
    package = placePackage(here, char(options.Output));

    % Compiled elsewhere, since mkoctfile cannot write to a path with spaces.
    work = tempname();
    mkdir(work);
    cleaner = onCleanup(@() removeFolder(work));
    name = ['gateway.' mexext()];
    inputs = [{['-I' include]}, sources(here, '*.c'), {['-L' library], '-lzerolocus'}];
    if options.R2018a
        inputs = [{'-R2018a'}, inputs];
    end
    if ~exist('OCTAVE_VERSION', 'builtin')
        mex(inputs{:}, 'CFLAGS=$CFLAGS -std=c99', ['LDFLAGS=$LDFLAGS -Wl,-rpath,"' library '"'], ...
            '-outdir', work, '-output', 'gateway');
    else
        inputs = [inputs, sources(here, '*.cc'), {['-Wl,-rpath,' library], '-o', fullfile(work, name)}];
        if mex(inputs{:}) ~= 0
            error('zerolocus:build', 'the gateway did not compile');
        end
    end

    % Writing over a gateway that some session has loaded would crash that session.
    gateway = fullfile(package, '+internal', name);
    if isfile(gateway)
        delete(gateway);
    end
    movefile(fullfile(work, name), gateway);
    rehash();
end

function folder = locate(folder, prefix, name, file)
    if isempty(folder) && isempty(prefix)
        [status, text] = system(['pkg-config --variable=' name 'dir zerolocus 2>/dev/null']);
        if status == 0
            folder = strtrim(text);
        end
        prefix = '/usr/local';
    end
    if isempty(folder)
        folder = fullfile(prefix, name);
    end
    if isempty(dir(fullfile(folder, file)))
        error('zerolocus:build', 'there is no %s in %s; install the library, and pass its Prefix', ...
              file, folder);
    end
    folder = absolute(folder);
end

function package = placePackage(here, output)
    package = fullfile(output, '+zerolocus');
    if ~isfolder(fullfile(package, '+internal'))
        mkdir(fullfile(package, '+internal'));
    end
    package = absolute(package);
    source = absolute(fullfile(here, '+zerolocus'));
    if ~strcmp(package, source)
        copyfile(fullfile(source, '*.m'), package);
        copyfile(fullfile(source, '+internal', '*.m'), fullfile(package, '+internal'));
    end
end

function folder = absolute(folder)
    listing = dir(folder);
    folder = listing(1).folder;
end

function paths = sources(here, pattern)
    listing = dir(fullfile(here, 'src', pattern));
    paths = fullfile(here, 'src', {listing.name});
end

function removeFolder(folder)
    listing = dir(fullfile(folder, 'gateway*'));
    for k = 1:numel(listing)
        delete(fullfile(folder, listing(k).name));
    end
    [~] = rmdir(folder);
end
