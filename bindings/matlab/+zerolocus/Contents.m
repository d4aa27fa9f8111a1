% ZEROLOCUS  Implicit equations from points and parametric shapes.
%
% Making an equation
%   zerolocus.fit            - Fit a closed curve or surface to points, with a proven shape.
%   zerolocus.Accumulator    - Fit to more points than memory holds.
%   zerolocus.implicitize    - The equation of a parametric shape, a function or exact points.
%   zerolocus.Outline        - A closed plane curve from elliptic Fourier descriptors.
%   zerolocus.SymbolicEquation - The exact equation of formulas, with their constants kept.
%   zerolocus.fitPrimitive   - Fit a primitive to points, with its uncertainty.
%   zerolocus.recognize      - Name each patch of a shape as a primitive.
%
% Shapes
%   zerolocus.Implicit       - An equation, with queries, meshes and plots.
%   zerolocus.Parametric     - Formulas, Bezier patches and NURBS, with intersections.
%   zerolocus.Representation - Syzygies, and a matrix whose rank drops on a shape.
%   zerolocus.Primitive      - A plane, sphere, cylinder, cone or torus; a line, circle or ellipse.
%   zerolocus.Face           - A surface with trimming loops.
%   zerolocus.Solid          - A CAD part, with sides, distances, rays and sections.
%   zerolocus.Section        - Surface against surface, and self-intersections.
%   zerolocus.intersectBezierPairs - Intersect many pairs of Bezier curves.
%
% Matrices and files
%   zerolocus.kernel         - The rank and null space of a matrix, rounded or exact.
%   zerolocus.kernelVector   - One null vector, by iteration.
%   zerolocus.readPoints     - Read a point file.
%   zerolocus.parsePoints    - Read the contents of a point file.
%   zerolocus.version        - The release of the library.
%   zerolocus.backend        - The linear algebra that this build has.
%
% Points are the rows of an N-by-2 or N-by-3 array, and indices start at 1. A box is
% [xmin xmax ymin ymax] or [xmin xmax ymin ymax zmin zmax]. An option given as [] has its default.
%
% Every call that can take long has two more options:
%   Threads   The most threads to use: 1 by default, and 0 for one per core.
%   Progress  A function of the fraction done, which is NaN if unknown. If it returns true, the
%             call ends with the error zerolocus:cancelled.
