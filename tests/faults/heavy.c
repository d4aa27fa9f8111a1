/* Good calls with large inputs, for the tests of memory and the measure of cancellation. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "exports.h"
#include "harness.h"

static size_t scale;

/* A size of which the work, of this order, grows in proportion to the scale. */
static size_t sized(size_t size, double order) { return size * pow(scale, 1 / order); }

static void add_text_file(const char *name, const char *path, const char *text) {
    subject = name;
    write_file(path, text, strlen(text));
    add_points_load(path, NULL, ZL_DECIMAL_AUTO, 0);
}

static void add_point_files(void) {
    size_t count = sized(1000000, 1);
    char head[256];
    add_text_file("a table", "table.csv", repeated("x,y,z\n", "1.5,2.25,3\n", count, ""));
    add_text_file("a code page", "latin.csv", repeated("\xb5\n", "1.5,2.25,3\n", count, ""));
    add_text_file("an OBJ file", "mesh.obj", repeated("", "v 1 2 3\nvn 0 0 1\n", count, ""));
    const char *ply =
        "ply\nformat binary_little_endian 1.0\nelement vertex %zu\n"
        "property float x\nproperty float y\nproperty float z\nend_header\n";
    snprintf(head, sizeof head, ply, count);
    add_text_file("a PLY file", "mesh.ply", repeated(head, "AAAABBBBCCCC", count, ""));
}

static void add_queries(const char *name, const Call *making, size_t dimension, size_t cost) {
    subject = name;
    size_t many = sized(1500000, 1) / cost, some = sized(2000, 1) / cost;
    const double *points = noise(many * dimension);
    zl_implicit *model = keep(making);
    add_implicit_derivatives(model, points, many);
    add_implicit_normals(model, points, many);
    add_implicit_sides(model, points, many);
    add_implicit_distances(model, points, some);
    add_implicit_curvatures(model, points, some);
    add_implicit_intersect_rays(model, points, points + 1, some, 0, INFINITY, ZL_HITS_ALL);
    add_implicit_verify(model);
    add_implicit_measures(model, NULL);
    add_implicit_compare(model, model);
    add_implicit_topology(model, NULL);
    add_implicit_plot(model, points, many, NULL, NULL, NULL, "plot.svg");
    add_implicit_formula(model, ZL_SYNTAX_PORTABLE, ZL_COORDINATES_CALLER);
    if (dimension == 2) {
        add_contours_save(keep(add_implicit_contours(model, NULL, 1e-8 * cost / scale)), "a.obj");
    } else {
        zl_mesh *mesh = keep(add_implicit_mesh(model, NULL, 2e-4 / scale));
        add_mesh_save(mesh, "a.obj");
        add_mesh_save(mesh, "a.stl");
        add_mesh_save(mesh, "a.svg");
    }
}

static void add_fits(size_t dimension) {
    subject = dimension == 2 ? "a plane cloud" : "a space cloud";
    size_t count = sized(500000, 1), top = scale == 1 ? 8 : dimension == 2 ? 20 : 12;
    const double *points = blob(count, dimension), *few = blob(2000, dimension);
    add_fit(points, NULL, count, dimension, fit_options(ZL_SHAPE_STAR, 4));
    add_fit(points, points, count, dimension, fit_options(ZL_SHAPE_FREE, 4));
    add_accumulator_add(keep(add_accumulator_new(dimension, 4)), points, NULL, NULL, count);
    zl_implicitize_options *options = keep(add_implicitize_options_new());
    zl_implicitize_options_set_degree(options, 2);
    add_implicitize_points(points, count, dimension, options);
    subject = dimension == 2 ? "a plane fit of high degree" : "a space fit of high degree";
    add_fit(few, NULL, 2000, dimension, fit_options(ZL_SHAPE_BOUNDED, top));
    add_fit(few, NULL, 2000, dimension, fit_options(ZL_SHAPE_CONNECTED, top));
    add_fit(few, NULL, 2000, dimension, fit_options(ZL_SHAPE_CONVEX, top - 2));
    Call *star = add_fit(few, NULL, 2000, dimension, fit_options(ZL_SHAPE_STAR, top));
    add_queries(subject, star, dimension, 1);
}

static void add_outlines(void) {
    subject = "a long polygon";
    size_t count = sized(500000, 1);
    double *points = blob(count, 2);
    add_outline_from_tolerance(points, count, 1e-3);
    zl_outline *outline = keep(add_outline_from_points(points, count, 12));
    add_outline_evaluate(outline, points, 2 * count);
    add_outline_implicitize(outline, ZL_OUTLINE_ANNIHILATION);
    size_t harmonics = scale == 1 ? 12 : 32;
    double *descriptors = noise(4 * harmonics);
    for (size_t i = 4; i < 4 * harmonics; i++) descriptors[i] /= i * i;
    outline = keep(add_outline_from_descriptors(descriptors, harmonics, NULL));
    add_queries("an outline", add_outline_implicitize(outline, ZL_OUTLINE_DETERMINANT), 2, 50);
}

static void add_equations(void) {
    const struct {
        const char *name;
        size_t dimension, degree, parameter_count;
    } shapes[] = {{"a plane curve", 2, sized(20, 3), 1},
                  {"a space curve", 3, sized(6, 3), 1},
                  {"a patch", 3, sized(2, 4), 2}};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        subject = shapes[i].name;
        size_t dimension = shapes[i].dimension, count = sized(200, 1);
        zl_parametric *shape = bezier(dimension, shapes[i].degree, shapes[i].parameter_count);
        zl_implicitize_options *options = keep(add_implicitize_options_new());
        zl_implicitize_options_set_mode(options, ZL_IMPLICITIZE_NUMERIC);
        zl_implicitize_options_set_degree(options, (dimension == 2 ? 25 : 9) * (scale > 1 ? 2 : 1));
        add_implicitize(shape, options);
        zl_implicit *model = keep(add_implicitize(shape, keep(add_implicitize_options_new())));
        add_implicit_transform(model, noise(dimension * dimension), noise(dimension));
        const double *points = noise(count * dimension + 1);
        add_implicit_sides(model, points, count);
        add_parametric_nearest(shape, points, count);
        add_parametric_invert(shape, points, count, 0.1);
        add_parametric_intersect_curve(shape, bezier(dimension, sized(7, 3), 1));
        shape = bezier(dimension, sized(2 * shapes[i].degree, 6), shapes[i].parameter_count);
        zl_representation *representation =
            keep(add_representation_from_parametric(shape, keep(add_representation_options_new())));
        add_representation_mu_basis(representation, ZL_SYZYGY_BASIS_BERNSTEIN);
        add_representation_ranks(representation, points, 20, 0);
        add_representation_contains(representation, points, 20, 0);
        add_representation_line_roots(representation, points, points + 1);
    }
}

static void add_batches(void) {
    subject = "many points of a patch";
    size_t count = sized(400000, 1);
    zl_parametric *patch = bezier(3, 1, 2);
    double *parameters = noise(2 * count), *points = guarded(3 * count * sizeof *points);
    zl_parametric_evaluate(patch, 0, parameters, count, NULL, points, 3 * count);
    add_parametric_evaluate(patch, 0, parameters, count);
    add_parametric_intersect_rays(patch, points, noise(3 * count), count, -1, 1, ZL_HITS_ALL);
    add_representation_from_samples(points, count, 3, parameters, 2,
                                    keep(add_representation_options_new()));
}

static void add_splines(void) {
    subject = "a NURBS of many spans";
    size_t side = sized(120, 2), count = side * side;
    double *net = noise(3 * count), *knots = guarded(2 * (side + 4) * sizeof *knots);
    for (size_t i = 0; i < count; i++) net[3 * i] += i / side, net[3 * i + 1] += i % side;
    for (size_t i = 0; i < 2 * (side + 4); i++) knots[i] = i % (side + 4);
    zl_parametric *shape = keep(add_parametric_from_nurbs(
        net, NULL, count, 3, knots, INDICES(side + 4, side + 4), INDICES(3, 3), 2));
    add_parametric_join(ARRAY(const zl_parametric *, shape, shape), 2);
    add_parametric_intersect_rays(shape, net, noise(3), 1, -INFINITY, INFINITY, ZL_HITS_ALL);
    add_parametric_recognize(shape, 0);
    subject = "a file of many patches";
    char head[32];
    snprintf(head, sizeof head, "%zu\n", 4 * count);
    char *text = repeated(head, "1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n", 4 * count, "");
    add_parametric_from_buffer((uint8_t *)text, strlen(text));
    text = repeated("{\"degree\":1,\"knots\":[0,0,1,1],\"control_points\":[", "[0,0],", 30 * count,
                    "[1,1]]}");
    add_parametric_from_buffer((uint8_t *)text, strlen(text));
}

static void add_primitives(void) {
    subject = "a primitive of many points";
    size_t count = sized(400000, 1);
    const double *points = blob(count, 3);
    const zl_primitive *sphere = keep(add_fit_primitive(
        points, NULL, NULL, count, 3, ZL_PRIMITIVE_SPHERE, keep(add_fit_options_new())));
    add_primitive_distances(sphere, points, count);
}

static void add_kernels(void) {
    subject = "a square matrix";
    size_t order = sized(1000, 3), rows = sized(100000, 1), exact = sized(150, 4);
    const double *matrix = noise(order * order);
    add_kernel_from_matrix(matrix, order - 5, order, 0, 0, ZL_BASIS_ECHELON, 0);
    add_kernel_vector(matrix, order, order, 0, 0, ZL_ITERATION_INVERSE, 0, 3);
    subject = "a matrix with no gap";
    add_kernel_from_matrix(matrix, order, order, 0, 0, ZL_BASIS_ORTHONORMAL, 0.1);
    subject = "a tall matrix";
    add_kernel_from_matrix(noise(rows * 30), rows, 30, 0, 0, ZL_BASIS_ORTHONORMAL, 0);
    subject = "a wide matrix";
    add_kernel_from_matrix(matrix, 10, 2 * order, 0, 0, ZL_BASIS_ECHELON, 0);
    subject = "an exact matrix";
    add_kernel_from_matrix(whole_numbers(exact * exact), exact - 9, exact, 0, 0, ZL_BASIS_EXACT, 0);
    add_kernel_from_text(repeated("", "1/3 1e40 ", 500 * order, ""), order, 1000, 0);
}

void add_heavy_calls(size_t factor) {
    scale = factor;
    buffer_capacity = sized(15000000, 1);
    add_point_files();
    add_fits(2);
    add_fits(3);
    add_outlines();
    add_equations();
    add_batches();
    add_splines();
    add_primitives();
    add_kernels();
}
