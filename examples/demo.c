/* Fits and implicitizes a generated outline through the shared object, and draws both. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zerolocus.h>

enum { COUNT = 240 };

static void check(int32_t status) {
    char why[1024];
    if (status == ZL_OK) return;
    zl_last_error(why, sizeof why, NULL);
    fprintf(stderr, "zerolocus: %s\n", why);
    exit(EXIT_FAILURE);
}

/* A lopsided leaf with a slightly rough edge, about 60 units across. */
static void trace_leaf(double *points) {
    for (int k = 0; k < COUNT; k++) {
        double t = 2 * acos(-1) * k / COUNT;
        double radius = 20 + 4 * cos(3 * t) + 2 * sin(2 * t + 1) + sin(5 * t) + 0.2 * sin(k * k);
        points[2 * k] = 500 + 1.4 * radius * cos(t);
        points[2 * k + 1] = 120 + radius * sin(t);
    }
}

static void show(const zl_implicit *model, const double *points, const char *title, const char *path) {
    const double probes[] = {500, 120, 560, 120};
    double distances[COUNT], squares = 0, area;
    int32_t sides[2];
    check(zl_implicit_distances(model, points, COUNT, NULL, distances, COUNT, NULL, 0, NULL, 0));
    for (int k = 0; k < COUNT; k++) squares += distances[k] * distances[k];
    check(zl_implicit_measures(model, NULL, NULL, NULL, &area, NULL, NULL, 0, NULL, 0, NULL, NULL));
    check(zl_implicit_sides(model, probes, 2, NULL, sides, 2));
    check(zl_implicit_plot(model, points, COUNT, NULL, NULL, title, NULL, path));
    printf("%s\n  RMS distance %.3f, area %.1f\n", title, sqrt(squares / COUNT), area);
    for (int k = 0; k < 2; k++) {
        printf("  (%g, %g) is %s\n", probes[2 * k], probes[2 * k + 1], sides[k] < 0 ? "inside" : "outside");
    }
    printf("  picture: %s\n", path);
}

int main(int argc, char **argv) {
    double points[2 * COUNT];
    zl_fit_options *options;
    zl_outline *outline;
    zl_implicit *fitted, *curve;
    if (argc != 3) {
        fprintf(stderr, "usage: demo FIT.svg OUTLINE.svg\n");
        return EXIT_FAILURE;
    }
    trace_leaf(points);

    check(zl_fit_options_new(&options));
    check(zl_fit_options_set_degree(options, 8));
    check(zl_fit_options_set_shape(options, ZL_SHAPE_STAR));
    check(zl_fit_options_set_ordered(options, 1));
    check(zl_fit(points, NULL, COUNT, 2, options, &fitted));
    check(zl_implicit_verify(fitted, NULL, NULL));
    show(fitted, points, "Star-shaped fit of degree 8, proven", argv[1]);

    check(zl_outline_from_points(points, COUNT, 12, NULL, &outline));
    check(zl_outline_implicitize(outline, ZL_OUTLINE_DETERMINANT, NULL, &curve));
    show(curve, points, "Fourier outline of 12 harmonics", argv[2]);

    zl_implicit_free(curve);
    zl_outline_free(outline);
    zl_implicit_free(fitted);
    zl_fit_options_free(options);
    return EXIT_SUCCESS;
}
