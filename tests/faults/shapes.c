/* Good calls on parametric shapes, representations, kernels, point files and controls. */
#include <math.h>
#include <string.h>

#include "exports.h"
#include "harness.h"

static void add_representation_queries(const Call *making, const double *point, size_t dimension) {
    zl_representation *representation = keep_and_read(making);
    add_representation_save(representation, "representation.json");
    add_representation_matrix_at(representation, point, ZL_SYZYGY_BASIS_POWER);
    add_representation_mu_basis(representation, ZL_SYZYGY_BASIS_POWER);
    add_representation_ranks(representation, point, 1, 1e-8);
    add_representation_contains(representation, point, 1, 1e-8);
    add_representation_invert(representation, point, 1e-8);
    add_representation_line_roots(representation, point, noise(dimension));
}

/* Every query of the shape that `making` makes. */
static zl_parametric *add_queries(const char *name, Call *making) {
    subject = making->subject = name;
    zl_parametric *shape = keep_and_read(making), *line;
    size_t dimension, parameter_count;
    zl_parametric_size(shape, &dimension, &parameter_count, NULL, NULL, NULL);
    const double *parameters = guarded_copy((double[]){0.3, 0.4}, 8 * parameter_count);
    double *point = guarded(8 * dimension);
    zl_parametric_evaluate(shape, 0, parameters, 1, NULL, point, dimension);
    zl_parametric_from_bezier(noise(2 * dimension), NULL, 2, dimension, INDICES(1), 1, &line);

    add_parametric_evaluate(shape, 0, parameters, 1);
    add_parametric_with_domain(shape, guarded_copy((double[]){.1, 1, .1, 1}, 16 * parameter_count),
                               parameter_count);
    add_parametric_join(ARRAY(const zl_parametric *, shape, shape), 2);
    add_parametric_intersect_curve(shape, line);
    add_parametric_invert(shape, point, 1, 1e-6);
    add_parametric_nearest(shape, noise(dimension), 1);
    Call *rays = add_parametric_intersect_rays(shape, point, noise(dimension), 1, -1, 1, 0);
    if (run(rays).status != ZL_OK) return shape;
    keep_and_read(rays);
    zl_parametric *span = keep(add_parametric_span(shape, 0));
    add_implicitize(span, keep(add_implicitize_options_new()));
    add_representation_queries(
        add_representation_from_parametric(span, keep(add_representation_options_new())), point,
        dimension);
    return shape;
}

/* A parabola, or a saddle if `user_data` is not NULL. */
static int32_t sample(void *user_data, const double *t, double *point) {
    point[0] = t[0];
    point[1] = user_data ? t[1] : t[0] * t[0];
    if (user_data) point[2] = t[0] * t[1];
    return 0;
}

/* Options of their own for one setter, whose sequel works with whatever it accepted. */
#define SETTER(type, making, name, ...)                                           \
    do {                                                                          \
        zl_##type##_options *options;                                             \
        zl_##type##_options_new(&options);                                        \
        Call *sequel = making;                                                    \
        sequel->is_sequel = true;                                                 \
        add_##type##_options_set_##name(options, ##__VA_ARGS__)->sequel = sequel; \
    } while (0)

static void add_samples(size_t dimension, const zl_parametric *shape) {
    enum { SAMPLES = 60 };
    subject = dimension == 2 ? "samples of a curve" : "samples of a surface";
    size_t width = dimension - 1;
    void *user_data = dimension == 3 ? "saddle" : NULL;
    double *parameters = noise(SAMPLES * width), *points = guarded(SAMPLES * dimension * 8);
    for (size_t i = 0; i < SAMPLES; i++) {
        sample(user_data, parameters + i * width, points + i * dimension);
    }
    zl_implicitize_options *defaults = keep(add_implicitize_options_new());
    const double *domain = guarded_copy((double[]){-1, 1, -1, 1}, 16 * width);
    add_implicitize_sampler(sample, user_data, domain, width, dimension, defaults);
    keep_and_read(add_implicitize_points(points, SAMPLES, dimension, defaults));
    const size_t *support = dimension == 2 ? INDICES(2, 0, 0, 1) : INDICES(1, 1, 0, 0, 0, 1);
#define FROM_POINTS add_implicitize_points(points, SAMPLES, dimension, options)
    SETTER(implicitize, add_implicitize(shape, options), mode, ZL_IMPLICITIZE_NUMERIC);
    SETTER(implicitize, add_implicitize(shape, options), degree, 2);
    SETTER(implicitize, FROM_POINTS, support, support, 2, dimension);
    SETTER(implicitize, FROM_POINTS, tolerance, 1e-6);
    SETTER(implicitize, FROM_POINTS, space_curve, 0);
    SETTER(implicitize, FROM_POINTS, control);

#define FROM_SAMPLES \
    add_representation_from_samples(points, SAMPLES, dimension, parameters, width, options)
    SETTER(representation, FROM_SAMPLES, nu, INDICES(2), 1);
    SETTER(representation, FROM_SAMPLES, grading, ZL_GRADING_TOTAL);
    SETTER(representation, FROM_SAMPLES, noise, 1e-9);
    SETTER(representation, FROM_SAMPLES, control);
    zl_representation_options *options = keep(add_representation_options_new());
    const char *path = dimension == 2 ? "curve.representation" : "surface.representation";
    run(add_representation_save(keep_and_read(FROM_SAMPLES), path));
    add_representation_load(path);
    const uint8_t *bytes = read_file(path);
    add_representation_from_buffer(bytes, guarded_size(bytes));
}

static void add_kernels(void) {
    subject = "a matrix";
    const double *matrix = DOUBLES(1, 2, 3, 2, 4, 6, 1, 0, 1, 2, 2, 4);
    for (int32_t basis = ZL_BASIS_ORTHONORMAL; basis <= ZL_BASIS_NONE; basis++) {
        keep_and_read(add_kernel_from_matrix(matrix, 4, 3, ZL_LAYOUT_ROW_MAJOR, 3, basis, 0));
    }
    add_kernel_from_matrix(matrix, 3, 4, ZL_LAYOUT_COLUMN_MAJOR, 3, ZL_BASIS_ORTHONORMAL, 1e-9);
    add_kernel_from_text("1 1/3; 3 1", 2, 2, ZL_LAYOUT_ROW_MAJOR);
    add_kernel_vector(matrix, 4, 3, ZL_LAYOUT_ROW_MAJOR, 3, ZL_ITERATION_INVERSE, 1e-9, 50);
    add_kernel_vector(matrix, 4, 3, ZL_LAYOUT_ROW_MAJOR, 3, ZL_ITERATION_AKV, 1e-9, 50);
}

static void add_files(void) {
    subject = "a file";
    const char table[] = "title\nx,y,nx,ny,weight\n1,0,1,0,1\n0,1,0,1,2\n";
    write_file("points.csv", table, strlen(table));
    keep_and_read(add_points_load("points.csv", NULL, ZL_DECIMAL_AUTO, 0));
    add_points_from_buffer(read_file("points.csv"), strlen(table), "x,y", ZL_DECIMAL_POINT, 1);
    const char patch[] = "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n";
    write_file("patch.bpt", patch, strlen(patch));
    add_parametric_load("patch.bpt");
    add_parametric_from_buffer(read_file("patch.bpt"), strlen(patch));
}

static int32_t go_on(void *user_data, double fraction) { return user_data || fraction > 1; }

CATALOGUE(add_shapes) {
    const double *weights = DOUBLES(1, 2, 1, 1.5), *knots = DOUBLES(0, 0, 0, 1, 2, 2, 2);
    const double *plane = DOUBLES(0, 0, 1, 2, 3, 2, 4, 0);
    const double *space = DOUBLES(0, 0, 0, 0, 1, .5, 1, 0, .25, 1, 1, 2);
    zl_parametric *circle =
        add_queries("a circle", add_parametric_from_formulas("cos(t)", "sin(t)", NULL));
    zl_parametric *saddle = add_queries("a saddle", add_parametric_from_formulas("u", "v", "u*v"));
    add_queries("a helix", add_parametric_from_formulas("cos(t)", "sin(t)", "t"));
    add_queries("a curve from coefficients",
                add_parametric_from_coefficients(plane, weights, 4, 2, INDICES(3), 1));
    add_queries("a Bezier space curve",
                add_parametric_from_bezier(space, weights, 4, 3, INDICES(3), 1));
    add_queries("a Bezier patch",
                add_parametric_from_bezier(space, weights, 4, 3, INDICES(1, 1), 2));
    add_queries("a triangle", add_parametric_from_triangle(noise(9), DOUBLES(1, 2, 1), 3, 1));
    add_queries("a NURBS curve",
                add_parametric_from_nurbs(plane, weights, 4, 2, knots, INDICES(7), INDICES(2), 1));
    add_queries("a NURBS surface",
                add_parametric_from_nurbs(space, weights, 4, 3, DOUBLES(0, 0, 1, 1, 0, 0, 2, 2),
                                          INDICES(4, 4), INDICES(1, 1), 2));
    add_parametric_intersect_curve(circle, saddle);
    add_parametric_join(ARRAY(const zl_parametric *, circle, saddle), 2);
    add_samples(2, circle);
    add_samples(3, saddle);
    add_kernels();
    add_files();
    subject = "a control";
    zl_control *control = keep(add_control_new());
    add_control_set_threads(control, 2);
    add_control_set_progress(control, go_on, NULL);
}
