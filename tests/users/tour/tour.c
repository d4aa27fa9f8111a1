/* Fits, implicitizes, takes a kernel and intersects. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zerolocus.h>

static void check(int32_t status) {
    char why[1024];
    if (status == ZL_OK) return;
    zl_last_error(why, sizeof why, NULL);
    fprintf(stderr, "%s\n", why);
    exit(EXIT_FAILURE);
}

static void fit(void) {
    const double query[] = {3, 0};
    double points[2 * 64], distance;
    for (int k = 0; k < 64; k++) {
        const double t = 2 * acos(-1.0) * k / 64;
        points[2 * k] = 2 * cos(t);
        points[2 * k + 1] = sin(t);
    }
    zl_fit_options *options;
    zl_implicit *ellipse;
    check(zl_fit_options_new(&options));
    check(zl_fit_options_set_shape(options, ZL_SHAPE_CONVEX));
    check(zl_fit_options_set_degree(options, 2));
    check(zl_fit(points, NULL, 64, 2, options, &ellipse));
    check(zl_implicit_distances(ellipse, query, 1, NULL, &distance, 1, NULL, 0, NULL, 0));
    printf("fit %.9f\n", distance);
    zl_implicit_free(ellipse);
    zl_fit_options_free(options);
}

static void implicitize(void) {
    zl_parametric *folium;
    zl_implicitize_options *options;
    zl_implicit *model;
    size_t degree;
    check(zl_parametric_from_formulas("3*t/(1+t^3)", "3*t^2/(1+t^3)", NULL, &folium));
    check(zl_implicitize_options_new(&options));
    check(zl_implicitize_options_set_mode(options, ZL_IMPLICITIZE_EXACT));
    check(zl_implicitize(folium, options, &model));
    check(zl_implicit_degree(model, &degree));
    printf("implicitize %d\n", (int)degree);
    zl_implicit_free(model);
    zl_implicitize_options_free(options);
    zl_parametric_free(folium);
}

static void kernel(void) {
    const double matrix[] = {1, 2, 3, 4, 5, 6};
    double vector[3];
    zl_kernel *found;
    check(zl_kernel_from_matrix(matrix, 2, 3, ZL_LAYOUT_ROW_MAJOR, 0, ZL_BASIS_ECHELON, 0, NULL,
                                &found));
    check(zl_kernel_basis(found, vector, 3, NULL));
    printf("kernel %.9f %.9f %.9f\n", vector[0], vector[1], vector[2]);
    zl_kernel_free(found);
}

static void intersect(void) {
    const double square[] = {0, 1, 0, 1}, origin[] = {0.5, 0.25, 2}, direction[] = {0, 0, -1};
    double t = NAN;
    zl_parametric *saddle, *patch;
    zl_hits *hits;
    check(zl_parametric_from_formulas("u", "v", "u*v", &saddle));
    check(zl_parametric_with_domain(saddle, square, 2, &patch));
    check(zl_parametric_intersect_rays(patch, origin, direction, 1, 0, INFINITY, ZL_HITS_FIRST,
                                       NULL, &hits));
    check(zl_hits_points(hits, ZL_OVERLAP_START, &t, 1, NULL, 0, NULL, 0, NULL, 0));
    printf("intersect %.9f\n", t);
    zl_hits_free(hits);
    zl_parametric_free(patch);
    zl_parametric_free(saddle);
}

int main(void) {
    fit();
    implicitize();
    kernel();
    intersect();
    return 0;
}
