/* Good calls that make and query implicit models, in the plane and in space. */
#include <math.h>
#include <string.h>

#include "exports.h"
#include "harness.h"

static double *identity(size_t dimension) {
    return dimension == 2 ? DOUBLES(1, 0, 0, 1) : DOUBLES(1, 0, 0, 0, 1, 0, 0, 0, 1);
}

static void add_drawings(const zl_implicit *model, size_t dimension, bool is_curve) {
    const double *box = dimension == 2 ? DOUBLES(-3, -3, 3, 3) : DOUBLES(-3, -3, -3, 3, 3, 3);
    if (is_curve) {
        zl_contours *contours = keep_and_read(add_implicit_contours(model, box, 0.05));
        add_contours_save(contours, "contours.svg");
    } else {
        add_mesh_save(keep_and_read(add_implicit_mesh(model, box, 0.3)), "mesh.ply");
    }
    if (is_curve == (dimension == 2)) keep_and_read(add_implicit_topology(model, box));
    add_implicit_measures(model, box)->is_slow = dimension == 3;
    add_implicit_plot(model, noise(2 * dimension), 2, box, DOUBLES(30, 20), "title", "plot.svg")
        ->is_slow = true;
}

/* Every query of the model that `making` makes. Those that its kind lacks must fail cleanly too. */
zl_implicit *add_model_queries(const Call *making) {
    zl_implicit *model = keep_and_read(making);
    size_t dimension, equations;
    zl_implicit_dimension(model, &dimension);
    zl_implicit_equation_count(model, &equations);
    const double *points = noise(2 * dimension), *directions = blob(2, dimension);
    add_implicit_save(model, "model.json");
    add_implicit_transform(model, identity(dimension), noise(dimension));
    add_implicit_equation(model, 0);
    add_implicit_outline(model);
    add_implicit_coefficients(model, ZL_COORDINATES_CALLER);
    add_implicit_report_number(model, ZL_REPORT_RMS_DISTANCE);
    add_implicit_report_list(model, ZL_REPORT_WINDOW);
    add_implicit_formula(model, ZL_SYNTAX_PYTHON, ZL_COORDINATES_CALLER);
    add_implicit_source_code(model, ZL_LANGUAGE_C, "shape");
    add_implicit_verify(model);
    add_implicit_evaluate(model, points, 2);
    add_implicit_derivatives(model, points, 2);
    add_implicit_normals(model, points, 2);
    add_implicit_sides(model, points, 2);
    add_implicit_distances(model, points, 2);
    add_implicit_curvatures(model, points, 2);
    add_implicit_intersect_rays(model, points, directions, 2, 0, INFINITY, ZL_HITS_ALL);
    add_implicit_invariants(model)->is_slow = true;
    if (dimension == 2) add_implicit_compare(model, model)->is_slow = true;
    add_drawings(model, dimension, dimension == 2 || equations > 1);
    return model;
}

/* Options of their own for one setter, whose sequel fits with whatever it accepted. */
static void add_fit_setters(size_t dimension, const double *points, size_t count) {
#define SETTER(shape, name, ...)                                          \
    do {                                                                  \
        zl_fit_options *options = fit_options(shape, 2);                  \
        Call *fit = add_fit(points, NULL, count, dimension, options);     \
        fit->is_sequel = true;                                            \
        add_fit_options_set_##name(options, ##__VA_ARGS__)->sequel = fit; \
    } while (0)
    SETTER(ZL_SHAPE_STAR, shape, ZL_SHAPE_CONVEX);
    SETTER(ZL_SHAPE_STAR, degree, 4);
    SETTER(ZL_SHAPE_STAR, tolerance, 0.5);
    SETTER(ZL_SHAPE_STAR, within, 2.0);
    SETTER(ZL_SHAPE_CONVEX, contain, 1);
    SETTER(ZL_SHAPE_BOUNDED, contain, 1);
    SETTER(ZL_SHAPE_STAR, piecewise, 0);
    SETTER(ZL_SHAPE_STAR, one_piece, 1);
    SETTER(ZL_SHAPE_STAR, ordered, dimension == 2);
    SETTER(ZL_SHAPE_FREE, method, ZL_FIT_METHOD_TAUBIN);
    SETTER(ZL_SHAPE_STAR, ridge, 1e-3);
    SETTER(ZL_SHAPE_STAR, refinement, ZL_REFINEMENT_SAMPSON);
    SETTER(ZL_SHAPE_STAR, iterations, 3);
    SETTER(ZL_SHAPE_STAR, loss, ZL_LOSS_HUBER, 0.1);
    SETTER(ZL_SHAPE_STAR, loss, ZL_LOSS_CAUCHY, 0.1);
    SETTER(ZL_SHAPE_STAR, focus, guarded_copy((double[]){.1, .1, .1}, 8 * dimension), dimension);
    SETTER(ZL_SHAPE_BOUNDED, enclosure, guarded_copy((double[]){.1, .1, .1}, 8 * dimension),
           guarded_copy((double[]){3, 3, 3}, 8 * dimension), identity(dimension), dimension);
    SETTER(ZL_SHAPE_STAR, control);
}

static void add_accumulators(size_t dimension, const double *points, const double *weights,
                             size_t count) {
    zl_accumulator *full = keep_and_read(add_accumulator_new(dimension, 2));
    zl_accumulator_add(full, points, NULL, NULL, count, NULL);
    Call *fit = add_accumulator_fit(full, fit_options(ZL_SHAPE_STAR, 2));
    const char *path = dimension == 2 ? "plane.accumulator" : "space.accumulator";
    run(add_accumulator_save(full, path));
    const uint8_t *bytes = read_file(path);
    add_accumulator_from_buffer(bytes, guarded_size(bytes));
    add_accumulator_merge(full, keep(add_accumulator_load(path)))->sequel = fit;
    add_accumulator_add(full, points, points, weights, count)->sequel = fit;
}

static void add_fits(size_t dimension) {
    const size_t count = dimension == 2 ? 24 : 300;
    const double *points = blob(count, dimension);
    double *weights = noise(count);
    for (size_t i = 0; i < count; i++) weights[i] += 2;
    subject = dimension == 2 ? "a plane fit" : "a space fit";
    add_fit_setters(dimension, points, count);
    add_accumulators(dimension, points, weights, count);
    add_fit_weighted(points, points, weights, count, dimension, fit_options(ZL_SHAPE_STAR, 2));
    for (int32_t shape = ZL_SHAPE_FREE; shape <= ZL_SHAPE_CONNECTED; shape++) {
        Call *fit = add_fit(points, NULL, count, dimension, fit_options(shape, 4));
        if (shape == ZL_SHAPE_BOUNDED) keep_and_read(fit);
        if (shape == ZL_SHAPE_STAR) add_model_queries(fit);
    }
}

static void add_outlines(void) {
    subject = "an outline";
    const double *points = blob(24, 2);
    add_outline_from_tolerance(points, 24, 0.05);
    add_outline_from_descriptors(DOUBLES(2, 0, 0, 1, .1, .2, 0, .1), 2, DOUBLES(1, 2));
    zl_outline *outline = keep_and_read(add_outline_from_points(points, 24, 3));
    add_outline_evaluate(outline, noise(2), 2);
    add_parametric_from_outline(outline);
    add_outline_implicitize(outline, ZL_OUTLINE_ANNIHILATION);
    add_model_queries(add_outline_implicitize(outline, ZL_OUTLINE_DETERMINANT));
}

static zl_implicit *add_exact(const char *name, const char *x, const char *y, const char *z) {
    subject = name;
    zl_parametric *shape = keep(add_parametric_from_formulas(x, y, z));
    return add_model_queries(add_implicitize(shape, keep(add_implicitize_options_new())));
}

CATALOGUE(add_models) {
    add_fit_options_new();
    add_fits(2);
    add_fits(3);
    add_outlines();
    zl_implicit *curve = add_exact("an exact plane curve", "2*cos(t)", "sin(t)", NULL);
    zl_implicit *surface =
        add_exact("an exact surface", "2*cos(u)*cos(v)", "sin(u)*cos(v)", "1.5*sin(v)");
    add_exact("a space curve", "cos(t)", "sin(t)", "cos(2*t)/2");
    add_implicit_compare(curve, surface);

    subject = "a hyperbola from coefficients";
    add_model_queries(add_implicit_from_coefficients(INDICES(2, 0, 0, 2, 0, 0), DOUBLES(1, -1, -1),
                                                     3, 2, noise(2), identity(2)));
    subject = "a saddle from coefficients";
    zl_implicit *saddle = add_model_queries(add_implicit_from_coefficients(
        INDICES(1, 1, 0, 0, 0, 1), DOUBLES(.1, -1), 2, 3, noise(3), identity(3)));
    add_implicit_compare(saddle, saddle)->is_slow = true;
    subject = "a model file";
    run(add_implicit_save(surface, "surface.json"));
    const uint8_t *bytes = read_file("surface.json");
    add_implicit_load("surface.json");
    add_implicit_from_buffer(bytes, guarded_size(bytes));
}
