/* Good calls at the highest degrees allowed, for the measure of cancellation. */
#include <math.h>

#include "exports.h"
#include "harness.h"

enum { POINTS = 2000 };

static void add_queries(const char *name, const zl_implicit *model, size_t dimension) {
    subject = name;
    const double *points = noise(POINTS * dimension + 1);
    const double *box = dimension == 2 ? DOUBLES(-2, -2, 2, 2) : DOUBLES(-2, -2, -2, 2, 2, 2);
    add_implicit_derivatives(model, points, POINTS);
    add_implicit_sides(model, points, POINTS);
    add_implicit_distances(model, points, POINTS);
    add_implicit_intersect_rays(model, points, points + 1, POINTS, 0, INFINITY, ZL_HITS_ALL);
    add_implicit_transform(model, noise(dimension * dimension), noise(dimension));
    add_implicit_coefficients(model, ZL_COORDINATES_CALLER);
    add_implicit_source_code(model, ZL_LANGUAGE_C, "shape");
    add_implicit_measures(model, NULL);
    add_implicit_invariants(model);
    add_implicit_topology(model, box);
    add_implicit_plot(model, NULL, 0, box, NULL, NULL, "plot.svg");
}

/* The sum of the highest powers is one, with every other term present and small. */
static zl_implicit *rounded_box(size_t dimension, size_t degree) {
    size_t side = degree + 1, most = pow(side, dimension), count = 0;
    size_t *exponents = guarded(most * dimension * sizeof *exponents);
    double *coefficients = noise(most);
    for (size_t i = 0; i < most; i++) {
        size_t powers[] = {i % side, i / side % side, i / side / side};
        if (powers[0] + powers[1] + powers[2] > degree) continue;
        bool highest = powers[0] == degree || powers[1] == degree || powers[2] == degree;
        for (size_t k = 0; k < dimension; k++) exponents[count * dimension + k] = powers[k];
        coefficients[count++] = !i ? -1 : highest ? 1 : 1e-4 * coefficients[i];
    }
    return keep(add_implicit_from_coefficients(exponents, coefficients, count, dimension,
                                               noise(dimension), NULL));
}

static void add_shape(const char *name, size_t dimension, size_t degree, size_t parameter_count) {
    subject = name;
    zl_parametric *shape = bezier(dimension, degree, parameter_count);
    const double *points = noise(POINTS * dimension + 1);
    zl_implicitize_options *numeric = keep(add_implicitize_options_new());
    zl_implicitize_options_set_mode(numeric, ZL_IMPLICITIZE_NUMERIC);
    zl_implicitize_options_set_degree(numeric, dimension == 2 ? 50 : 18);
    add_implicitize(shape, numeric);
    add_implicitize(shape, keep(add_implicitize_options_new()));
    add_parametric_evaluate(shape, 0, points, POINTS);
    add_parametric_nearest(shape, points, POINTS);
    add_parametric_intersect_rays(shape, points, points + 1, POINTS, 0, INFINITY, ZL_HITS_ALL);
    add_parametric_intersect_curve(shape, bezier(dimension, 20, 1));
    Call *making =
        add_representation_from_parametric(shape, keep(add_representation_options_new()));
    if (run_blind(making) != ZL_OK) return;
    zl_representation *representation = keep(making);
    add_representation_mu_basis(representation, ZL_SYZYGY_BASIS_BERNSTEIN);
    add_representation_ranks(representation, points, 20, 0);
    add_representation_contains(representation, points, 20, 0);
    add_representation_line_roots(representation, points, points + 1);
}

void add_calls_at_limits(void) {
    buffer_capacity = 1 << 24;
    add_queries("degree 96 in the plane", rounded_box(2, 96), 2);
    add_queries("degree 256 in the plane", rounded_box(2, 256), 2);
    add_queries("degree 24 in space", rounded_box(3, 24), 3);
    add_queries("degree 64 in space", rounded_box(3, 64), 3);
    for (size_t harmonics = 64; harmonics <= 128; harmonics *= 2) {
        subject = harmonics == 64 ? "64 harmonics" : "128 harmonics";
        double *descriptors = noise(4 * harmonics);
        for (size_t i = 4; i < 4 * harmonics; i++) descriptors[i] /= i;
        zl_outline *outline = keep(add_outline_from_descriptors(descriptors, harmonics, NULL));
        add_queries(subject, keep(add_outline_implicitize(outline, ZL_OUTLINE_DETERMINANT)), 2);
    }
    add_shape("a plane curve of degree 250", 2, 250, 1);
    add_shape("a space curve of degree 64", 3, 64, 1);
    add_shape("a patch of degree 3", 3, 3, 2);
    add_shape("a patch of degree 5", 3, 5, 2);
    add_shape("a patch of degree 10", 3, 10, 2);
    add_shape("a patch of degree 64", 3, 64, 2);
}
