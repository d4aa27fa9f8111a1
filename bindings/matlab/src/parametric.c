/* Makes and evaluates parametric shapes. */
#include "gateway.h"

Shape read_shape(Call *call) {
    Shape shape = {.handle = read_object(call, "shape", PARAMETRIC).parametric};
    check(call, zl_parametric_size(shape.handle, &shape.dimension, &shape.parameter_count,
                                   &shape.patch_count, &shape.span_count, NULL));
    return shape;
}

static zl_parametric **put_shape(Call *call) { return &put_object(call, PARAMETRIC)->parametric; }

static void from_formulas(Call *call) {
    check(call, zl_parametric_from_formulas(read_text(call, "x"), read_text(call, "y"),
                                            read_text(call, "z"), put_shape(call)));
}

static void parse(Call *call) {
    check(call, zl_parametric_parse(read_text(call, "formulas"), read_text(call, "Parameters"),
                                    read_text(call, "Constants"), put_shape(call)));
}

static void from_coefficients(Call *call) {
    const Array numerators = read_matrix(call, "numerators", ANY, ANY);
    const Array degrees = read_vector(call, "degrees", ANY);
    check(call, zl_parametric_from_coefficients(
                    numerators.values, read_vector(call, "denominator", numerators.columns).values,
                    numerators.columns, numerators.rows, as_counts(call, "degrees", degrees),
                    degrees.rows, put_shape(call)));
}

typedef struct {
    const double *points, *weights;
    size_t count, dimension, parameter_count, sizes[2];
} Net;

/* N x dimension control points for a curve, or M x N x 3 for a surface. */
static Net read_net(Call *call) {
    const Array grid = read_array(call, "points");
    if (!grid.rows || !grid.columns || !grid.pages) REFUSE(call, "points is empty");
    if (grid.pages == 1) {
        const Array points = read_points(call, "points", ANY);
        return (Net){points.values,
                     read_vector(call, "Weights", points.rows).values,
                     points.rows,
                     points.columns,
                     1,
                     {points.rows, 1}};
    }
    return (Net){grid.values,
                 read_matrix(call, "Weights", grid.rows, grid.columns).values,
                 grid.rows * grid.columns,
                 grid.pages,
                 2,
                 {grid.rows, grid.columns}};
}

static void from_bezier(Call *call) {
    const Net net = read_net(call);
    const size_t degrees[] = {net.sizes[0] - 1, net.sizes[1] - 1};
    check(call, zl_parametric_from_bezier(net.points, net.weights, net.count, net.dimension,
                                          degrees, net.parameter_count, put_shape(call)));
}

static void from_triangle(Call *call) {
    const Array points = read_points(call, "points", 3);
    size_t degree = 0;
    while ((degree + 1) * (degree + 2) / 2 < points.rows) degree++;
    check(call, zl_parametric_from_triangle(points.values,
                                            read_vector(call, "Weights", points.rows).values,
                                            points.rows, degree, put_shape(call)));
}

static void from_nurbs(Call *call) {
    const Net net = read_net(call);
    const Array knots = read_vector(call, "knots", ANY);
    const Array lengths = read_vector(call, "knotCounts", ANY);
    if (lengths.rows != net.parameter_count) {
        REFUSE(call, "knots must be a vector for a curve, and a cell of two for a surface");
    }
    const size_t *counts = as_counts(call, "knotCounts", lengths);
    size_t degrees[2] = {0}, total = 0;
    for (size_t k = 0; k < net.parameter_count; k++) {
        if (counts[k] <= net.sizes[k]) {
            REFUSE(call, "%zu control points of degree p take %zu + p knots, not %zu", net.sizes[k],
                   net.sizes[k] + 1, counts[k]);
        }
        degrees[k] = counts[k] - net.sizes[k] - 1;
        total += counts[k];
    }
    if (total != knots.rows) REFUSE(call, "there are %zu knots, not %zu", knots.rows, total);
    check(call,
          zl_parametric_from_nurbs(net.points, net.weights, net.count, net.dimension, knots.values,
                                   counts, degrees, net.parameter_count, put_shape(call)));
}

static void from_outline(Call *call) {
    const zl_outline *outline = read_object(call, "outline", OUTLINE).outline;
    check(call, zl_parametric_from_outline(outline, put_shape(call)));
}

static void join(Call *call) {
    const mxArray *ids = given(call, "parts");
    if (!mxIsCell(ids)) REFUSE(call, "parts must be a cell");
    const size_t count = mxGetNumberOfElements(ids);
    const zl_parametric **parts = scratch(call, count, sizeof *parts);
    for (size_t k = 0; k < count; k++) {
        parts[k] = look_up(call, mxGetCell(ids, (mwIndex)k), "each part", PARAMETRIC).parametric;
    }
    check(call, zl_parametric_join(parts, count, put_shape(call)));
}

static void with_domain(Call *call) {
    const Shape shape = read_shape(call);
    const double *domain = read_vector(call, "domain", 2 * shape.parameter_count).values;
    check(call,
          zl_parametric_with_domain(shape.handle, domain, shape.parameter_count, put_shape(call)));
}

static void span(Call *call) {
    const Shape shape = read_shape(call);
    const size_t index = read_index(call, "index", shape.span_count);
    check(call, zl_parametric_span(shape.handle, index, put_shape(call)));
}

static void size(Call *call) {
    const Shape shape = read_shape(call);
    *put_count(call, "Dimension") = shape.dimension;
    *put_count(call, "ParameterCount") = shape.parameter_count;
    *put_count(call, "PatchCount") = shape.patch_count;
    *put_count(call, "SpanCount") = shape.span_count;
    int32_t *is_rational = put_flag(call, "IsRational");
    check(call, zl_parametric_size(shape.handle, NULL, NULL, NULL, NULL, is_rational));
}

static void domains(Call *call) {
    const Shape shape = read_shape(call);
    const size_t width = 2 * shape.parameter_count;
    double *rows = put(call, NULL, REAL, shape.patch_count, width)->data;
    for (size_t patch = 0; patch < shape.patch_count; patch++) {
        check(call, zl_parametric_domain(shape.handle, patch, &rows[patch * width], width));
    }
}

static void evaluate(Call *call) {
    const Shape shape = read_shape(call);
    const Array parameters = shape.parameter_count == 1 ? read_vector(call, "parameters", ANY)
                                                        : read_matrix(call, "parameters", ANY, 2);
    Result *points = put(call, NULL, REAL, parameters.rows, shape.dimension);
    check(call, zl_parametric_evaluate(shape.handle, read_index(call, "Patch", shape.patch_count),
                                       parameters.values, parameters.rows, read_control(call),
                                       ROOM(points)));
}

const Command parametric_commands[] = {
    /* Shapes that release 1.0 saved are made again by this command. */
    {"parametric_from_formulas", from_formulas, "x y", "z"},
    {"parametric_parse", parse, "formulas", "Parameters Constants"},
    {"parametric_from_coefficients", from_coefficients, "numerators denominator degrees", ""},
    {"parametric_from_bezier", from_bezier, "points", "Weights"},
    {"parametric_from_triangle", from_triangle, "points", "Weights"},
    {"parametric_from_nurbs", from_nurbs, "points knots knotCounts", "Weights"},
    {"parametric_from_outline", from_outline, "outline", ""},
    {"parametric_join", join, "parts", ""},
    {"parametric_with_domain", with_domain, "shape domain", ""},
    {"parametric_span", span, "shape index", ""},
    {"parametric_size", size, "shape", ""},
    {"parametric_domains", domains, "shape", ""},
    {"parametric_evaluate", evaluate, "shape parameters", "Patch" CONTROL_OPTIONS},
    {0},
};
