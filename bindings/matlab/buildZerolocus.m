function buildZerolocus(varargin)
    % BUILDZEROLOCUS  Compile the MEX gateway of the zerolocus package, in MATLAB or GNU Octave.
    %   buildZerolocus builds in place, against the library that this folder was installed with,
    %   or the one that pkg-config finds, or else the one under /usr/local. It needs a C and a C++
    %   compiler. Afterwards, put this folder on the path.
    %
    %   buildZerolocus(Name, Value) takes options:
    %     Prefix   The top of the installed tree, or of an unpacked archive.
    %     Include  The folder of zerolocus.h, if that is not Prefix/include.
    %     Library  The folder of the library to link, if that is not Prefix/lib.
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

    prefix = char(options.Prefix);
    if isempty(prefix)
        prefix = enclosingTree(here);
    end
    include = locate(char(options.Include), prefix, 'include', 'zerolocus.h');
    library = locate(char(options.Library), prefix, 'lib', linkedFile());
    package = placePackage(here, char(options.Output));

    % Compiled elsewhere, since mkoctfile cannot write to a path with spaces.
    work = tempname();
    mkdir(work);
    cleaner = onCleanup(@() removeFolder(work));
    flags = {['-I' include]};
    if options.R2018a
        flags = [{'-R2018a'}, flags];
    end
    if isOctave()
        compileInOctave(here, flags, library, work);
    else
        compileInMatlab(here, flags, library, work);
    end

    internal = fullfile(package, '+internal');
    placeFile(fullfile(work, ['gateway.' mexext()]), internal);
    if ispc()
        % Windows has no run path, but looks in the folder of the MEX file.
        placeFile(findDll(library), internal);
    end
    rehash();
end

function answer = isOctave()
    answer = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end

function name = linkedFile()
    if ispc() && isOctave()
        name = 'libzerolocus.dll.a';
    elseif ispc()
        name = 'zerolocus.lib';
    elseif ismac()
        name = 'libzerolocus.dylib';
    else
        name = 'libzerolocus.so';
    end
end

function prefix = enclosingTree(here)
    % An installed tree has this folder as share/zerolocus/matlab.
    prefix = fileparts(fileparts(fileparts(here)));
    if ~isfile(fullfile(prefix, 'lib', linkedFile()))
        prefix = '';
    end
end

function compileInOctave(here, flags, library, work)
    inputs = [flags, {'-DZEROLOCUS_OCTAVE'}, sources(here, '*.c'), sources(here, '*.cpp'), ...
              {['-L' library], '-lzerolocus', '-o', fullfile(work, ['gateway.' mexext()])}];
    if ~ispc()
        inputs = [inputs, {['-Wl,-rpath,' library]}];
    end
    if mex(inputs{:}) ~= 0
        error('zerolocus:build', 'the gateway did not compile');
    end
end

function compileInMatlab(here, flags, library, work)
    % The C files go first, so that the last step is plainly C++ and links its run time.
    compiler = mex.getCompilerConfigurations('C', 'Selected');
    if ~isempty(compiler) && strcmp(compiler(1).Manufacturer, 'Microsoft')
        dialect = 'COMPFLAGS=$COMPFLAGS /utf-8';
    else
        dialect = 'CFLAGS=$CFLAGS -std=c99';
    end
    files = sources(here, '*.c');
    mex('-c', flags{:}, dialect, files{:}, '-outdir', work);

    inputs = [flags, sources(here, '*.cpp'), listFiles(work, '*.o*'), ...
              {['-L' library], '-lzerolocus'}];
    if ~ispc()
        inputs = [inputs, {['LDFLAGS=$LDFLAGS -Wl,-rpath,"' library '"']}];
    end
    mex(inputs{:}, '-outdir', work, '-output', 'gateway');
end

function dll = findDll(library)
    dll = fullfile(library, 'zerolocus.dll');
    if ~isfile(dll)
        dll = fullfile(library, '..', 'bin', 'zerolocus.dll');
    end
end

function placeFile(file, folder)
    % Writing over a library that some session has loaded would crash that session.
    [~, name, extension] = fileparts(file);
    placed = fullfile(folder, [name extension]);
    if isfile(placed)
        delete(placed);
    end
    copyfile(file, placed);
end

function folder = locate(folder, prefix, name, file)
    if isempty(folder) && isempty(prefix) && ~ispc()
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
        [~] = mkdir(fullfile(output, '@char'));
        copyfile(fullfile(here, '@char', '*.m'), fullfile(output, '@char'));
    end
end

function folder = absolute(folder)
    listing = dir(folder);
    folder = listing(1).folder;
end

function paths = sources(here, pattern)
    paths = listFiles(fullfile(here, 'src'), pattern);
end

function paths = listFiles(folder, pattern)
    listing = dir(fullfile(folder, pattern));
    names = {listing(~[listing.isdir]).name};
    paths = cellfun(@(name) fullfile(folder, name), names, 'UniformOutput', false);
end

function removeFolder(folder)
    cellfun(@delete, listFiles(folder, '*'));
    [~] = rmdir(folder);
end
