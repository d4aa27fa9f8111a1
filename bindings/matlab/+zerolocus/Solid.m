classdef Solid < zerolocus.internal.Object
    % SOLID  Oriented faces that bound one or more bodies, or an open shell.
    %   S = zerolocus.Solid.load(FILE) reads what zerolocus-import makes of a STEP, IGES or BREP file.
    %
    %   S = zerolocus.Solid(FACES, Name, Value) checks a cell of zerolocus.Face. It takes options:
    %     Tolerance     The widest gap between faces. By default only rounding is allowed for.
    %     MaxTolerance  If this is greater, the tolerance grows up to it as far as the gaps need.
    %     Open          True for an open shell, which has no inside and whose edges need not meet.
    %
    %   Properties:
    %     FaceCount, ImplicitFaceCount, IsClosed, Tolerance, Bounds
    %
    %   Methods:
    %     side, distance, intersectRays, section, measure, move, savePicture, save, toBytes,
    %     zerolocus.Solid.load, zerolocus.Solid.fromBytes
    %
    %   Example:
    %     sphere = zerolocus.Primitive('sphere', 'Origin', [0 0 0], 'Radius', 2);
    %     ball = zerolocus.Solid({zerolocus.Face(sphere)});
    %     side(ball, [3 0 0; 0 0 0])
    %
    %   See also zerolocus.Face.

    properties (Dependent, SetAccess = private)
        % The number of faces.
        FaceCount
        % How many of them lie on primitives, whether they were given or recognized as such.
        ImplicitFaceCount
        % Whether it has an inside, and is not an open shell.
        IsClosed
        % The modelling tolerance in use, which may be more than was asked for.
        Tolerance
        % A box that holds it, as [xmin xmax ymin ymax zmin zmax].
        Bounds
    end

    methods

        function obj = Solid(varargin)
            if nargin > 0 && isa(varargin{1}, 'zerolocus.Face') && ~isscalar(varargin{1})
                faces = varargin{1};
                varargin{1} = arrayfun(@(k) faces(k), 1:numel(faces), 'UniformOutput', false);
            end
            create(obj, 'solid_from_faces', varargin);
        end

        function signs = side(obj, varargin)
            % SIDE  Which side each point is on.
            %   S = side(SOLID, POINTS) is -1 inside, 1 outside, and 0 within Tolerance of a face.
            signs = zerolocus.internal.call('solid_sides', obj, varargin{:});
        end

        function varargout = distance(obj, varargin)
            % DISTANCE  The distance from each point to the faces, negative inside a closed solid.
            %   [D, FEET, FACES, PARAMETERS] = distance(SOLID, POINTS) also gives the nearest points,
            %   the index of each one's face, and its [u v] there.
            [varargout{1:max(nargout, 1)}] = zerolocus.internal.call('solid_distances', obj, varargin{:});
        end

        function hits = intersectRays(obj, varargin)
            % INTERSECTRAYS  Where origin + t * direction meets the faces.
            %   HITS = intersectRays(SOLID, ORIGINS, DIRECTIONS, Name, Value) is as for a
            %   zerolocus.Parametric. A hit's Patch is its face.
            hits = zerolocus.internal.call('solid_intersect_rays', obj, varargin{:});
        end

        function loops = section(obj, varargin)
            % SECTION  The loops in which a plane cuts it, as a zerolocus.Section.
            %   section(SOLID, POINT, NORMAL, Name, Value) takes a 'Tolerance' and a 'ChordTolerance'.
            %   The loops bound the material just behind the plane. Seen from where NORMAL points,
            %   outer ones run anticlockwise. The first of a vertex's Patches is its face.
            loops = zerolocus.Section(zerolocus.internal.call('solid_section', obj, varargin{:}));
        end

        function result = measure(obj, varargin)
            % MEASURE  The Area, Volume and Centroid, and the RelativeError of the integrals.
            %   An open shell has a Volume of 0, and the centroid of its area.
            result = zerolocus.internal.call('solid_measures', obj, varargin{:});
        end

        function solid = move(obj, varargin)
            % MOVE  The image under POINTS * Matrix' + Shift, for a rotation or reflection.
            %   move(SOLID, 'Matrix', M, 'Shift', S) takes either or both.
            solid = zerolocus.Solid(zerolocus.internal.call('solid_move', obj, varargin{:}));
        end

        function savePicture(obj, varargin)
            % SAVEPICTURE  Write an SVG picture, with no need of a figure.
            %   savePicture(SOLID, FILE, Name, Value) takes data 'Points', a 'Title', a 'View' of
            %   [azimuth elevation] in degrees, and 'Bounds', which show the inside if they cut it.
            zerolocus.internal.call('solid_picture', obj, varargin{:});
        end

        function save(obj, varargin)
            % SAVE  Write a solid file that loses no bit: save(SOLID, FILE).
            zerolocus.internal.call('solid_save', obj, varargin{:});
        end

        function bytes = toBytes(obj)
            % TOBYTES  The contents of that file, as uint8.
            bytes = zerolocus.internal.call('solid_to_bytes', obj);
        end

        function saved = saveobj(obj)
            saved = struct('Bytes', toBytes(obj));
        end

        function disp(obj)
            zerolocus.internal.describe(obj, @(one) zerolocus.internal.call('solid_size', one));
        end

        function value = get.FaceCount(obj)
            value = zerolocus.internal.field(obj, 'solid_size', 'FaceCount');
        end

        function value = get.ImplicitFaceCount(obj)
            value = zerolocus.internal.field(obj, 'solid_size', 'ImplicitFaceCount');
        end

        function value = get.IsClosed(obj)
            value = zerolocus.internal.field(obj, 'solid_size', 'IsClosed');
        end

        function value = get.Tolerance(obj)
            value = zerolocus.internal.field(obj, 'solid_size', 'Tolerance');
        end

        function value = get.Bounds(obj)
            value = zerolocus.internal.field(obj, 'solid_size', 'Bounds');
        end

    end

    methods (Static)

        function obj = load(varargin)
            % LOAD  Read a solid file, and check its faces again: zerolocus.Solid.load(FILE).
            obj = zerolocus.Solid(zerolocus.internal.call('solid_load', varargin{:}));
        end

        function obj = fromBytes(varargin)
            % FROMBYTES  Read the contents of such a file, as uint8 or text.
            obj = zerolocus.Solid(zerolocus.internal.call('solid_from_bytes', varargin{:}));
        end

        function obj = loadobj(saved)
            obj = zerolocus.Solid.fromBytes(saved.Bytes);
        end

    end
end
