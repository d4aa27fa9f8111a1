/*
 * zerolocus: implicit equations from points and parametric shapes.
 * Generated from src/ffi by `make header`. Licence: MIT OR Apache-2.0.
 *
 * Conventions (docs/c-interface.md has them in full)
 *
 * - A fallible call returns ZL_OK or a ZL_ERROR_ status; zl_last_error gives the message.
 * - Arguments go receiver, inputs, outputs. On failure outputs are untouched, except that an
 *   out-handle becomes NULL and a short buffer still reports the size needed.
 * - The caller frees each handle it is given with that type's _free, which accepts NULL.
 *   A const handle may be used from many threads at once. No pointer to an input is kept.
 * - Points are interleaved doubles in the caller's units; a count counts points.
 * - The caller owns every buffer. A capacity counts elements of the buffer's own type.
 *   Where `needed` follows, it may be NULL, and a NULL buffer with capacity 0 asks for the size.
 * - Text is UTF-8 and ends in NUL, which its size includes.
 * - NULL options, or a NULL control, mean the defaults: one thread and no callback.
 * - A call does not depend on the floating-point environment, and leaves it as it was.
 *   Callbacks run in the caller's.
 * - Values are negative inside and positive outside, wherever there is an inside.
 */

#ifndef ZEROLOCUS_H
#define ZEROLOCUS_H

#include <stddef.h>
#include <stdint.h>

/**
 * Success.
 */
#define ZL_OK 0

/**
 * A required pointer is NULL.
 */
#define ZL_ERROR_NULL_POINTER 1

/**
 * An argument is out of range, or does not agree with another.
 */
#define ZL_ERROR_INVALID_ARGUMENT 2

/**
 * An input is NaN or infinite, or a result overflows.
 */
#define ZL_ERROR_NOT_FINITE 3

/**
 * The input does not determine an answer.
 */
#define ZL_ERROR_DEGENERATE 4

/**
 * An output buffer is too short.
 */
#define ZL_ERROR_BUFFER_TOO_SMALL 5

/**
 * A size is past a documented limit.
 */
#define ZL_ERROR_LIMIT_EXCEEDED 6

/**
 * The memory that the call needs is not available.
 */
#define ZL_ERROR_OUT_OF_MEMORY 7

/**
 * An iteration did not converge, or a tolerance cannot be met.
 */
#define ZL_ERROR_NOT_CONVERGED 8

/**
 * A promise cannot be proven.
 */
#define ZL_ERROR_NOT_CERTIFIED 9

/**
 * More than one answer fits the input.
 */
#define ZL_ERROR_AMBIGUOUS 10

/**
 * A formula or file is malformed.
 */
#define ZL_ERROR_PARSE 11

/**
 * A file cannot be read or written.
 */
#define ZL_ERROR_IO 12

/**
 * A file was written in a newer format.
 */
#define ZL_ERROR_NEWER_FORMAT 13

/**
 * The progress callback asked to stop.
 */
#define ZL_ERROR_CANCELLED 14

/**
 * This kind of object does not have what was asked for.
 */
#define ZL_ERROR_UNAVAILABLE 15

/**
 * A fault in the library. Handles stay valid.
 */
#define ZL_ERROR_INTERNAL 16

/**
 * A LAPACK that was linked in, by default OpenBLAS.
 */
#define ZL_BACKEND_LAPACK 0

/**
 * Routines in Rust, which need no other library.
 */
#define ZL_BACKEND_EMBEDDED 1

/**
 * The decimal mark is taken from the file, and a file that allows both is refused.
 */
#define ZL_DECIMAL_AUTO 0

/**
 * 1.5; a comma inside a number groups thousands.
 */
#define ZL_DECIMAL_POINT 1

/**
 * 1,5; a point inside a number groups thousands.
 */
#define ZL_DECIMAL_COMMA 2

/**
 * The coordinates of the model's frame, where the coefficients are well scaled.
 */
#define ZL_COORDINATES_LOCAL 0

/**
 * The caller's own coordinates, multiplied out. Far from the origin the terms cancel.
 */
#define ZL_COORDINATES_CALLER 1

/**
 * Text: the method's name.
 */
#define ZL_REPORT_METHOD 0

/**
 * Text: why the iteration stopped.
 */
#define ZL_REPORT_STOP_REASON 1

/**
 * Text: what to know before relying on the model, one warning to a line.
 */
#define ZL_REPORT_WARNINGS 2

/**
 * Number: 1 if the method met its own stopping test, else 0.
 */
#define ZL_REPORT_CONVERGED 3

/**
 * Number: the iterations taken.
 */
#define ZL_REPORT_ITERATIONS 4

/**
 * Number: the RMS distance from the input to the zero set.
 */
#define ZL_REPORT_RMS_DISTANCE 5

/**
 * Number: the largest such distance.
 */
#define ZL_REPORT_MAX_DISTANCE 6

/**
 * Number: the rank of the matrix whose kernel gave the equation.
 */
#define ZL_REPORT_RANK 7

/**
 * Number: the dimension of that kernel.
 */
#define ZL_REPORT_KERNEL_DIMENSION 8

/**
 * Number: the last singular value kept over the first one dropped.
 */
#define ZL_REPORT_GAP 9

/**
 * Number: the RMS distance the other way, from the zero set to the input.
 */
#define ZL_REPORT_RMS_REVERSE_DISTANCE 10

/**
 * Number: the largest such distance.
 */
#define ZL_REPORT_MAX_REVERSE_DISTANCE 11

/**
 * Number: the share of the zero set's length or area that no point supports, from 0 to 1.
 */
#define ZL_REPORT_UNSUPPORTED_SHARE 12

/**
 * Number: the points that a robust loss discounted as outliers.
 */
#define ZL_REPORT_OUTLIERS 13

/**
 * List: the least and greatest value of each parameter at which the distances were measured.
 */
#define ZL_REPORT_WINDOW 14

/**
 * Text: the names in the formulas that were taken as parameters, one to a line.
 */
#define ZL_REPORT_PARAMETERS 15

/**
 * List: the standard deviations of the centre of a fitted ellipse or ellipsoid.
 */
#define ZL_REPORT_CENTRE_SD 16

/**
 * List: the standard deviations of its semi-axes, in their order.
 */
#define ZL_REPORT_SEMI_AXES_SD 17

/**
 * Fractions and `^`, which MATLAB, SymPy's `sympify` and Singular all read.
 */
#define ZL_SYNTAX_PORTABLE 0

/**
 * Decimals and elementwise operators, for arrays and `fimplicit`.
 */
#define ZL_SYNTAX_MATLAB 1

/**
 * Decimals and `**`, for NumPy and SymPy.
 */
#define ZL_SYNTAX_PYTHON 2

/**
 * C99: `double name(double x, double y[, double z])`.
 */
#define ZL_LANGUAGE_C 0

/**
 * GLSL 3.30, in single precision: `float name(vec2 point)` or `float name(vec3 point)`.
 */
#define ZL_LANGUAGE_GLSL 1

/**
 * The determinant of the Bézout matrix, which is right at any number of harmonics.
 */
#define ZL_OUTLINE_DETERMINANT 0

/**
 * The matrix annihilation of Yalcin, Unel and Wolovich. Past a few harmonics it fails with
 * ZL_ERROR_AMBIGUOUS.
 */
#define ZL_OUTLINE_ANNIHILATION 1

/**
 * No promise. The degree may be odd.
 */
#define ZL_SHAPE_FREE 0

/**
 * Every ray from the focus crosses the zero set exactly once.
 */
#define ZL_SHAPE_STAR 1

/**
 * The same, with a function that is convex on every line through the focus.
 */
#define ZL_SHAPE_LINE_CONVEX 2

/**
 * Strictly convex. Degree 2 gives an ellipse or ellipsoid.
 */
#define ZL_SHAPE_CONVEX 3

/**
 * The zero set does not touch the surface of the enclosure, an ellipse or ellipsoid.
 */
#define ZL_SHAPE_SEPARATED 4

/**
 * The zero set lies inside the enclosure.
 */
#define ZL_SHAPE_BOUNDED 5

/**
 * The zero set lies inside the enclosure, and is one closed piece.
 */
#define ZL_SHAPE_CONNECTED 6

/**
 * Values near zero, and gradients near the unit normals.
 */
#define ZL_FIT_METHOD_GRADIENT_ONE 0

/**
 * The 3L method: the points, and two copies moved along the normals.
 */
#define ZL_FIT_METHOD_THREE_LEVEL 1

/**
 * Algebraic least squares. For free fits only.
 */
#define ZL_FIT_METHOD_ALGEBRAIC 2

/**
 * Taubin's method. For free fits only.
 */
#define ZL_FIT_METHOD_TAUBIN 3

/**
 * On distance; but none for a free fit or an accumulator, unless a loss or iterations are set.
 */
#define ZL_REFINEMENT_AUTO 0

/**
 * The linear cost alone.
 */
#define ZL_REFINEMENT_NONE 1

/**
 * On the value over the gradient's norm.
 */
#define ZL_REFINEMENT_SAMPSON 2

/**
 * On the true orthogonal distance.
 */
#define ZL_REFINEMENT_DISTANCE 3

/**
 * The squared distance.
 */
#define ZL_LOSS_SQUARED 0

/**
 * Linear in the distance beyond the scale.
 */
#define ZL_LOSS_HUBER 1

/**
 * Logarithmic beyond the scale, so that far outliers hardly count.
 */
#define ZL_LOSS_CAUCHY 2

/**
 * Exact where that is possible and no tolerance is set; otherwise numeric. A net that lies within
 * its rounding on a shape of lower degree gets that one. The default.
 */
#define ZL_IMPLICITIZE_AUTO 0

/**
 * Coprime integers of the least degree, proven to vanish on the shape.
 */
#define ZL_IMPLICITIZE_EXACT 1

/**
 * Doubles, of the least degree that meets the tolerance on samples.
 */
#define ZL_IMPLICITIZE_NUMERIC 2

/**
 * Entry (i, j) is at `i·leading_dimension + j`, as in C and NumPy.
 */
#define ZL_LAYOUT_ROW_MAJOR 0

/**
 * Entry (i, j) is at `i + j·leading_dimension`, as in Fortran, MATLAB and Eigen.
 */
#define ZL_LAYOUT_COLUMN_MAJOR 1

/**
 * Orthonormal vectors.
 */
#define ZL_BASIS_ORTHONORMAL 0

/**
 * The rows of the reduced row echelon form: each starts with a one where the others are zero.
 */
#define ZL_BASIS_ECHELON 1

/**
 * The echelon basis without rounding. A double means its shortest decimal spelling.
 */
#define ZL_BASIS_EXACT 2

/**
 * No basis: only the rank, its gap and the singular values.
 */
#define ZL_BASIS_NONE 3

/**
 * The exact basis, written like -0x1f. Long numbers are far quicker to write and read so.
 */
#define ZL_BASIS_HEXADECIMAL 4

/**
 * Inverse iteration on the QR factor. It usually needs one or two steps.
 */
#define ZL_ITERATION_INVERSE 0

/**
 * Gavriil's power method. Its steps grow with the square of the condition number.
 */
#define ZL_ITERATION_AKV 1

/**
 * The grading in which the surface has fewer coefficients.
 */
#define ZL_GRADING_AUTO 0

/**
 * One degree in u and one in v, as for a tensor patch.
 */
#define ZL_GRADING_TENSOR 1

/**
 * One total degree, as for a triangular patch or a curve.
 */
#define ZL_GRADING_TOTAL 2

/**
 * Rows stand for Bernstein polynomials over the intervals of zl_representation_variables, in the
 * order of control points. They are well conditioned.
 */
#define ZL_SYZYGY_BASIS_BERNSTEIN 0

/**
 * Rows stand for the powers u^i v^j of the variables, with i running slowest.
 */
#define ZL_SYZYGY_BASIS_POWER 1

/**
 * A line for each syzygy, with the coefficients that zl_representation_syzygies gives it.
 */
#define ZL_EXACT_LISTING_SYZYGIES 0

/**
 * The same for a curve's mu-basis. A syzygy of degree m has m+1 coefficients to a polynomial.
 */
#define ZL_EXACT_LISTING_MU_BASIS 1

/**
 * The matrix M, with formulas such as -y/3+1 as entries. Its rows go from the highest power down.
 */
#define ZL_EXACT_LISTING_MATRIX 2

/**
 * A flag of a preimage: it is in the shape's domain.
 */
#define ZL_PREIMAGE_IN_DOMAIN 1

/**
 * A flag of a preimage: it does not stand for a whole curve of parameters.
 */
#define ZL_PREIMAGE_ISOLATED 2

/**
 * Every hit of each ray.
 */
#define ZL_HITS_ALL 0

/**
 * Only the hit with the least t of each ray.
 */
#define ZL_HITS_FIRST 1

/**
 * They meet at an angle. For a point: the parameterization is regular there.
 */
#define ZL_HIT_CROSSING 0

/**
 * They share a direction, or touch at a corner, crease or cusp. For a point: the parameterization
 * is singular there.
 */
#define ZL_HIT_TANGENT 1

/**
 * They coincide along a stretch. For a point: a stretch of parameters maps to it, as at a pole.
 */
#define ZL_HIT_OVERLAP 2

/**
 * Where a hit is, or where an overlap begins.
 */
#define ZL_OVERLAP_START 0

/**
 * Where an overlap ends. For other hits it is the same as the start.
 */
#define ZL_OVERLAP_END 1

/**
 * The pieces are proven.
 */
#define ZL_TOPOLOGY_PROVEN 0

/**
 * Undecided: the zero set is singular, or so nearly that rounding could change the answer.
 */
#define ZL_TOPOLOGY_SINGULAR 1

/**
 * Undecided: the work limit was reached.
 */
#define ZL_TOPOLOGY_WORK_LIMIT 2

/**
 * No primitive. To a fit it means the simplest kind that the noise allows.
 */
#define ZL_PRIMITIVE_NONE 0

/**
 * A point and the normal, which points to the outside.
 */
#define ZL_PRIMITIVE_PLANE 1

/**
 * The centre and the radius.
 */
#define ZL_PRIMITIVE_SPHERE 2

/**
 * A point of the axis, its direction and the radius.
 */
#define ZL_PRIMITIVE_CYLINDER 3

/**
 * One nappe: the apex, the axis from the apex into the cone, and the half angle in radians.
 */
#define ZL_PRIMITIVE_CONE 4

/**
 * The centre, the axis, the radius of the centre line and that of the tube.
 */
#define ZL_PRIMITIVE_TORUS 5

/**
 * A point and the direction. In the plane, the inside is on its left.
 */
#define ZL_PRIMITIVE_LINE 6

/**
 * The centre and the radius; in space also the normal of its plane.
 */
#define ZL_PRIMITIVE_CIRCLE 7

/**
 * In the plane: the centre, the direction of the major axis and the two semi-axes.
 */
#define ZL_PRIMITIVE_ELLIPSE 8

/**
 * Of a torus that crosses itself, the part seen from outside. Any other primitive has only this.
 */
#define ZL_TORUS_SHEET_OUTER 0

/**
 * The part hidden within, like a lemon or a barrel.
 */
#define ZL_TORUS_SHEET_INNER 1

/**
 * Both. The inside is what lies between them.
 */
#define ZL_TORUS_SHEET_BOTH 2

/**
 * The surfaces pass through each other along the branch.
 */
#define ZL_BRANCH_CROSSING 0

/**
 * They touch along it. A touching point is a branch of one vertex.
 */
#define ZL_BRANCH_TANGENT 1

/**
 * They coincide in a region, and the branch is its outline.
 */
#define ZL_BRANCH_OVERLAP 2

/**
 * A summary of fixed size of any number of points, which yields the linear-cost fit of any shape.
 * Adding and merging change it, so no other thread may use it meanwhile.
 */
typedef struct zl_accumulator zl_accumulator;

/**
 * A plane or space curve as ordered polylines. Immutable.
 */
typedef struct zl_contours zl_contours;

/**
 * How a long call runs. A call that takes options gets its control from them; any other long
 * call takes one as its last input. Results do not depend on it.
 */
typedef struct zl_control zl_control;

/**
 * A part of a surface S(u, v), bounded by loops in the plane of its parameters. Immutable.
 *
 * Each loop is a model of plane curves in (u, v), in any order: see zl_parametric_join. The face
 * lies on their left, so the outer loop runs anticlockwise and holes clockwise. On a closed surface
 * a loop runs along both sides of the seam. dS/du x dS/dv points out of the solid, unless the
 * face is `reversed`.
 */
typedef struct zl_face zl_face;

/**
 * The choices of a fit. Lengths are in the caller's units.
 */
typedef struct zl_fit_options zl_fit_options;

/**
 * The answers to a batch of queries, sorted by query and then along the ray or curve.
 */
typedef struct zl_hits zl_hits;

/**
 * An implicit curve or surface. Immutable.
 */
typedef struct zl_implicit zl_implicit;

/**
 * Options of zl_implicitize, zl_implicitize_sampler and zl_implicitize_points.
 */
typedef struct zl_implicitize_options zl_implicitize_options;

/**
 * The rank of a matrix A, and a basis of the vectors v with A·v = 0. Immutable.
 */
typedef struct zl_kernel zl_kernel;

/**
 * A surface as triangles that share their vertices. Immutable.
 */
typedef struct zl_mesh zl_mesh;

/**
 * A closed plane curve given by elliptic Fourier descriptors, one row `a b c d` per harmonic:
 * `x = x0 + Σ a cos kt + b sin kt` and `y = y0 + Σ c cos kt + d sin kt`. Immutable.
 */
typedef struct zl_outline zl_outline;

/**
 * A parametric curve or surface, or a model made of several. A "patch" is what was given as one:
 * a set of formulas, a Bezier patch, a whole NURBS. A "span" is one rational piece: a NURBS has
 * one per knot span, any other patch just one. Both are numbered from 0 through the model.
 */
typedef struct zl_parametric zl_parametric;

/**
 * The points of a file, with their normals and weights if it has them. Immutable.
 */
typedef struct zl_points zl_points;

/**
 * A plane, sphere, cylinder, cone or torus, or a line, circle or ellipse. Immutable. It has 9
 * parameters in either dimension: x, y, z of its origin, those of its axis, the radius, the minor
 * radius and the angle.
 */
typedef struct zl_primitive zl_primitive;

/**
 * For each patch of a shape, the primitive on which it lies, or none. Immutable.
 */
typedef struct zl_recognition zl_recognition;

/**
 * A matrix M(x, y[, z]), linear in the point, whose rank drops on a rational curve or surface.
 * Each column is a syzygy: a line or plane that moves with the parameters and holds the shape.
 */
typedef struct zl_representation zl_representation;

/**
 * Options of a representation.
 */
typedef struct zl_representation_options zl_representation_options;

/**
 * The curves and points that two surfaces share. Immutable.
 */
typedef struct zl_section zl_section;

/**
 * Oriented faces that bound one or more bodies, or an open shell, prepared for queries. Immutable.
 */
typedef struct zl_solid zl_solid;

/**
 * The exact equation of formulas, with their symbolic and irrational constants kept as written.
 */
typedef struct zl_symbolic_equation zl_symbolic_equation;

/**
 * The pieces of a zero set in a box, or the places where they could not be told.
 */
typedef struct zl_topology zl_topology;

/**
 * Runs often during a long call, always on the calling thread. `fraction` is the part done, from
 * 0 to 1, or -1 where that is not known. Return 0 to go on, anything else to cancel. It must
 * return normally: no longjmp and no exception.
 */
typedef int32_t (*zl_progress_callback)(void *user_data, double fraction);

/**
 * Writes the coordinates of the point at `parameters` to `point`, and returns 0; anything else
 * cancels the call. A point that is not finite is passed over. It runs on the calling thread, and
 * must return normally: no longjmp and no exception.
 */
typedef int32_t (*zl_sample_callback)(void *user_data, const double *parameters, double *point);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The release of the library, such as "1.0.0". The text is static: do not free it.
 */
const char *zl_version(void);

/**
 * Copies the message of this thread's last failed call, and never changes it. 1024 bytes always
 * suffice. Unlike other calls, it fills a short buffer with as much as fits.
 */
int32_t zl_last_error(char *text, size_t capacity, size_t *needed);

/**
 * The back end for dense linear algebra that the library was built with, as a ZL_BACKEND_ constant.
 */
int32_t zl_backend(int32_t *backend);

/**
 * Makes a control with one thread and no callback. Free it with zl_control_free.
 */
int32_t zl_control_new(zl_control **control);

/**
 * Frees a control. Options that were given it keep their own copy.
 */
void zl_control_free(zl_control *control);

/**
 * Allows up to `threads` threads (at most 64), the calling one included; 0 means one per core.
 */
int32_t zl_control_set_threads(zl_control *control, size_t threads);

/**
 * Sets the progress callback, or removes it if `callback` is NULL. `user_data` is passed to it,
 * and must stay valid while this control, or options that were given it, are in use.
 */
int32_t zl_control_set_progress(zl_control *control,
                                zl_progress_callback callback,
                                void *user_data);

/**
 * Reads a CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY or LAS file. Free the result with
 * zl_points_free.
 *
 * NULL, ZL_DECIMAL_AUTO and 0 suit any file that is not ambiguous. Otherwise `columns` lists
 * those to read by name or by number from 1, such as "x,y" or "2,3,4" or "east,north,weight=5";
 * `decimal` is a ZL_DECIMAL_ constant; and `skip_lines` lines are passed over at the top.
 */
int32_t zl_points_load(const char *path,
                       const char *columns,
                       int32_t decimal,
                       size_t skip_lines,
                       const zl_control *control,
                       zl_points **points);

/**
 * Like zl_points_load, with two more options.
 *
 * If `skip_invalid` is not 0, a point with a coordinate or weight that is NaN, infinite or missing
 * is skipped and counted. If `face_samples` is not 0, that many points are spread over a mesh's
 * faces by area, each with its face's normal, and stand in for the vertices.
 */
int32_t zl_points_load_with(const char *path,
                            const char *columns,
                            int32_t decimal,
                            size_t skip_lines,
                            int32_t skip_invalid,
                            size_t face_samples,
                            const zl_control *control,
                            zl_points **points);

/**
 * Like zl_points_load, from the `size` bytes of a file.
 */
int32_t zl_points_from_buffer(const uint8_t *bytes,
                              size_t size,
                              const char *columns,
                              int32_t decimal,
                              size_t skip_lines,
                              const zl_control *control,
                              zl_points **points);

/**
 * Like zl_points_load_with, from the `size` bytes of a file.
 */
int32_t zl_points_from_buffer_with(const uint8_t *bytes,
                                   size_t size,
                                   const char *columns,
                                   int32_t decimal,
                                   size_t skip_lines,
                                   int32_t skip_invalid,
                                   size_t face_samples,
                                   const zl_control *control,
                                   zl_points **points);

/**
 * Frees the points of a file.
 */
void zl_points_free(zl_points *points);

/**
 * The number of points, their dimension, and whether there are normals and weights. Any output
 * may be NULL.
 */
int32_t zl_points_size(const zl_points *points,
                       size_t *count,
                       size_t *dimension,
                       int32_t *has_normals,
                       int32_t *has_weights);

/**
 * Copies the coordinates and the normals (count × dimension each) and the weights (count). Any
 * output may be NULL. Asking for what the file does not have is ZL_ERROR_UNAVAILABLE.
 */
int32_t zl_points_values(const zl_points *points,
                         double *coordinates,
                         size_t coordinates_capacity,
                         double *normals,
                         size_t normals_capacity,
                         double *weights,
                         size_t weights_capacity);

/**
 * The number of invalid points that were skipped, and the number of faces if the points are the
 * vertices of a mesh. Either output may be NULL.
 */
int32_t zl_points_report(const zl_points *points, size_t *skipped, size_t *unsampled_faces);

/**
 * What was assumed or passed over, such as titles and columns, one note to a line. Empty for a
 * clean file.
 */
int32_t zl_points_notes(const zl_points *points, char *text, size_t capacity, size_t *needed);

/**
 * Makes a model from `count` terms, each with `dimension` powers in `exponents`. The polynomial
 * is in the local coordinates `matrix · (point − origin)`; a NULL `origin` is zero, and a NULL
 * `matrix` the identity. Free the model with zl_implicit_free.
 */
int32_t zl_implicit_from_coefficients(const size_t *exponents,
                                      const double *coefficients,
                                      size_t count,
                                      size_t dimension,
                                      const double *origin,
                                      const double *matrix,
                                      zl_implicit **model);

/**
 * Reads a model file. Free the model with zl_implicit_free.
 */
int32_t zl_implicit_load(const char *path, zl_implicit **model);

/**
 * Reads the `size` bytes of a model file. Free the model with zl_implicit_free.
 */
int32_t zl_implicit_from_buffer(const uint8_t *bytes, size_t size, zl_implicit **model);

/**
 * Frees a model.
 */
void zl_implicit_free(zl_implicit *model);

/**
 * Writes a model file. On failure, what was at `path` is still there.
 */
int32_t zl_implicit_save(const zl_implicit *model, const char *path);

/**
 * Copies the bytes of a model file: JSON, with no final NUL.
 */
int32_t zl_implicit_to_buffer(const zl_implicit *model,
                              uint8_t *buffer,
                              size_t capacity,
                              size_t *needed);

/**
 * Makes the image of the shape under `point ↦ matrix · point + shift`, for any `dimension` ×
 * `dimension` matrix that can be inverted. A NULL `matrix` is the identity, and a NULL `shift`
 * zero. A certificate stays valid, and an exact equation exact. Free `moved` with zl_implicit_free.
 */
int32_t zl_implicit_transform(const zl_implicit *model,
                              const double *matrix,
                              const double *shift,
                              const zl_control *control,
                              zl_implicit **moved);

/**
 * Gives 2 for a plane curve, and 3 for a surface or space curve.
 */
int32_t zl_implicit_dimension(const zl_implicit *model, size_t *dimension);

/**
 * Gives the total degree; the highest one if there are several equations.
 */
int32_t zl_implicit_degree(const zl_implicit *model, size_t *degree);

/**
 * Gives the number of equations: 1, except for a space curve.
 */
int32_t zl_implicit_equation_count(const zl_implicit *model, size_t *count);

/**
 * Makes a model of one of the equations. Free `equation` with zl_implicit_free.
 */
int32_t zl_implicit_equation(const zl_implicit *model, size_t index, zl_implicit **equation);

/**
 * Copies the frame of the local coordinates `matrix · (point − origin)`: `dimension` numbers and
 * `dimension` × `dimension` numbers. Either output may be NULL.
 */
int32_t zl_implicit_frame(const zl_implicit *model,
                          double *origin,
                          size_t origin_capacity,
                          double *matrix,
                          size_t matrix_capacity);

/**
 * Copies the box round the input that the model was made from: its lower corner, then its upper
 * one. ZL_ERROR_UNAVAILABLE if there was none.
 */
int32_t zl_implicit_extent(const zl_implicit *model, double *corners, size_t capacity);

/**
 * Copies every term up to the model's degree, in the ZL_COORDINATES_ asked for and in graded
 * order: 1, x, y, z, x², xy, xz, y², yz, z² and so on. `exponents` takes `dimension` powers per
 * term, and `term_count` the number of terms. Each output may be NULL. A Fourier model is expanded
 * only if `coefficients` is not NULL, and only once.
 */
int32_t zl_implicit_coefficients(const zl_implicit *model,
                                 int32_t coordinates,
                                 const zl_control *control,
                                 size_t *exponents,
                                 size_t exponents_capacity,
                                 double *coefficients,
                                 size_t coefficients_capacity,
                                 size_t *term_count);

/**
 * Copies the exponents of the exact equation's nonzero terms, `dimension` powers each.
 * ZL_ERROR_UNAVAILABLE if the model has no exact equation.
 */
int32_t zl_implicit_exact_exponents(const zl_implicit *model,
                                    size_t *exponents,
                                    size_t capacity,
                                    size_t *needed);

/**
 * Copies the coefficients of those terms: coprime integers for the caller's coordinates, in
 * decimal digits, separated by single spaces.
 */
int32_t zl_implicit_exact_coefficients(const zl_implicit *model,
                                       char *text,
                                       size_t capacity,
                                       size_t *needed);

/**
 * Gives the value at each of `count` points, on one thread. A value too large for a double is an
 * infinity of its sign.
 */
int32_t zl_implicit_evaluate(const zl_implicit *model,
                             const double *points,
                             size_t count,
                             double *values,
                             size_t capacity);

/**
 * Gives, for each of `count` points, the value, the gradient (`dimension` numbers) and the Hessian
 * (`dimension` × `dimension`). Each output may be NULL, and is then not computed.
 */
int32_t zl_implicit_derivatives(const zl_implicit *model,
                                const double *points,
                                size_t count,
                                const zl_control *control,
                                double *values,
                                size_t values_capacity,
                                double *gradients,
                                size_t gradients_capacity,
                                double *hessians,
                                size_t hessians_capacity);

/**
 * Gives the outward unit normal (`dimension` numbers) of the level set through each of `count`
 * points. It is zero where the gradient is.
 */
int32_t zl_implicit_normals(const zl_implicit *model,
                            const double *points,
                            size_t count,
                            const zl_control *control,
                            double *normals,
                            size_t capacity);

/**
 * Gives, for each of `count` points, -1 inside, 1 outside, or 0 on the zero set or too near it to
 * tell. A nonzero answer is proven.
 */
int32_t zl_implicit_sides(const zl_implicit *model,
                          const double *points,
                          size_t count,
                          const zl_control *control,
                          int32_t *sides,
                          size_t capacity);

/**
 * Gives a ZL_REPORT_ number. ZL_ERROR_UNAVAILABLE if the model's method does not produce it.
 */
int32_t zl_implicit_report_number(const zl_implicit *model, int32_t field, double *value);

/**
 * Copies a ZL_REPORT_ text, which is empty if there is nothing to say.
 */
int32_t zl_implicit_report_text(const zl_implicit *model,
                                int32_t field,
                                char *text,
                                size_t capacity,
                                size_t *needed);

/**
 * Copies a ZL_REPORT_ list of numbers, which is empty if the model's method does not produce it.
 */
int32_t zl_implicit_report_list(const zl_implicit *model,
                                int32_t field,
                                double *values,
                                size_t capacity,
                                size_t *needed);

/**
 * Copies the monomials that interpolation was allowed to use, `dimension` powers each. A model
 * made another way has none.
 */
int32_t zl_implicit_support(const zl_implicit *model,
                            size_t *exponents,
                            size_t capacity,
                            size_t *needed);

/**
 * Copies the function as a formula in x, y and z, in a ZL_SYNTAX_, with one line per equation.
 * With ZL_COORDINATES_LOCAL, each local coordinate is written out in place of its variable.
 * A model with an exact equation gives that in the portable syntax, and with
 * ZL_COORDINATES_CALLER in any syntax.
 */
int32_t zl_implicit_formula(const zl_implicit *model,
                            int32_t syntax,
                            int32_t coordinates,
                            const zl_control *control,
                            char *text,
                            size_t capacity,
                            size_t *needed);

/**
 * Copies the source code, in a ZL_LANGUAGE_, of a function called `name` that returns the value.
 */
int32_t zl_implicit_source_code(const zl_implicit *model,
                                int32_t language,
                                const char *name,
                                const zl_control *control,
                                char *text,
                                size_t capacity,
                                size_t *needed);

/**
 * Makes the first `harmonics` harmonics (at most 128) of the closed polygon through `count` plane
 * points, as pyefd does. Free the outline with zl_outline_free.
 */
int32_t zl_outline_from_points(const double *points,
                               size_t count,
                               size_t harmonics,
                               const zl_control *control,
                               zl_outline **outline);

/**
 * Makes the outline with the fewest harmonics that passes within the distance `tolerance` of the
 * closed polygon through `count` plane points. Free it with zl_outline_free.
 */
int32_t zl_outline_from_tolerance(const double *points,
                                  size_t count,
                                  double tolerance,
                                  const zl_control *control,
                                  zl_outline **outline);

/**
 * Makes an outline from `harmonics` × 4 descriptors and a `centre` of 2 numbers, where NULL means
 * the origin. Free it with zl_outline_free.
 */
int32_t zl_outline_from_descriptors(const double *descriptors,
                                    size_t harmonics,
                                    const double *centre,
                                    zl_outline **outline);

/**
 * Frees an outline.
 */
void zl_outline_free(zl_outline *outline);

/**
 * Gives the number of harmonics.
 */
int32_t zl_outline_harmonics(const zl_outline *outline, size_t *harmonics);

/**
 * Copies the `harmonics` × 4 descriptors and the 2 numbers of the centre. Either may be NULL.
 */
int32_t zl_outline_descriptors(const zl_outline *outline,
                               double *descriptors,
                               size_t descriptors_capacity,
                               double *centre,
                               size_t centre_capacity);

/**
 * Gives the point (2 numbers) at each of `count` parameters. The period is 2π.
 */
int32_t zl_outline_evaluate(const zl_outline *outline,
                            const double *parameters,
                            size_t count,
                            const zl_control *control,
                            double *points,
                            size_t capacity);

/**
 * Makes the implicit curve of an outline by a ZL_OUTLINE_ method. It is negative inside, by the
 * even-odd rule. Free the model with zl_implicit_free.
 */
int32_t zl_outline_implicitize(const zl_outline *outline,
                               int32_t method,
                               const zl_control *control,
                               zl_implicit **model);

/**
 * Makes the outline of a determinant-form model, traced once; ZL_ERROR_UNAVAILABLE for any other
 * model. Free it with zl_outline_free.
 */
int32_t zl_implicit_outline(const zl_implicit *model, zl_outline **outline);

/**
 * Fits a curve or surface to `count` × `dimension` coordinates. `normals` has the same shape and
 * points outwards; if it is NULL, normals are estimated. Unless the shape is ZL_SHAPE_FREE, the
 * model's promise has been proven. Free the model with zl_implicit_free.
 */
int32_t zl_fit(const double *points,
               const double *normals,
               size_t count,
               size_t dimension,
               const zl_fit_options *options,
               zl_implicit **model);

/**
 * Like zl_fit, with `count` weights for the squared distances, or NULL for equal ones. A point of
 * weight zero is ignored.
 */
int32_t zl_fit_weighted(const double *points,
                        const double *normals,
                        const double *weights,
                        size_t count,
                        size_t dimension,
                        const zl_fit_options *options,
                        zl_implicit **model);

/**
 * Makes the default options: a connected fit of degree 8, refined on distance. Free them with
 * zl_fit_options_free.
 */
int32_t zl_fit_options_new(zl_fit_options **options);

/**
 * Frees options.
 */
void zl_fit_options_free(zl_fit_options *options);

/**
 * Sets the promise, a ZL_SHAPE_ constant.
 */
int32_t zl_fit_options_set_shape(zl_fit_options *options, int32_t shape);

/**
 * Sets the degree: even unless the shape is free, and at most 20 in the plane and 12 in space (10
 * if convex). With a tolerance, it is the highest degree to try.
 */
int32_t zl_fit_options_set_degree(zl_fit_options *options, size_t degree);

/**
 * Asks for the lowest degree whose RMS distance is at most `tolerance`; 0 takes that back. If
 * no degree reaches it, the fit fails with ZL_ERROR_NOT_CONVERGED.
 */
int32_t zl_fit_options_set_tolerance(zl_fit_options *options, double tolerance);

/**
 * Asks for the lowest degree whose largest distance, from the points to the fit and from the fit to
 * the points, is at most `within`; 0 takes that back. A piecewise fit is refined until it is. If
 * that cannot be reached, the fit fails with ZL_ERROR_NOT_CONVERGED.
 */
int32_t zl_fit_options_set_within(zl_fit_options *options, double within);

/**
 * Asks, if `contain` is not 0, that every point be proven inside, in as small a volume as can be
 * found. With ZL_SHAPE_CONVEX the whole hull of the points is then inside.
 */
int32_t zl_fit_options_set_contain(zl_fit_options *options, int32_t contain);

/**
 * Asks, if `piecewise` is not 0, for a piecewise polynomial on an adaptive grid. It takes only the
 * options within, one_piece, ordered, loss and control.
 */
int32_t zl_fit_options_set_piecewise(zl_fit_options *options, int32_t piecewise);

/**
 * Asks, if `one_piece` is not 0, that a piecewise fit be one piece. A connected fit always is.
 */
int32_t zl_fit_options_set_one_piece(zl_fit_options *options, int32_t one_piece);

/**
 * Says, if `ordered` is not 0, that the points walk round a closed plane outline, either way.
 */
int32_t zl_fit_options_set_ordered(zl_fit_options *options, int32_t ordered);

/**
 * Sets the linear cost that gives the start, a ZL_FIT_METHOD_ constant.
 */
int32_t zl_fit_options_set_method(zl_fit_options *options, int32_t method);

/**
 * Adds this multiple, from 0 to 1, of the squared local coefficients to the mean linear cost.
 */
int32_t zl_fit_options_set_ridge(zl_fit_options *options, double ridge);

/**
 * Sets what is minimized after the start, a ZL_REFINEMENT_ constant.
 */
int32_t zl_fit_options_set_refinement(zl_fit_options *options, int32_t refinement);

/**
 * Refines until convergence, or for this many steps (at most 10000). With 0, the default,
 * refinement stops as soon as steps gain little.
 */
int32_t zl_fit_options_set_iterations(zl_fit_options *options, size_t iterations);

/**
 * Sets how a distance counts, a ZL_LOSS_ constant. A robust loss sets in at the distance `scale`;
 * with 0 that follows the median distance.
 */
int32_t zl_fit_options_set_loss(zl_fit_options *options, int32_t loss, double scale);

/**
 * Copies the `dimension` coordinates of the focus of a star, line-convex or convex fit. With NULL,
 * the default, it is optimized. Either way it becomes the origin of the model's frame.
 */
int32_t zl_fit_options_set_focus(zl_fit_options *options, const double *focus, size_t dimension);

/**
 * Copies the ellipse or ellipsoid of a separated, bounded or connected fit. `centre` and
 * `semi_axes` have `dimension` numbers each. `directions` has a row along each semi-axis, or is
 * NULL for the coordinate axes. With a NULL `centre`, the default, it is put round the data.
 */
int32_t zl_fit_options_set_enclosure(zl_fit_options *options,
                                     const double *centre,
                                     const double *semi_axes,
                                     const double *directions,
                                     size_t dimension);

/**
 * Copies a control, or restores the default if it is NULL.
 */
int32_t zl_fit_options_set_control(zl_fit_options *options, const zl_control *control);

/**
 * Proves the model's promise from its stored coefficients in exact arithmetic, and gives the
 * ZL_SHAPE_ constant of what was proven; `shape` may be NULL. A false promise, or a model with no
 * certificate, is ZL_ERROR_NOT_CERTIFIED.
 */
int32_t zl_implicit_verify(const zl_implicit *model, const zl_control *control, int32_t *shape);

/**
 * The shape that the model's certificate claims, unproven, and its number of sums of squares.
 * With no certificate they are ZL_SHAPE_FREE and 0. Either output may be NULL.
 */
int32_t zl_implicit_certificate(const zl_implicit *model, int32_t *shape, size_t *square_count);

/**
 * One sum of squares mᵀ·G·m of the certificate, in local coordinates. That of index 1 is
 * multiplied by ‖x‖² − 1. `exponents` gets the `order` monomials m with `width` powers each: those
 * of the coordinates and then, for a convex fit, those of a direction. `gram` gets G, `order` ×
 * `order`. Any output may be NULL.
 */
int32_t zl_implicit_certificate_square(const zl_implicit *model,
                                       size_t index,
                                       size_t *order,
                                       size_t *width,
                                       size_t *exponents,
                                       size_t exponents_capacity,
                                       double *gram,
                                       size_t gram_capacity);

/**
 * The ellipse or ellipsoid that a model of degree 2 is; ZL_ERROR_UNAVAILABLE if it is none.
 * `centre` and `semi_axes`, longest first, get one number for each dimension. `directions` gets a
 * unit row along each semi-axis. Any output may be NULL.
 */
int32_t zl_implicit_ellipsoid(const zl_implicit *model,
                              double *centre,
                              size_t centre_capacity,
                              double *semi_axes,
                              size_t semi_axes_capacity,
                              double *directions,
                              size_t directions_capacity);

/**
 * The ellipse or ellipsoid in the promise of a separated, bounded or connected fit, with outputs
 * as for zl_implicit_ellipsoid; ZL_ERROR_UNAVAILABLE for any other model. Any output may be NULL.
 */
int32_t zl_implicit_enclosure(const zl_implicit *model,
                              double *centre,
                              size_t centre_capacity,
                              double *semi_axes,
                              size_t semi_axes_capacity,
                              double *directions,
                              size_t directions_capacity);

/**
 * Makes an empty accumulator for fits of up to this degree. Free it with zl_accumulator_free.
 */
int32_t zl_accumulator_new(size_t dimension, size_t degree, zl_accumulator **accumulator);

/**
 * Reads a saved accumulator. Free it with zl_accumulator_free.
 */
int32_t zl_accumulator_load(const char *path, zl_accumulator **accumulator);

/**
 * Reads the `size` bytes of a saved accumulator. Free it with zl_accumulator_free.
 */
int32_t zl_accumulator_from_buffer(const uint8_t *bytes, size_t size, zl_accumulator **accumulator);

/**
 * Frees an accumulator.
 */
void zl_accumulator_free(zl_accumulator *accumulator);

/**
 * Writes an accumulator's file. On failure, what was at `path` is still there.
 */
int32_t zl_accumulator_save(const zl_accumulator *accumulator, const char *path);

/**
 * Copies the bytes of an accumulator's file: under 3 MB of JSON, with no final NUL.
 */
int32_t zl_accumulator_to_buffer(const zl_accumulator *accumulator,
                                 uint8_t *buffer,
                                 size_t capacity,
                                 size_t *needed);

/**
 * Its dimension, the highest degree that it can fit, and the number of points of nonzero weight
 * that were added. Any output may be NULL.
 */
int32_t zl_accumulator_size(const zl_accumulator *accumulator,
                            size_t *dimension,
                            size_t *degree,
                            uint64_t *count);

/**
 * Adds `count` points of the accumulator's dimension. `normals` and `weights` are as for
 * zl_fit_weighted, and may be NULL. On failure nothing is added.
 */
int32_t zl_accumulator_add(zl_accumulator *accumulator,
                           const double *points,
                           const double *normals,
                           const double *weights,
                           size_t count,
                           const zl_control *control);

/**
 * Adds the points of `other`, which must have the same dimension and degree, and stays the caller's.
 */
int32_t zl_accumulator_merge(zl_accumulator *accumulator,
                             const zl_accumulator *other);

/**
 * Fits the points so far, at the accumulator's degree unless the options give a lower one. By
 * default it minimizes the linear cost; refinement, if asked for, sees only a sample of the
 * points. Free the model with zl_implicit_free.
 */
int32_t zl_accumulator_fit(const zl_accumulator *accumulator,
                           const zl_fit_options *options,
                           zl_implicit **model);

/**
 * Makes a shape from formulas as people write them: one per coordinate, with semicolons or
 * commas between, such as "x = 2t; y = Sin[t]". `parameters` names the parameters in order,
 * as in "p,q"; NULL means those of s, t, u, v, theta and phi that occur. `constants` gives every
 * other name a value, as in "a=2, b=sqrt(3)", or is NULL. What can be read two ways, such as 1/2t,
 * gives ZL_ERROR_PARSE with both readings. Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_parse(const char *formulas,
                            const char *parameters,
                            const char *constants,
                            zl_parametric **shape);

/**
 * Makes a curve from formulas in t, or a surface from formulas in u and v. `z` is NULL for a plane
 * curve. The formulas are those of zl_parametric_parse, except that every product needs its *.
 * The domain is one period of an angle, and the whole line of any other parameter.
 * Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_from_formulas(const char *x,
                                    const char *y,
                                    const char *z,
                                    zl_parametric **shape);

/**
 * Makes a shape from power coefficients. `degrees` has `parameter_count` entries: {p} for a curve,
 * {p, q} for a surface. Each polynomial has `count` = p+1 or (p+1)(q+1) coefficients, that of t^i
 * at i and that of u^i v^j at i(q+1)+j. `numerators` holds `dimension` polynomials: x, y, then z.
 * `denominator` holds one, or is NULL for 1. Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_from_coefficients(const double *numerators,
                                        const double *denominator,
                                        size_t count,
                                        size_t dimension,
                                        const size_t *degrees,
                                        size_t parameter_count,
                                        zl_parametric **shape);

/**
 * Makes a Bezier curve (`degrees` = {p}) or tensor patch ({p, q}) over parameters from 0 to 1.
 * Control point (i, j) is at i(q+1)+j, and is not multiplied by its weight. `weights` has `count`
 * entries, or is NULL. Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_from_bezier(const double *points,
                                  const double *weights,
                                  size_t count,
                                  size_t dimension,
                                  const size_t *degrees,
                                  size_t parameter_count,
                                  zl_parametric **shape);

/**
 * Makes a triangular Bezier patch of degree d over u, v >= 0, u + v <= 1, from `count` =
 * (d+1)(d+2)/2 points in space. That of u^i v^j (1-u-v)^(d-i-j) is listed with i from 0 to d and,
 * for each, j from 0 to d-i. `weights` has `count` entries, or is NULL.
 * Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_from_triangle(const double *points,
                                    const double *weights,
                                    size_t count,
                                    size_t degree,
                                    zl_parametric **shape);

/**
 * Makes a NURBS curve or surface. `degrees` and `knot_counts` have `parameter_count` entries, and
 * `knots` holds the knots of u and then those of v. Along a parameter of degree p, n control
 * points take n+p+1 knots, clamped or not. Control points are listed along v first, and are not
 * multiplied by their weights. `weights` has `count` entries, or is NULL.
 * Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_from_nurbs(const double *points,
                                 const double *weights,
                                 size_t count,
                                 size_t dimension,
                                 const double *knots,
                                 const size_t *knot_counts,
                                 const size_t *degrees,
                                 size_t parameter_count,
                                 zl_parametric **shape);

/**
 * Makes the curve of a Fourier outline, over 0 <= t <= 2 pi. It keeps no reference to `outline`.
 * Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_from_outline(const zl_outline *outline, zl_parametric **shape);

/**
 * Makes one model with the patches of `count` shapes, in order: all plane curves, all space curves
 * or all surfaces. The parts may be freed afterwards. Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_join(const zl_parametric *const *parts, size_t count, zl_parametric **shape);

/**
 * Reads Bezier patches in BPT form, or NURBS in JSON, also geomdl's.
 * Free the shape with zl_parametric_free.
 */
int32_t zl_parametric_load(const char *path, zl_parametric **shape);

/**
 * Like zl_parametric_load, from the `size` bytes of a file.
 */
int32_t zl_parametric_from_buffer(const uint8_t *bytes, size_t size, zl_parametric **shape);

/**
 * Makes a copy of formulas, coefficients or an outline over another domain: the least and then the
 * greatest value of each of `parameter_count` parameters. Unless the parameter is an angle, either
 * may be infinite. Free the copy with zl_parametric_free.
 */
int32_t zl_parametric_with_domain(const zl_parametric *source,
                                  const double *domain,
                                  size_t parameter_count,
                                  zl_parametric **shape);

/**
 * Makes a shape of span `index` alone, with the same parameters and nothing rounded. The spans of
 * a NURBS surface are numbered along v first. Free it with zl_parametric_free.
 */
int32_t zl_parametric_span(const zl_parametric *source, size_t index, zl_parametric **shape);

/**
 * Frees a shape. What was made from it stays valid.
 */
void zl_parametric_free(zl_parametric *shape);

/**
 * Describes a shape; any output may be NULL. `parameter_count` is 1 for curves and 2 for surfaces.
 * `is_rational` is 1 if every span is rational with rational coefficients.
 */
int32_t zl_parametric_size(const zl_parametric *shape,
                           size_t *dimension,
                           size_t *parameter_count,
                           size_t *patch_count,
                           size_t *span_count,
                           int32_t *is_rational);

/**
 * Writes the least and then the greatest value of each parameter of a patch: 2 or 4 numbers, which
 * may be infinite. A triangle is the half of its square where u + v <= 1.
 */
int32_t zl_parametric_domain(const zl_parametric *shape,
                             size_t patch,
                             double *domain,
                             size_t capacity);

/**
 * Evaluates a patch at `count` parameters t, or pairs (u, v), and writes `count` interleaved
 * points. Past its domain a patch is continued by the formula of its nearest span. A pole gives
 * ZL_ERROR_NOT_FINITE.
 */
int32_t zl_parametric_evaluate(const zl_parametric *shape,
                               size_t patch,
                               const double *parameters,
                               size_t count,
                               const zl_control *control,
                               double *points,
                               size_t capacity);

/**
 * Makes options with the defaults. Free them with zl_implicitize_options_free.
 */
int32_t zl_implicitize_options_new(zl_implicitize_options **options);

/**
 * Frees options.
 */
void zl_implicitize_options_free(zl_implicitize_options *options);

/**
 * Sets the mode to one of the ZL_IMPLICITIZE_ constants.
 */
int32_t zl_implicitize_options_set_mode(zl_implicitize_options *options, int32_t mode);

/**
 * Sets the highest degree allowed; 0, the default, lets the library find the degree. If it is too
 * low, the exact mode fails, and the numeric mode approximates and reports the distance.
 */
int32_t zl_implicitize_options_set_degree(zl_implicitize_options *options, size_t degree);

/**
 * Sets the monomials allowed, in place of a degree: `count` rows of `dimension` powers, which are
 * copied. A count of 0, the default, lets the library predict them. Not for space curves.
 */
int32_t zl_implicitize_options_set_support(zl_implicitize_options *options,
                                           const size_t *exponents,
                                           size_t count,
                                           size_t dimension);

/**
 * Sets the largest distance from a sample that the numeric mode accepts, as a fraction of the
 * diagonal of the samples' box. 0, the default, means 1e-9, or the coordinates' rounding if larger.
 */
int32_t zl_implicitize_options_set_tolerance(zl_implicitize_options *options, double tolerance);

/**
 * Says whether the points of zl_implicitize_points lie on a space curve (not 0) or, by default, a
 * surface (0).
 */
int32_t zl_implicitize_options_set_space_curve(zl_implicitize_options *options,
                                               int32_t space_curve);

/**
 * Copies a control into the options; NULL restores the default.
 */
int32_t zl_implicitize_options_set_control(zl_implicitize_options *options,
                                           const zl_control *control);

/**
 * The implicit equation of a shape with one span; for a space curve, equations that cut it out.
 * A shape that collapses to a curve or a point gives ZL_ERROR_DEGENERATE. The model's report holds
 * the support used. Free the model with zl_implicit_free.
 */
int32_t zl_implicitize(const zl_parametric *shape,
                       const zl_implicitize_options *options,
                       zl_implicit **model);

/**
 * The numeric implicit equation of a shape that `callback` evaluates, some thousands of times.
 * It has `parameter_count` parameters (1 or 2) and `dimension` coordinates. `domain` holds the
 * least and the greatest value of each parameter in turn. Free the model with zl_implicit_free.
 */
int32_t zl_implicitize_sampler(zl_sample_callback callback,
                               void *user_data,
                               const double *domain,
                               size_t parameter_count,
                               size_t dimension,
                               const zl_implicitize_options *options,
                               zl_implicit **model);

/**
 * The numeric implicit equation of `count` bare points: the least degree that passes within the
 * tolerance of them all. For noisy scans use zl_fit. Free the model with zl_implicit_free.
 */
int32_t zl_implicitize_points(const double *points,
                              size_t count,
                              size_t dimension,
                              const zl_implicitize_options *options,
                              zl_implicit **model);

/**
 * Finds the rank and the kernel of a `rows` × `columns` matrix. Free it with zl_kernel_free.
 *
 * `layout` is a ZL_LAYOUT_ constant, and a `leading_dimension` of 0 means packed. `basis` is a
 * ZL_BASIS_ constant. Singular values up to `tolerance` times the largest count as zero; 0 means
 * max(rows, columns)·DBL_EPSILON, and is the only choice for an exact basis.
 */
int32_t zl_kernel_from_matrix(const double *matrix,
                              size_t rows,
                              size_t columns,
                              int32_t layout,
                              size_t leading_dimension,
                              int32_t basis,
                              double tolerance,
                              const zl_control *control,
                              zl_kernel **kernel);

/**
 * Finds the exact kernel of a matrix written as text. Free it with zl_kernel_free.
 *
 * `entries` holds `rows` × `columns` integers, decimals or fractions in the order of `layout`,
 * separated by white space, commas or semicolons: "1 1/3; 0.25 1e30".
 */
int32_t zl_kernel_from_text(const char *entries,
                            size_t rows,
                            size_t columns,
                            int32_t layout,
                            const zl_control *control,
                            zl_kernel **kernel);

/**
 * Finds the kernel of a matrix as it is pasted from MATLAB, NumPy, Julia or Mathematica, such as
 * "[1 1/3; 0.25 1e30]". Without brackets, a semicolon or a line break ends a row. An integer may
 * be hexadecimal, as 0x1f. Free the result with zl_kernel_free.
 *
 * `basis` and `tolerance` are as for zl_kernel_from_matrix. `modulus` is NULL or empty, or else
 * the decimal digits of a prime below 2^64, modulo which an exact basis is then found.
 */
int32_t zl_kernel_parse(const char *matrix,
                        int32_t basis,
                        double tolerance,
                        const char *modulus,
                        const zl_control *control,
                        zl_kernel **kernel);

/**
 * Frees a kernel.
 */
void zl_kernel_free(zl_kernel *kernel);

/**
 * The rank, the dimension of the kernel, and the gap: the least singular value kept over the
 * greatest one dropped, or over DBL_EPSILON times the largest if that is more. The gap is
 * infinite for an exact kernel and for a zero matrix. Any output may be NULL.
 */
int32_t zl_kernel_rank(const zl_kernel *kernel, size_t *rank, size_t *nullity, double *gap);

/**
 * Copies the min(rows, columns) singular values, largest first. An exact kernel has none.
 */
int32_t zl_kernel_singular_values(const zl_kernel *kernel,
                                  double *values,
                                  size_t capacity,
                                  size_t *needed);

/**
 * Copies the basis, one vector after another (nullity × columns), whatever the matrix's layout.
 * An exact vector is divided by its first entry (by its largest if that overflows) and rounded.
 */
int32_t zl_kernel_basis(const zl_kernel *kernel, double *vectors, size_t capacity, size_t *needed);

/**
 * Writes the basis of an exact kernel as coprime integers, or as residues: a space between the
 * entries of a vector, and a line feed after each vector.
 */
int32_t zl_kernel_exact_basis(const zl_kernel *kernel, char *text, size_t capacity, size_t *needed);

/**
 * Iterates towards one unit vector of the kernel, with an entry per column of the matrix.
 *
 * The matrix is given as to zl_kernel_from_matrix, and `iteration` is a ZL_ITERATION_ constant.
 * `residual` is |A·v| over the Frobenius norm of A, and `converged` says whether it is within
 * `tolerance` (0 means 1e-12). The status is ZL_OK either way, so `converged` is required;
 * `residual` and `iterations` may be NULL. A `max_iterations` of 0 means 100, or 10,000 for AKV.
 */
int32_t zl_kernel_vector(const double *matrix,
                         size_t rows,
                         size_t columns,
                         int32_t layout,
                         size_t leading_dimension,
                         int32_t iteration,
                         double tolerance,
                         size_t max_iterations,
                         const zl_control *control,
                         double *vector,
                         size_t capacity,
                         int32_t *converged,
                         double *residual,
                         size_t *iterations);

/**
 * Makes default options. Free them with zl_representation_options_free.
 */
int32_t zl_representation_options_new(zl_representation_options **options);

/**
 * Frees options.
 */
void zl_representation_options_free(zl_representation_options *options);

/**
 * Sets the degree of the syzygies: `count` = 1 number, or 2 for the tensor grading. The default,
 * `count` = 0, is the least that is sufficient for every shape of the degree.
 */
int32_t zl_representation_options_set_nu(zl_representation_options *options,
                                         const size_t *nu,
                                         size_t count);

/**
 * Sets how the degree of a surface from formulas, coefficients or samples is counted: a ZL_GRADING.
 */
int32_t zl_representation_options_set_grading(zl_representation_options *options, int32_t grading);

/**
 * States the standard deviation of the error in a sample's coordinate, in the caller's units; 0
 * means rounding only. Unless it is stated, the library estimates it.
 */
int32_t zl_representation_options_set_noise(zl_representation_options *options, double noise);

/**
 * Copies a control into the options. NULL restores the default.
 */
int32_t zl_representation_options_set_control(zl_representation_options *options,
                                              const zl_control *control);

/**
 * Makes the representation of a shape with one span; zl_parametric_span picks one from a model.
 * It keeps no reference to `shape`. Free it with zl_representation_free.
 */
int32_t zl_representation_from_parametric(const zl_parametric *shape,
                                          const zl_representation_options *options,
                                          zl_representation **representation);

/**
 * Makes the representation of the rational shape of least degree that passes, within the noise,
 * through `count` points at their `parameters`: `parameter_count` (1 or 2) to a point, interleaved.
 * Too few samples give ZL_ERROR_DEGENERATE, and no clear degree ZL_ERROR_AMBIGUOUS.
 * Free it with zl_representation_free.
 */
int32_t zl_representation_from_samples(const double *points,
                                       size_t count,
                                       size_t dimension,
                                       const double *parameters,
                                       size_t parameter_count,
                                       const zl_representation_options *options,
                                       zl_representation **representation);

/**
 * Like zl_representation_from_samples, with nothing rounded, so that zl_representation_exact has an
 * answer. `samples` is a matrix as zl_kernel_parse reads it, such as "0 0 0; 1 3/2 3/2; ...". Each
 * row holds `parameter_count` (1 or 2) parameters and then the point.
 * Free the result with zl_representation_free.
 */
int32_t zl_representation_from_exact_samples(const char *samples,
                                             size_t parameter_count,
                                             const zl_representation_options *options,
                                             zl_representation **representation);

/**
 * Reads a file that zl_representation_save wrote. Free the result with zl_representation_free.
 */
int32_t zl_representation_load(const char *path, zl_representation **representation);

/**
 * Like zl_representation_load, from the `size` bytes of a file.
 */
int32_t zl_representation_from_buffer(const uint8_t *bytes,
                                      size_t size,
                                      zl_representation **representation);

/**
 * Frees a representation.
 */
void zl_representation_free(zl_representation *representation);

/**
 * Writes a JSON file that loses no bit. On failure, what was at `path` is still there.
 */
int32_t zl_representation_save(const zl_representation *representation, const char *path);

/**
 * Writes the bytes of that file, with no final NUL.
 */
int32_t zl_representation_to_buffer(const zl_representation *representation,
                                    uint8_t *buffer,
                                    size_t capacity,
                                    size_t *needed);

/**
 * Gives the sizes; any output may be NULL. `rows` counts the polynomials of degree nu, `columns`
 * the syzygies. `generic_rank` is the rank away from the shape: if it is less than `rows`, the
 * corank does not tell whether a point is on the shape.
 */
int32_t zl_representation_size(const zl_representation *representation,
                               size_t *dimension,
                               size_t *parameter_count,
                               size_t *rows,
                               size_t *columns,
                               size_t *generic_rank);

/**
 * Says how it was obtained; any output may be NULL. `degree`, as given or recovered, and `nu` each
 * get 2 entries if `grading` is ZL_GRADING_TENSOR, and 1 if it is ZL_GRADING_TOTAL. `gap` is the
 * singular-value gap that decided the number of syzygies. For samples, `noise` is as stated or
 * estimated, and the next lower degree fits `degree_gap` times worse; otherwise both are 0.
 */
int32_t zl_representation_report(const zl_representation *representation,
                                 int32_t *grading,
                                 size_t *degree,
                                 size_t degree_capacity,
                                 size_t *nu,
                                 size_t nu_capacity,
                                 double *gap,
                                 double *noise,
                                 double *degree_gap);

/**
 * Writes three numbers for each parameter t: the two ends of the interval of its variable that
 * carries the Bernstein basis, and a frequency w. The variable is tan(w t / 2), or t if w is 0.
 */
int32_t zl_representation_variables(const zl_representation *representation,
                                    double *variables,
                                    size_t capacity);

/**
 * Writes the syzygies in a ZL_SYZYGY_BASIS, as an array `columns` x (`dimension`+1) x `rows`: for
 * each, the polynomials a, b[, c], d for which a x + b y [+ c z] + d vanishes along the shape.
 */
int32_t zl_representation_syzygies(const zl_representation *representation,
                                   int32_t basis,
                                   double *syzygies,
                                   size_t capacity);

/**
 * Writes the matrices A, B[, C], D of M = x A + y B [+ z C] + D in a ZL_SYZYGY_BASIS, as an array
 * (`dimension`+1) x `rows` x `columns`.
 */
int32_t zl_representation_matrices(const zl_representation *representation,
                                   int32_t basis,
                                   double *matrices,
                                   size_t capacity);

/**
 * Writes M at one point in a ZL_SYZYGY_BASIS, as an array `rows` x `columns`.
 */
int32_t zl_representation_matrix_at(const zl_representation *representation,
                                    const double *point,
                                    int32_t basis,
                                    double *matrix,
                                    size_t capacity);

/**
 * Writes the mu-basis of a curve of degree d in a ZL_SYZYGY_BASIS: `dimension` syzygies, in order
 * of degree. `degrees` gets their degrees. `coefficients` gets an array `dimension` x
 * (`dimension`+1) x (d+1), in which a polynomial of degree m fills the first m+1 places of its row.
 * Either output may be NULL.
 */
int32_t zl_representation_mu_basis(const zl_representation *representation,
                                   int32_t basis,
                                   const zl_control *control,
                                   size_t *degrees,
                                   size_t degrees_capacity,
                                   double *coefficients,
                                   size_t coefficients_capacity);

/**
 * Writes a ZL_EXACT_LISTING in the power basis, with fractions in lowest terms: a space between
 * entries, and a line feed after each row. ZL_ERROR_UNAVAILABLE unless the representation was made
 * from a shape with rational coefficients, or from exact samples.
 */
int32_t zl_representation_exact(const zl_representation *representation,
                                int32_t listing,
                                const zl_control *control,
                                char *text,
                                size_t capacity,
                                size_t *needed);

/**
 * For each of `count` points, writes the rank of M, its corank (`rows` less the rank) and a lower
 * bound on the distance to the shape; any output may be NULL. The rank drops at least within the
 * distance `tolerance` of the shape, taken over all complex parameters. A tolerance of 0 means
 * about 1e-10 of the shape's size, or eight times the noise.
 */
int32_t zl_representation_ranks(const zl_representation *representation,
                                const double *points,
                                size_t count,
                                double tolerance,
                                const zl_control *control,
                                size_t *ranks,
                                size_t ranks_capacity,
                                size_t *coranks,
                                size_t coranks_capacity,
                                double *distances,
                                size_t distances_capacity);

/**
 * For each of `count` points, writes 1 if it has a real preimage in the domain, and otherwise 0.
 * `tolerance` is as in zl_representation_ranks.
 */
int32_t zl_representation_contains(const zl_representation *representation,
                                   const double *points,
                                   size_t count,
                                   double tolerance,
                                   const zl_control *control,
                                   int32_t *contained,
                                   size_t capacity);

/**
 * Finds all real preimages of one point, in order. `count` gets their number, also if a buffer is
 * too short. `parameters` gets `parameter_count` numbers for each, which may be infinite, and
 * `flags` a sum of ZL_PREIMAGE flags for each; either may be NULL. `tolerance` is as in
 * zl_representation_ranks.
 */
int32_t zl_representation_invert(const zl_representation *representation,
                                 const double *point,
                                 double tolerance,
                                 double *parameters,
                                 size_t parameters_capacity,
                                 int32_t *flags,
                                 size_t flags_capacity,
                                 size_t *count);

/**
 * Finds the t at which the rank drops along `origin` + t `direction`: at most `rows` of them, each
 * written as its real and imaginary part, in order of real part. `needed` gets twice their number.
 * They include points reached only at complex parameters or outside the domain. If the rank is low
 * along the whole line, there are none and `singular`, which may be NULL, gets 1.
 */
int32_t zl_representation_line_roots(const zl_representation *representation,
                                     const double *origin,
                                     const double *direction,
                                     const zl_control *control,
                                     double *roots,
                                     size_t capacity,
                                     size_t *needed,
                                     int32_t *singular);

/**
 * Intersects the points origin + t * direction, t_min <= t <= t_max, with a curve or surface.
 * Pass 0 and INFINITY for rays, 0 and 1 for segments, -INFINITY and INFINITY for lines. `origins`
 * and `directions` are count x dimension; directions need not be unit. `which` is a ZL_HITS_
 * constant. A hit on a seam or pole appears once. Free the result with zl_hits_free.
 */
int32_t zl_parametric_intersect_rays(const zl_parametric *shape,
                                     const double *origins,
                                     const double *directions,
                                     size_t count,
                                     double t_min,
                                     double t_max,
                                     int32_t which,
                                     const zl_control *control,
                                     zl_hits **hits);

/**
 * As zl_parametric_intersect_rays, with a modelling tolerance: a ray that comes within this
 * distance of the shape meets it, and one that stays within it overlaps it. With 0, only rounding
 * is allowed for. It may be a hundredth of the shape's size at most.
 */
int32_t zl_parametric_intersect_rays_with_tolerance(const zl_parametric *shape,
                                                    const double *origins,
                                                    const double *directions,
                                                    size_t count,
                                                    double t_min,
                                                    double t_max,
                                                    int32_t which,
                                                    double tolerance,
                                                    const zl_control *control,
                                                    zl_hits **hits);

/**
 * Intersects `curve` with a curve or surface of the same dimension. A hit's query is the patch of
 * `curve`, and its t is that patch's parameter. Free the result with zl_hits_free.
 */
int32_t zl_parametric_intersect_curve(const zl_parametric *shape,
                                      const zl_parametric *curve,
                                      const zl_control *control,
                                      zl_hits **hits);

/**
 * As zl_parametric_intersect_curve, with the modelling tolerance of
 * zl_parametric_intersect_rays_with_tolerance. An edge of a face is then an overlap.
 */
int32_t zl_parametric_intersect_curve_with_tolerance(const zl_parametric *shape,
                                                     const zl_parametric *curve,
                                                     double tolerance,
                                                     const zl_control *control,
                                                     zl_hits **hits);

/**
 * Intersects `count` pairs of polynomial Bezier curves, each as
 * zl_parametric_intersect_curve_with_tolerance would. `curves` is count x (degree + 1) x dimension,
 * and `others` is count x (other_degree + 1) x dimension. A hit's query is the number of its pair,
 * and its t is on the curve of `others`. Free the result with zl_hits_free.
 */
int32_t zl_intersect_bezier_pairs(const double *curves,
                                  size_t degree,
                                  const double *others,
                                  size_t other_degree,
                                  size_t count,
                                  size_t dimension,
                                  double tolerance,
                                  const zl_control *control,
                                  zl_hits **hits);

/**
 * Finds every preimage of each of count x dimension `points`. A point farther than `tolerance`
 * from the shape has none, so this is also the test of membership. A tolerance of 0 means 1e-9 of
 * the shape's size. Free the result with zl_hits_free.
 */
int32_t zl_parametric_invert(const zl_parametric *shape,
                             const double *points,
                             size_t count,
                             double tolerance,
                             const zl_control *control,
                             zl_hits **hits);

/**
 * Finds the shape's nearest point, ends and edges included, to each of count x dimension `points`:
 * one hit per point. Free the result with zl_hits_free.
 */
int32_t zl_parametric_nearest(const zl_parametric *shape,
                              const double *points,
                              size_t count,
                              const zl_control *control,
                              zl_hits **hits);

/**
 * Frees a result.
 */
void zl_hits_free(zl_hits *hits);

/**
 * The number of hits, and of coordinates in each one's point. Either output may be NULL.
 */
int32_t zl_hits_size(const zl_hits *hits, size_t *count, size_t *dimension);

/**
 * One entry per hit: the index of its ray or point, its ZL_HIT_ kind, and its distance from a
 * query point (0 for an intersection). Any output may be NULL.
 */
int32_t zl_hits_summary(const zl_hits *hits,
                        size_t *queries,
                        size_t queries_capacity,
                        int32_t *kinds,
                        size_t kinds_capacity,
                        double *distances,
                        size_t distances_capacity);

/**
 * Where the hits are; `end` is a ZL_OVERLAP_ constant. Per hit: one `t` along the ray or curve
 * (0 for a query point), one patch number, two `parameters` of that patch (the second is 0 on a
 * curve), and a point of `dimension` coordinates. Any output may be NULL.
 */
int32_t zl_hits_points(const zl_hits *hits,
                       int32_t end,
                       double *t,
                       size_t t_capacity,
                       size_t *patches,
                       size_t patches_capacity,
                       double *parameters,
                       size_t parameters_capacity,
                       double *points,
                       size_t points_capacity);

/**
 * Finds the globally nearest point of the zero set to each point. `distances` gets `count` signed
 * distances, negative inside; `feet` gets `count` × dimension coordinates; `uncertainties` gets
 * `count` bounds on the error of the distances. Each output may be NULL.
 */
int32_t zl_implicit_distances(const zl_implicit *model,
                              const double *points,
                              size_t count,
                              const zl_control *control,
                              double *distances,
                              size_t distances_capacity,
                              double *feet,
                              size_t feet_capacity,
                              double *uncertainties,
                              size_t uncertainties_capacity);

/**
 * Finds the curvatures of the zero set where it is nearest to each point; those of a convex shape
 * are positive. `curvatures` gets `count` rows of 4: mean, Gaussian, greater and lesser principal
 * curvature, which for a curve of curvature k are k, 0, k, 0. `directions` gets `count` × 2 ×
 * dimension numbers: the principal directions, or a curve's tangent and zero. `singular` gets
 * `count` flags; where one is 1, the other outputs hold NaN. Each output may be NULL.
 */
int32_t zl_implicit_curvatures(const zl_implicit *model,
                               const double *points,
                               size_t count,
                               const zl_control *control,
                               double *curvatures,
                               size_t curvatures_capacity,
                               double *directions,
                               size_t directions_capacity,
                               int32_t *singular,
                               size_t singular_capacity);

/**
 * Intersects the points origin + t * direction, t_min <= t <= t_max, with a plane curve or
 * surface, as zl_parametric_intersect_rays does. `origins` and `directions` are `count` ×
 * dimension. The hits' patches and parameters are 0. Free `hits` with zl_hits_free.
 */
int32_t zl_implicit_intersect_rays(const zl_implicit *model,
                                   const double *origins,
                                   const double *directions,
                                   size_t count,
                                   double t_min,
                                   double t_max,
                                   int32_t which,
                                   const zl_control *control,
                                   zl_hits **hits);

/**
 * The same to a modelling tolerance, a distance. Each stretch of a ray that is within it of the
 * zero set is one hit, and a ray that stays within it overlaps. Free `hits` with zl_hits_free.
 */
int32_t zl_implicit_intersect_rays_with_tolerance(const zl_implicit *model,
                                                  const double *origins,
                                                  const double *directions,
                                                  size_t count,
                                                  double t_min,
                                                  double t_max,
                                                  int32_t which,
                                                  double tolerance,
                                                  const zl_control *control,
                                                  zl_hits **hits);

/**
 * Measures a closed shape. `bounds` is NULL, or the lower and then the upper corner of a box; then
 * only the pieces in it count, and none may cross it. A plane curve has a `length` and an `area`,
 * a surface an `area` and a `volume`, and a space curve a `length`; the others are 0. `centroid`
 * gets dimension numbers, and `extent` the two corners of the smallest box round the shape.
 * `error` estimates the relative error, and `certified` says whether it is proven that no piece
 * was missed. Each output may be NULL.
 */
int32_t zl_implicit_measures(const zl_implicit *model,
                             const double *bounds,
                             const zl_control *control,
                             double *length,
                             double *area,
                             double *volume,
                             double *centroid,
                             size_t centroid_capacity,
                             double *extent,
                             size_t extent_capacity,
                             double *error,
                             int32_t *certified);

/**
 * Computes lengths that describe a shape and do not change when it is moved or turned. The
 * Euclidean distance between two such lists is the distance of zl_implicit_compare. Their number
 * depends only on the dimension, and asking for it costs nothing.
 */
int32_t zl_implicit_invariants(const zl_implicit *model,
                               const zl_control *control,
                               double *invariants,
                               size_t capacity,
                               size_t *needed);

/**
 * Compares two shapes of one kind. `distance` is a length, zero for two copies of a shape.
 * `rotation` (dimension × dimension) and `translation` (dimension) give the rigid motion
 * `rotation · point + translation` that best carries `model` onto `other`, and `residual` the RMS
 * distance that it leaves. `symmetric` is 1 if another rotation does as well. Each output may be NULL.
 */
int32_t zl_implicit_compare(const zl_implicit *model,
                            const zl_implicit *other,
                            const zl_control *control,
                            double *distance,
                            double *rotation,
                            size_t rotation_capacity,
                            double *translation,
                            size_t translation_capacity,
                            double *residual,
                            int32_t *symmetric);

/**
 * Turns a curve into polylines that stay within `tolerance` of it; 0 means 1e-4 of its diagonal.
 * `bounds` is the lower and then the upper corner of the box to cover. NULL means the whole curve
 * or, if that is unbounded, the neighbourhood of the model's input. In the plane the inside is on
 * the left of each polyline. Free `contours` with zl_contours_free.
 */
int32_t zl_implicit_contours(const zl_implicit *model,
                             const double *bounds,
                             double tolerance,
                             const zl_control *control,
                             zl_contours **contours);

/**
 * Frees contours.
 */
void zl_contours_free(zl_contours *contours);

/**
 * The number of vertices in all, of polylines, and of coordinates in a vertex. Each output may be
 * NULL.
 */
int32_t zl_contours_size(const zl_contours *contours,
                         size_t *vertex_count,
                         size_t *polyline_count,
                         size_t *dimension);

/**
 * The tolerance used, and whether it is proven that no piece is missing, split or merged. Each
 * output may be NULL.
 */
int32_t zl_contours_report(const zl_contours *contours, double *tolerance, int32_t *certified);

/**
 * Copies the vertices of all polylines in order (vertex_count × dimension), and for each polyline
 * its number of vertices and whether it is closed. A closed one does not repeat its first vertex.
 * Each output may be NULL.
 */
int32_t zl_contours_polylines(const zl_contours *contours,
                              double *vertices,
                              size_t vertices_capacity,
                              size_t *counts,
                              size_t counts_capacity,
                              int32_t *closed,
                              size_t closed_capacity);

/**
 * Saves contours in the format of the path's extension: .svg, .obj or .ply.
 */
int32_t zl_contours_save(const zl_contours *contours, const char *path);

/**
 * Turns a surface into an outward-facing mesh that stays within `tolerance` of it; 0 means 1e-3 of
 * its diagonal. `bounds`, or NULL, is as for zl_implicit_contours. Free `mesh` with zl_mesh_free.
 */
int32_t zl_implicit_mesh(const zl_implicit *model,
                         const double *bounds,
                         double tolerance,
                         const zl_control *control,
                         zl_mesh **mesh);

/**
 * Frees a mesh.
 */
void zl_mesh_free(zl_mesh *mesh);

/**
 * The number of vertices and of triangles. Either output may be NULL.
 */
int32_t zl_mesh_size(const zl_mesh *mesh, size_t *vertex_count, size_t *triangle_count);

/**
 * The tolerance used, whether the mesh is watertight, and whether it is proven to have the
 * surface's pieces and genus. Each output may be NULL.
 */
int32_t zl_mesh_report(const zl_mesh *mesh, double *tolerance, int32_t *closed, int32_t *certified);

/**
 * Copies the vertices and their outward unit normals (each vertex_count × 3), and the indices of
 * the triangles' vertices (triangle_count × 3), counter-clockwise as seen from outside. Each
 * output may be NULL.
 */
int32_t zl_mesh_triangles(const zl_mesh *mesh,
                          double *vertices,
                          size_t vertices_capacity,
                          double *normals,
                          size_t normals_capacity,
                          size_t *triangles,
                          size_t triangles_capacity);

/**
 * Saves a mesh in the format of the path's extension: .obj, .ply, .stl or .svg.
 */
int32_t zl_mesh_save(const zl_mesh *mesh, const char *path);

/**
 * Saves an SVG picture of a model with `count` data points, which may be none. `bounds` is the
 * lower and then the upper corner of the box to show. `view` holds the azimuth and elevation of
 * the eye in degrees, and matters only in space. `bounds`, `view` and `title` may be NULL.
 */
int32_t zl_implicit_plot(const zl_implicit *model,
                         const double *points,
                         size_t count,
                         const double *bounds,
                         const double *view,
                         const char *title,
                         const zl_control *control,
                         const char *path);

/**
 * Finds the pieces of a model's zero set in a box, with a proof. `bounds` holds the lower corner
 * and then the upper one (2 × dimension numbers), or is NULL for a box round the shape. The call
 * also succeeds when the answer is "undecided": see zl_topology_verdict. Free the result with
 * zl_topology_free.
 */
int32_t zl_implicit_topology(const zl_implicit *model,
                             const double *bounds,
                             const zl_control *control,
                             zl_topology **topology);

/**
 * Frees a topology.
 */
void zl_topology_free(zl_topology *topology);

/**
 * Gives one of the ZL_TOPOLOGY_ constants and, unless `bounds` is NULL, the box that it holds for
 * (2 × dimension numbers). If the zero set is tangent to the box asked for, or meets one of its
 * corners, this one is larger by about 1e-4 of its size on each side.
 */
int32_t zl_topology_verdict(const zl_topology *topology,
                            int32_t *verdict,
                            double *bounds,
                            size_t capacity);

/**
 * Gives the number of pieces. Fails with ZL_ERROR_NOT_CERTIFIED if the topology is undecided.
 */
int32_t zl_topology_piece_count(const zl_topology *topology, size_t *count);

/**
 * Describes one piece. Any output may be NULL. `boundaries` counts where it leaves the box (the
 * ends of a curve, the rims of a surface), so 0 means closed. `parent` is the index of the
 * innermost closed piece round a closed one, or `index` itself if there is none. `genus` counts a
 * surface's handles. `point` (dimension numbers) lies on the piece.
 */
int32_t zl_topology_piece(const zl_topology *topology,
                          size_t index,
                          size_t *boundaries,
                          size_t *parent,
                          size_t *genus,
                          double *point,
                          size_t capacity);

/**
 * Copies the places where the topology is undecided, as interleaved points: none if it is proven,
 * and at most 16.
 */
int32_t zl_topology_doubts(const zl_topology *topology,
                           double *points,
                           size_t capacity,
                           size_t *needed);

/**
 * Makes a primitive of a ZL_PRIMITIVE_ kind from its 9 parameters. Those that the kind does not
 * have are ignored, and may be NaN or infinite. The axis may have any length. `sheet` is a
 * ZL_TORUS_SHEET_ constant. Free it with zl_primitive_free.
 */
int32_t zl_primitive_new(int32_t kind,
                         size_t dimension,
                         const double *parameters,
                         int32_t sheet,
                         zl_primitive **primitive);

/**
 * Frees a primitive.
 */
void zl_primitive_free(zl_primitive *primitive);

/**
 * Gives what zl_primitive_new takes. The axis is a unit vector, and a parameter that the kind does
 * not have is NaN. Any output may be NULL.
 */
int32_t zl_primitive_parameters(const zl_primitive *primitive,
                                int32_t *kind,
                                size_t *dimension,
                                double *parameters,
                                size_t capacity,
                                int32_t *sheet);

/**
 * Fits a primitive of a ZL_PRIMITIVE_ kind to `count` × `dimension` coordinates, by orthogonal
 * least squares and with no guess. ZL_PRIMITIVE_NONE takes the simplest kind that the noise allows.
 * `normals` and `weights` are as for zl_fit_weighted, and may be NULL; normals only turn a plane or
 * line the right way, and choose among shapes that fit equally well. Of the options it reads the loss, the tolerance and the control. With a
 * tolerance, it takes the simplest kind that reaches it. Free the result with zl_primitive_free.
 */
int32_t zl_fit_primitive(const double *points,
                         const double *normals,
                         const double *weights,
                         size_t count,
                         size_t dimension,
                         int32_t kind,
                         const zl_fit_options *options,
                         zl_primitive **primitive);

/**
 * Tells how a fitted primitive agrees with its points; ZL_ERROR_UNAVAILABLE for any other.
 * `form_error` is the largest signed distance less the least. `outliers` counts the points that a
 * robust loss discounted, which the distances leave out. Any output may be NULL.
 */
int32_t zl_primitive_report(const zl_primitive *primitive,
                            double *rms_distance,
                            double *max_distance,
                            double *form_error,
                            size_t *outliers,
                            int32_t *converged);

/**
 * Copies the 9 standard deviations of a fitted primitive's parameters, and their 9 × 9 covariance.
 * Either may be NULL. For a parameter that the kind does not have, the deviation is NaN and the
 * covariance 0. All is NaN if the fit had no point to spare.
 */
int32_t zl_primitive_covariance(const zl_primitive *primitive,
                                double *deviations,
                                size_t deviations_capacity,
                                double *covariance,
                                size_t covariance_capacity);

/**
 * Copies what to know before relying on a fitted primitive, one warning to a line.
 */
int32_t zl_primitive_warnings(const zl_primitive *primitive,
                              char *text,
                              size_t capacity,
                              size_t *needed);

/**
 * Names each patch, all its spans together, as the simplest primitive that the whole of it is
 * within `tolerance` of. A tolerance of 0 means 1e-6 of each patch's diagonal. Free the result with
 * zl_recognition_free.
 */
int32_t zl_parametric_recognize(const zl_parametric *shape,
                                double tolerance,
                                const zl_control *control,
                                zl_recognition **recognition);

/**
 * Frees a recognition.
 */
void zl_recognition_free(zl_recognition *recognition);

/**
 * Gives one entry for each patch of the shape. `kinds` gets ZL_PRIMITIVE_ constants. `errors` gets
 * a bound on the distance from the patch to its primitive, or NaN if it has none. `reversed` gets 1
 * where the patch's normal points into the primitive, as in a hole. Each output may be NULL.
 */
int32_t zl_recognition_patches(const zl_recognition *recognition,
                               int32_t *kinds,
                               size_t kinds_capacity,
                               double *errors,
                               size_t errors_capacity,
                               int32_t *reversed,
                               size_t reversed_capacity);

/**
 * Makes the primitive of one patch; ZL_ERROR_UNAVAILABLE if it has none. Free it with
 * zl_primitive_free.
 */
int32_t zl_recognition_primitive(const zl_recognition *recognition,
                                 size_t patch,
                                 zl_primitive **primitive);

/**
 * Finds the nearest point of a primitive to each of `count` points, in closed form. `distances`
 * gets `count` distances, negative inside; a curve in space has no inside. `feet` and the outward
 * unit `normals` each get `count` × dimension coordinates. Each output may be NULL.
 */
int32_t zl_primitive_distances(const zl_primitive *primitive,
                               const double *points,
                               size_t count,
                               const zl_control *control,
                               double *distances,
                               size_t distances_capacity,
                               double *feet,
                               size_t feet_capacity,
                               double *normals,
                               size_t normals_capacity);

/**
 * Makes the implicit model of a primitive, negative inside. That of a cone has both nappes, and
 * that of a torus both sheets. The report of a fitted one has the fit's distances and warnings.
 * Free the model with zl_implicit_free.
 */
int32_t zl_primitive_implicit(const zl_primitive *primitive, zl_implicit **model);

/**
 * Makes the image of a primitive under point ↦ matrix · point + shift. `matrix` is a rotation or a
 * reflection, dimension × dimension by rows. Either it or `shift` may be NULL. The image has no
 * report. Free it with zl_primitive_free.
 */
int32_t zl_primitive_move(const zl_primitive *primitive,
                          const double *matrix,
                          const double *shift,
                          zl_primitive **moved);

/**
 * Saves an SVG picture of `count` data points, which may be none, and of the part of a primitive
 * that they cover. `bounds`, `view` and `title` are as for zl_implicit_plot, and may be NULL.
 */
int32_t zl_primitive_plot(const zl_primitive *primitive,
                          const double *points,
                          size_t count,
                          const double *bounds,
                          const double *view,
                          const char *title,
                          const zl_control *control,
                          const char *path);

/**
 * Makes a face on a plane, sphere, cylinder, cone or torus. `axes` holds three perpendicular unit
 * vectors X, Y and Z, of which Z is the primitive's axis or normal. NULL gives x, y and z where Z
 * is z. With E = cos(u) X + sin(u) Y, the offset of S(u, v) from the primitive's origin is: on a
 * plane u X + v Y; a cylinder r E + v Z; a cone v (sin(angle) E + cos(angle) Z); a sphere
 * r (cos(v) E + sin(v) Z); a torus (R + r cos(v)) E + r sin(v) Z. A sphere or torus with no loop
 * is whole. `reversed` is 0 or 1. Free the face with zl_face_free.
 */
int32_t zl_face_from_primitive(const zl_primitive *primitive,
                               const double *axes,
                               const zl_parametric *const *loops,
                               size_t loop_count,
                               int32_t reversed,
                               zl_face **face);

/**
 * Makes a face on one NURBS surface or Bezier tensor patch, with positive weights. With no loop it
 * is the whole surface. `reversed` is 0 or 1. Free the face with zl_face_free.
 */
int32_t zl_face_from_parametric(const zl_parametric *surface,
                                const zl_parametric *const *loops,
                                size_t loop_count,
                                int32_t reversed,
                                zl_face **face);

/**
 * Frees a face.
 */
void zl_face_free(zl_face *face);

/**
 * Checks and prepares `count` faces, which may be freed afterwards. `tolerance` is the widest gap
 * between faces, or between the curves of a loop; it is raised to about 1e-12 of the largest
 * coordinate. If `max_tolerance` is greater, it grows up to that as far as the gaps need. `open`
 * is 1 for an open shell, which has no inside and whose edges need not meet, and otherwise 0. A
 * message about a fault names the face. Free the solid with zl_solid_free.
 */
int32_t zl_solid_from_faces(const zl_face *const *faces,
                            size_t count,
                            double tolerance,
                            double max_tolerance,
                            int32_t open,
                            const zl_control *control,
                            zl_solid **solid);

/**
 * Reads a solid file, and checks its faces again. Free the solid with zl_solid_free.
 */
int32_t zl_solid_load(const char *path, const zl_control *control, zl_solid **solid);

/**
 * Like zl_solid_load, from the `size` bytes of a file.
 */
int32_t zl_solid_from_buffer(const uint8_t *bytes,
                             size_t size,
                             const zl_control *control,
                             zl_solid **solid);

/**
 * Frees a solid.
 */
void zl_solid_free(zl_solid *solid);

/**
 * Writes a solid file. On failure, what was at `path` is still there.
 */
int32_t zl_solid_save(const zl_solid *solid, const char *path);

/**
 * Copies the bytes of a solid file: JSON, with no final NUL.
 */
int32_t zl_solid_to_buffer(const zl_solid *solid, uint8_t *buffer, size_t capacity, size_t *needed);

/**
 * Makes the image of a solid under `point ↦ matrix · point + shift`, for a 3 × 3 rotation or
 * reflection. A NULL `matrix` is the identity, and a NULL `shift` zero. The faces keep their
 * numbers and parameters. Free `moved` with zl_solid_free.
 */
int32_t zl_solid_move(const zl_solid *solid,
                      const double *matrix,
                      const double *shift,
                      const zl_control *control,
                      zl_solid **moved);

/**
 * Gives the number of faces; how many of them are queried by an implicit equation, being on
 * primitives or recognized as such; 1 for a closed solid or 0 for an open shell; the tolerance in
 * use; and the lower and then the upper corner of a box that holds it. Each output may be NULL.
 */
int32_t zl_solid_size(const zl_solid *solid,
                      size_t *face_count,
                      size_t *implicit_face_count,
                      int32_t *closed,
                      double *tolerance,
                      double *bounds,
                      size_t bounds_capacity);

/**
 * Gives, for each of `count` points in space, -1 inside, 1 outside, or 0 within the tolerance of a
 * face. An open shell gives ZL_ERROR_UNAVAILABLE.
 */
int32_t zl_solid_sides(const zl_solid *solid,
                       const double *points,
                       size_t count,
                       const zl_control *control,
                       int32_t *sides,
                       size_t capacity);

/**
 * Finds the nearest point of any face to each of `count` points in space. `distances` gets
 * `count` distances, negative inside a closed solid; `feet` gets `count` × 3 coordinates; `faces`
 * gets the face of each foot, and `parameters` its u and v. Each output may be NULL.
 */
int32_t zl_solid_distances(const zl_solid *solid,
                           const double *points,
                           size_t count,
                           const zl_control *control,
                           double *distances,
                           size_t distances_capacity,
                           double *feet,
                           size_t feet_capacity,
                           size_t *faces,
                           size_t faces_capacity,
                           double *parameters,
                           size_t parameters_capacity);

/**
 * Intersects the points origin + t * direction, t_min <= t <= t_max, with the faces, as
 * zl_parametric_intersect_rays does. `origins` and `directions` are `count` × 3. A hit's patch is
 * its face. A hit on an edge, seam or pole appears once. Free `hits` with zl_hits_free.
 */
int32_t zl_solid_intersect_rays(const zl_solid *solid,
                                const double *origins,
                                const double *directions,
                                size_t count,
                                double t_min,
                                double t_max,
                                int32_t which,
                                const zl_control *control,
                                zl_hits **hits);

/**
 * Finds the loops in which the plane through `point` cuts a solid. Seen from where `normal`
 * points, outer loops run anticlockwise and holes clockwise. They bound the material just behind
 * the plane, so a face in the plane counts if its outward normal is the plane's. A vertex's first
 * patch is its face. `tolerance` is that of the splines, or 0 for 1e-6 of the solid's size.
 * `chord_tolerance` is that of the polylines, or 0 for the same. Free `section` with
 * zl_section_free.
 */
int32_t zl_solid_section(const zl_solid *solid,
                         const double *point,
                         const double *normal,
                         double tolerance,
                         double chord_tolerance,
                         const zl_control *control,
                         zl_section **section);

/**
 * Measures the area of all faces, the volume, and the 3 coordinates of its centroid. An open shell
 * has a `volume` of 0, and the centroid of its area. `error` estimates the relative error of the
 * integrals. Each output may be NULL.
 */
int32_t zl_solid_measures(const zl_solid *solid,
                          const zl_control *control,
                          double *area,
                          double *volume,
                          double *centroid,
                          size_t centroid_capacity,
                          double *error);

/**
 * Saves an SVG picture of a solid, as zl_implicit_plot does of a model. `bounds` that cut the
 * solid show its inside. `bounds`, `view` and `title` may be NULL.
 */
int32_t zl_solid_plot(const zl_solid *solid,
                      const double *points,
                      size_t count,
                      const double *bounds,
                      const double *view,
                      const char *title,
                      const zl_control *control,
                      const char *path);

/**
 * Frees a section.
 */
void zl_section_free(zl_section *section);

/**
 * The number of branches, and of their vertices, splines and control points in all. Each output
 * may be NULL.
 */
int32_t zl_section_size(const zl_section *section,
                        size_t *branch_count,
                        size_t *vertex_count,
                        size_t *spline_count,
                        size_t *control_point_count);

/**
 * The tolerance used, the number of points where branches cross, and the number of places where it
 * is not proven that nothing is missing. With no such place the whole is proven. Each output may
 * be NULL.
 */
int32_t zl_section_report(const zl_section *section,
                          double *tolerance,
                          size_t *junction_count,
                          size_t *doubt_count);

/**
 * Gives for each branch its ZL_BRANCH_ constant, whether it is closed, and its numbers of vertices
 * and of splines. Each output may be NULL.
 */
int32_t zl_section_branches(const zl_section *section,
                            int32_t *kinds,
                            size_t kinds_capacity,
                            int32_t *closed,
                            size_t closed_capacity,
                            size_t *vertex_counts,
                            size_t vertex_counts_capacity,
                            size_t *spline_counts,
                            size_t spline_counts_capacity);

/**
 * Copies the polylines of all branches in order. Each vertex has 3 coordinates, 2 patches, 4
 * parameters (u, v on the first shape and then on the second), and 1 if branches cross there. A
 * closed branch repeats its first vertex. Where a branch passes to another patch or over a seam, a
 * point stands twice, with the parameters on each side. Each output may be NULL.
 */
int32_t zl_section_vertices(const zl_section *section,
                            double *points,
                            size_t points_capacity,
                            size_t *patches,
                            size_t patches_capacity,
                            double *parameters,
                            size_t parameters_capacity,
                            int32_t *at_junction,
                            size_t at_junction_capacity);

/**
 * Copies the cubic B-splines of all branches in order. Each spline has a number n of control
 * points in `counts`, 2 patches, and n + 4 clamped knots. Each control point has 3 coordinates and
 * 4 parameters, so the curves in space and on both surfaces share their knots. Each output may be
 * NULL.
 */
int32_t zl_section_splines(const zl_section *section,
                           size_t *counts,
                           size_t counts_capacity,
                           size_t *patches,
                           size_t patches_capacity,
                           double *knots,
                           size_t knots_capacity,
                           double *points,
                           size_t points_capacity,
                           double *parameters,
                           size_t parameters_capacity);

/**
 * Copies the points where branches cross (junction_count x 3), and for each place that is not
 * proven its 2 patches and the lower and upper corner of a box round it. Each output may be NULL.
 */
int32_t zl_section_places(const zl_section *section,
                          double *junctions,
                          size_t junctions_capacity,
                          size_t *doubt_patches,
                          size_t doubt_patches_capacity,
                          double *doubt_bounds,
                          size_t doubt_bounds_capacity);

/**
 * Saves an SVG picture of both surfaces and the curves. `bounds`, `view` and `title` are as for
 * zl_implicit_plot, and may be NULL.
 */
int32_t zl_section_plot(const zl_section *section,
                        const double *bounds,
                        const double *view,
                        const char *title,
                        const zl_control *control,
                        const char *path);

/**
 * Finds every curve and point that two surfaces or whole models share. Both must have finite
 * domains. The three distances may each be 0 for the default.
 *
 * `tolerance` is the modelling tolerance: the splines are within it, branches are joined over
 * cracks up to it, spans that stay within it overlap, and patches that miss each other by less
 * still meet. The default is 1e-6 of the smaller shape's size. `chord_tolerance` is that of the
 * polylines, by default the same. Loops where the surfaces are less than `gap` deep in each other
 * become touching points and tangent curves; by default they stay loops. Free the result with
 * zl_section_free.
 */
int32_t zl_parametric_intersect_surface(const zl_parametric *shape,
                                        const zl_parametric *other,
                                        double tolerance,
                                        double chord_tolerance,
                                        double gap,
                                        const zl_control *control,
                                        zl_section **section);

/**
 * As zl_parametric_intersect_surface, against the zero set of a model in space. The second patch
 * of each vertex is 0, and so are its parameters.
 */
int32_t zl_parametric_intersect_implicit(const zl_parametric *shape,
                                         const zl_implicit *model,
                                         double tolerance,
                                         double chord_tolerance,
                                         double gap,
                                         const zl_control *control,
                                         zl_section **section);

/**
 * As zl_parametric_intersect_surface, for the places where a surface or model passes through or
 * touches itself. Each appears once. Patches that only meet edge to edge do not count.
 */
int32_t zl_parametric_self_intersections(const zl_parametric *shape,
                                         double tolerance,
                                         double chord_tolerance,
                                         double gap,
                                         const zl_control *control,
                                         zl_section **section);

/**
 * Finds the equation of 2 to 8 formulas in one parameter fewer: "a*cos(t); b*sin(t)" gives
 * b^2*x^2 + a^2*y^2 - a^2*b^2. The first three arguments are those of zl_parametric_parse, and
 * the lists may be NULL, but constants need no value.
 * Formulas that no substitution makes algebraic give
 * ZL_ERROR_UNAVAILABLE. Free the equation with zl_symbolic_equation_free.
 */
int32_t zl_symbolic_equation_from_formulas(const char *formulas,
                                           const char *parameters,
                                           const char *constants,
                                           const zl_control *control,
                                           zl_symbolic_equation **equation);

/**
 * Frees an equation. What was made from it stays valid.
 */
void zl_symbolic_equation_free(zl_symbolic_equation *equation);

/**
 * Describes an equation; any output may be NULL. It has one parameter fewer than `dimension`.
 * `constant_count` counts the constants that have no value, and `degree` is that in the
 * coordinates. `irreducible` is 0 if the equation may have a factor for each of several branches.
 */
int32_t zl_symbolic_equation_size(const zl_symbolic_equation *equation,
                                  size_t *dimension,
                                  size_t *constant_count,
                                  size_t *degree,
                                  size_t *term_count,
                                  int32_t *irreducible);

/**
 * Copies one name. `index` runs through the coordinates, then the parameters, then the constants.
 */
int32_t zl_symbolic_equation_name(const zl_symbolic_equation *equation,
                                  size_t index,
                                  char *text,
                                  size_t capacity,
                                  size_t *needed);

/**
 * Copies the left side of the equation, multiplied out, in a ZL_SYNTAX_.
 */
int32_t zl_symbolic_equation_formula(const zl_symbolic_equation *equation,
                                     int32_t syntax,
                                     char *text,
                                     size_t capacity,
                                     size_t *needed);

/**
 * Makes the model of an equation in 2 or 3 coordinates. `values` gives every constant one, as in
 * "a=2, b=sqrt(3)", or is NULL if there are none. Free the model with zl_implicit_free.
 */
int32_t zl_symbolic_equation_implicit(const zl_symbolic_equation *equation,
                                      const char *values,
                                      const zl_control *control,
                                      zl_implicit **model);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ZEROLOCUS_H */
