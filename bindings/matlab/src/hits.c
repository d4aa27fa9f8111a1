/* Intersections, inversions and nearest points. */
#include <math.h>

#include "gateway.h"

/* An implicit model has no parameters, and its hits have no patch. */
static void put_places(Call *call, const zl_hits *hits, int32_t end, size_t parameter_count) {
    const bool is_start = end == ZL_OVERLAP_START;
    size_t count = 0, dimension = 0;
    check(call, zl_hits_size(hits, &count, &dimension));
    Result *t = put(call, is_start ? "T" : "EndT", REAL, count, 1);
    Result *points = put(call, is_start ? "Point" : "EndPoint", REAL, count, dimension);
    check(call, zl_hits_points(hits, end, ROOM(t), NULL, 0, NULL, 0, ROOM(points)));
    if (!parameter_count) return;

    Result *patches = put(call, is_start ? "Patch" : "EndPatch", INDEX, count, 1);
    Result *parameters = put(call, is_start ? "Parameters" : "EndParameters", REAL, count, 2);
    check(call, zl_hits_points(hits, end, NULL, 0, ROOM(patches), ROOM(parameters), NULL, 0));
    parameters->columns = parameter_count;
}

static void put_hits(Call *call, const zl_hits *hits, size_t parameter_count) {
    size_t count = 0;
    check(call, zl_hits_size(hits, &count, NULL));
    Result *queries = put(call, "Query", INDEX, count, 1);
    put_places(call, hits, ZL_OVERLAP_START, parameter_count);
    Result *kinds = put_choices(call, "Kind", hit_choices, count);
    Result *distances = put(call, "Distance", REAL, count, 1);
    check(call, zl_hits_summary(hits, ROOM(queries), ROOM(kinds), ROOM(distances)));
    put_places(call, hits, ZL_OVERLAP_END, parameter_count);
}

typedef struct {
    const double *origins, *directions, *range;
    size_t count;
    int32_t which;
} Rays;

static const double *repeated(Call *call, Array rows, size_t count) {
    if (rows.rows == count) return rows.values;
    double *copies = scratch(call, count * rows.columns, sizeof *copies);
    for (size_t k = 0; k < count * rows.columns; k++) copies[k] = rows.values[k % rows.columns];
    return copies;
}

/* One origin, or one direction, serves all rays. */
static Rays read_rays(Call *call, size_t dimension) {
    static const double forwards[] = {0, INFINITY};
    const Array origins = read_points(call, "origins", dimension);
    const Array directions = read_points(call, "directions", dimension);
    const size_t count = origins.rows == 1 ? directions.rows : origins.rows;
    if (directions.rows != count && directions.rows != 1) {
        REFUSE(call, "there are %zu origins and %zu directions; pass as many, or one", origins.rows,
               directions.rows);
    }
    const double *range = read_vector(call, "Range", 2).values;
    return (Rays){repeated(call, origins, count), repeated(call, directions, count),
                  range ? range : forwards, count,
                  read_choice(call, "Hits", hits_choices, ZL_HITS_ALL)};
}

static void implicit_rays(Call *call) {
    const Model model = read_model(call);
    const Rays rays = read_rays(call, model.dimension);
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_implicit_intersect_rays_with_tolerance(
                    model.handle, rays.origins, rays.directions, rays.count, rays.range[0],
                    rays.range[1], rays.which, read_number(call, "Tolerance", 0),
                    read_control(call), hits));
    put_hits(call, *hits, 0);
}

static void parametric_rays(Call *call) {
    const Shape shape = read_shape(call);
    const Rays rays = read_rays(call, shape.dimension);
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_parametric_intersect_rays_with_tolerance(
                    shape.handle, rays.origins, rays.directions, rays.count, rays.range[0],
                    rays.range[1], rays.which, read_number(call, "Tolerance", 0),
                    read_control(call), hits));
    put_hits(call, *hits, shape.parameter_count);
}

static void solid_rays(Call *call) {
    const zl_solid *solid = read_object(call, "solid", SOLID).solid;
    const Rays rays = read_rays(call, 3);
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_solid_intersect_rays(solid, rays.origins, rays.directions, rays.count,
                                        rays.range[0], rays.range[1], rays.which,
                                        read_control(call), hits));
    put_hits(call, *hits, 2);
}

static void intersect_curve(Call *call) {
    const Shape shape = read_shape(call);
    const zl_parametric *curve = read_object(call, "curve", PARAMETRIC).parametric;
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_parametric_intersect_curve_with_tolerance(
                    shape.handle, curve, read_number(call, "Tolerance", 0), read_control(call),
                    hits));
    put_hits(call, *hits, shape.parameter_count);
}

/* The package passes pairs x points x dimension. */
static void bezier_pairs(Call *call) {
    const Array curves = read_array(call, "curves"), others = read_array(call, "others");
    if (curves.rows != others.rows || curves.pages != others.pages || curves.columns < 2 ||
        others.columns < 2) {
        REFUSE(call, "curves and others must have as many pages and columns, and two rows or more");
    }
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_intersect_bezier_pairs(curves.values, curves.columns - 1, others.values,
                                          others.columns - 1, curves.rows, curves.pages,
                                          read_number(call, "Tolerance", 0), read_control(call),
                                          hits));
    put_hits(call, *hits, 1);
}

static void invert(Call *call) {
    const Shape shape = read_shape(call);
    const Array points = read_points(call, "points", shape.dimension);
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_parametric_invert(shape.handle, points.values, points.rows,
                                     read_number(call, "Tolerance", 0), read_control(call), hits));
    put_hits(call, *hits, shape.parameter_count);
}

static void nearest(Call *call) {
    const Shape shape = read_shape(call);
    const Array points = read_points(call, "points", shape.dimension);
    zl_hits **hits = &temporary(call, HITS)->hits;
    check(call, zl_parametric_nearest(shape.handle, points.values, points.rows, read_control(call),
                                      hits));
    put_hits(call, *hits, shape.parameter_count);
}

#define RAY_OPTIONS "Range Hits" CONTROL_OPTIONS

const Command hit_commands[] = {
    {"implicit_intersect_rays", implicit_rays, "model origins directions",
     "Tolerance " RAY_OPTIONS},
    {"parametric_intersect_rays", parametric_rays, "shape origins directions",
     "Tolerance " RAY_OPTIONS},
    {"solid_intersect_rays", solid_rays, "solid origins directions", RAY_OPTIONS},
    {"parametric_intersect_curve", intersect_curve, "shape curve", "Tolerance" CONTROL_OPTIONS},
    {"intersect_bezier_pairs", bezier_pairs, "curves others", "Tolerance" CONTROL_OPTIONS},
    {"parametric_invert", invert, "shape points", "Tolerance" CONTROL_OPTIONS},
    {"parametric_nearest", nearest, "shape points", CONTROL_OPTIONS},
    {0},
};
