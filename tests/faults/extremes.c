/* At the ends of the range of a double, a call that succeeds gives the right answer. */
#include <math.h>

#include "exports.h"
#include "harness.h"

/* Fits and integrals stop at about this relative error. */
#define TOLERANCE 1e-3

static const double magnitudes[] = {1, 1e-300, 1e-200, 1e-150, 1e-80, 1e80, 1e150, 1e200, 1e300};
static bool ordinary;

/* A refusal is in order, except at the ordinary size, which shows that the checks run. */
static bool answered(int32_t status) {
    EXPECT(status == ZL_OK || (!ordinary && status != ZL_ERROR_INTERNAL), "%s", last_error());
    return status == ZL_OK;
}

/* A true value that underflows may come out as zero. One that overflows cannot be given. */
static void expect_near(const char *what, double got, double truth) {
    bool near = fabs(got - truth) <= TOLERANCE * fabs(truth) && isfinite(got);
    EXPECT(near, "the %s is %g, not %g", what, got, truth);
}

static void expect_hit(zl_hits *hits, const char *what, double truth) {
    size_t count;
    double t, distance;
    zl_hits_size(hits, &count, NULL);
    if (!EXPECT(count == 1, "the %s has %zu hits", what, count)) return;
    zl_hits_points(hits, ZL_OVERLAP_START, &t, 1, NULL, 0, NULL, 0, NULL, 0);
    zl_hits_summary(hits, NULL, 0, NULL, 0, &distance, 1);
    expect_near(what, t + distance, truth);
}

/* Queries a circle or sphere about the origin from the point at `x` on the first axis. */
static void query_ball(const zl_implicit *ball, double radius, double x) {
    double point[3] = {x}, out[4];
    int32_t flag;
    zl_hits *hits;
    if (answered(zl_implicit_sides(ball, point, 1, NULL, &flag, 1))) {
        EXPECT(flag != (x > radius ? -1 : 1), "the side is wrong");
    }
    if (answered(zl_implicit_evaluate(ball, point, 1, out, 1))) {
        EXPECT(x > radius ? *out >= 0 : *out <= 0, "the value is %g", *out);
    }
    if (answered(zl_implicit_distances(ball, point, 1, NULL, out, 1, NULL, 0, NULL, 0))) {
        expect_near("distance", *out, x - radius);
    }
    if (answered(zl_implicit_curvatures(ball, point, 1, NULL, out, 4, NULL, 0, &flag, 1))) {
        /* From so far off, rounding hides which place is nearest, and that is flagged. */
        if (!(flag && x > 1e10 * radius)) expect_near("curvature", *out, 1 / radius);
    }
    if (x > radius && answered(zl_implicit_normals(ball, point, 1, NULL, out, 3))) {
        expect_near("normal", *out, 1);
    }
    const double *direction = DOUBLES(x > radius ? -radius : radius, 0, 0);
    if (answered(zl_implicit_intersect_rays(ball, point, direction, 1, 0, INFINITY, ZL_HITS_FIRST,
                                            NULL, &hits))) {
        expect_hit(hits, "ray", fabs(x / radius - 1));
    }
}

static void test_ball(const char *origin, int32_t status, zl_implicit **ball, size_t dimension,
                      double radius) {
    trying("a ball of radius %g in %zuD from %s", radius, dimension, origin);
    if (!answered(status)) return;
    query_ball(*ball, radius, 2 * radius);
    double length, area, volume;
    if (answered(zl_implicit_measures(*ball, NULL, NULL, &length, &area, &volume, NULL, 0, NULL, 0,
                                      NULL, NULL))) {
        if (dimension == 2) expect_near("length", length, 2 * M_PI * radius);
        expect_near("area", area, (dimension == 2 ? 1 : 4) * M_PI * radius * radius);
        if (dimension == 3) expect_near("volume", volume, 4 * M_PI / 3 * pow(radius, 3));
    }
    for (size_t i = 1; radius == 1 && i < COUNT(magnitudes); i++) {
        trying("a unit ball in %zuD from %s, seen from %g", dimension, origin, magnitudes[i]);
        ordinary = false;
        query_ball(*ball, 1, magnitudes[i]);
        ordinary = true;
    }
}

static void test_balls(size_t dimension, double radius) {
    enum { POINTS = 200 };
    double *points = blob(POINTS, dimension);
    for (double *p = points; p < points + POINTS * dimension; p += dimension) {
        double norm = hypot(hypot(p[0], p[1]), dimension == 3 ? p[2] : 0);
        for (size_t k = 0; k < dimension; k++) p[k] *= radius / norm;
    }
    zl_implicit *ball, *unit;
    const zl_fit_options *options = fit_options(ZL_SHAPE_CONVEX, 2);
    test_ball("a fit", zl_fit(points, NULL, POINTS, dimension, options, &ball), &ball, dimension,
              radius);
    test_ball("points", zl_implicitize_points(points, POINTS, dimension, NULL, &ball), &ball,
              dimension, radius);
    const char *x = dimension == 2 ? "cos(t)" : "cos(u)*cos(v)";
    const char *y = dimension == 2 ? "sin(t)" : "sin(u)*cos(v)";
    unit = keep(add_implicitize(
        keep(add_parametric_from_formulas(x, y, dimension == 2 ? NULL : "sin(v)")), NULL));
    double matrix[9] = {0};
    for (size_t k = 0; k < dimension; k++) matrix[k * (dimension + 1)] = radius;
    test_ball("an exact one", zl_implicit_transform(unit, matrix, NULL, NULL, &ball), &ball,
              dimension, radius);
    zl_outline *outline;
    if (dimension == 2 && answered(zl_outline_from_points(points, POINTS, 1, NULL, &outline))) {
        answered(zl_outline_from_descriptors(matrix, 1, NULL, &outline));
        test_ball("an outline", zl_outline_implicitize(outline, 0, NULL, &ball), &ball, 2, radius);
    }
}

/* The parabola y = 1 - x², times `size`. */
static void test_arch(double size) {
    trying("an arch of size %g", size);
    const double *net = DOUBLES(-size, 0, 0, 2 * size, size, 0), *above = DOUBLES(0, 3 * size);
    zl_parametric *arch;
    zl_representation *representation;
    zl_hits *hits;
    int32_t contained[2];
    if (!answered(zl_parametric_from_bezier(net, NULL, 3, 2, INDICES(2), 1, &arch))) return;
    if (answered(zl_parametric_nearest(arch, above, 1, NULL, &hits))) {
        expect_hit(hits, "nearest point", 2 * size);
    }
    for (double step = size;; step = 1) {
        const double *down = DOUBLES(0, -step);
        if (answered(
                zl_parametric_intersect_rays(arch, above, down, 1, 0, INFINITY, 0, NULL, &hits))) {
            expect_hit(hits, "ray", 2 * size / step);
        }
        if (step == 1) break;
    }
    if (answered(zl_representation_from_parametric(arch, NULL, &representation)) &&
        answered(zl_representation_contains(representation, DOUBLES(0, size, 0, 2 * size), 2, 0,
                                            NULL, contained, 2))) {
        EXPECT(contained[0] && !contained[1], "membership is wrong");
    }
}

static void test_kernel(double size) {
    trying("a matrix of size %g", size);
    const double *matrix = DOUBLES(3 * size, -4 * size, 6 * size, -8 * size);
    zl_kernel *kernel;
    double out[2];
    int32_t converged;
    if (answered(zl_kernel_from_matrix(matrix, 2, 2, 0, 0, 0, 0, NULL, &kernel))) {
        if (answered(zl_kernel_basis(kernel, out, 2, NULL))) expect_near("basis", fabs(*out), 0.8);
        zl_kernel_singular_values(kernel, out, 2, NULL);
        expect_near("norm", *out, sqrt(125) * size);
    }
    if (answered(
            zl_kernel_vector(matrix, 2, 2, 0, 0, 0, 0, 0, NULL, out, 2, &converged, NULL, NULL))) {
        expect_near("vector", fabs(*out), 0.8);
    }
}

void test_extremes(void) {
    for (size_t i = 0; i < COUNT(magnitudes); i++) {
        ordinary = magnitudes[i] == 1;
        ISOLATED test_balls(2, magnitudes[i]);
        ISOLATED test_balls(3, magnitudes[i]);
        ISOLATED test_arch(magnitudes[i]);
        ISOLATED test_kernel(magnitudes[i]);
    }
}
