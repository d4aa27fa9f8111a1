/* Trimmed faces and solids. */
#include <math.h>

#include "exports.h"
#include "harness.h"

#define TURN 6.283185307179586

static zl_primitive *primitive(int32_t kind, double radius, double minor_radius) {
    zl_primitive *made = NULL;
    zl_primitive_new(kind, 3, DOUBLES(0, 0, 0, 0, 0, 1, radius, minor_radius, 0), 0, &made);
    return made;
}

/* An anticlockwise loop from (0, 0) to (u, v). */
static const zl_parametric **rectangle(double u, double v) {
    zl_parametric *loop = NULL;
    zl_parametric_from_nurbs(DOUBLES(0, 0, u, 0, u, v, 0, v, 0, 0), NULL, 5, 2,
                             DOUBLES(0, 0, 1, 2, 3, 4, 4), INDICES(7), INDICES(1), 1, &loop);
    return ARRAY(const zl_parametric *, loop);
}

static Call *shell_of(const zl_face *face) {
    return add_solid_from_faces(ARRAY(const zl_face *, face), 1, 1e-6, 0, 1);
}

static zl_solid *add_solid_queries(const Call *making) {
    zl_solid *solid = keep_and_read(making);
    const double *points = DOUBLES(0.3, 0.2, 0.1, 2, 1, 3);
    add_solid_distances(solid, points, 2);
    add_solid_intersect_rays(solid, points, DOUBLES(1, 0, 0.5, -2, -1, -3), 2, 0, 9, ZL_HITS_ALL);
    add_solid_section(solid, DOUBLES(0.3, 0.2, 0.1), DOUBLES(1, 0, 0.5), 1e-3, 1e-2);
    add_solid_measures(solid);
    add_solid_move(solid, DOUBLES(0, 1, 0, 1, 0, 0, 0, 0, 1), DOUBLES(1, 2, 3));
    return solid;
}

CATALOGUE(solids) {
    subject = "half a ball";
    zl_parametric *rim = NULL;
    zl_parametric_from_formulas("cos(t)", "sin(t)", NULL, &rim);
    const zl_face *dome = keep(add_face_from_primitive(primitive(ZL_PRIMITIVE_SPHERE, 1, 0),
                                                       DOUBLES(1, 0, 0, 0, 1, 0, 0, 0, 1),
                                                       rectangle(TURN, TURN / 4), 1, 0));
    const zl_face *base = keep(add_face_from_primitive(primitive(ZL_PRIMITIVE_PLANE, 0, 0), NULL,
                                                       ARRAY(const zl_parametric *, rim), 1, 1));
    zl_solid *solid = add_solid_queries(
        add_solid_from_faces(ARRAY(const zl_face *, dome, base), 2, 1e-6, 1e-4, 0));
    add_solid_sides(solid, DOUBLES(0.3, 0.2, 0.1, 2, 1, 3), 2);
    keep(add_solid_save(solid, "solid.json"));
    add_solid_load("solid.json");
    const uint8_t *bytes = read_file("solid.json");
    add_solid_from_buffer(bytes, guarded_size(bytes));
    /* The solid takes up little of this picture, which is then quick to draw. */
    add_solid_plot(solid, noise(6), 2, DOUBLES(-1, -1, -1, 30, 1, 1), DOUBLES(90, 10), "a title",
                   "solid.svg")
        ->is_slow = true;

    subject = "an open shell";
    zl_parametric *saddle = NULL;
    zl_parametric_from_bezier(DOUBLES(0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1), NULL, 4, 3,
                              INDICES(1, 1), 2, &saddle);
    add_solid_queries(shell_of(keep(add_face_from_parametric(saddle, rectangle(0.9, 0.8), 1, 0))));
}

static Call *turns(const zl_primitive *surface, double u, double v) {
    return shell_of(keep(add_face_from_primitive(surface, NULL, rectangle(u, v), 1, 0)));
}

LIMITS(solid_limits) {
    const zl_primitive *torus = primitive(ZL_PRIMITIVE_TORUS, 2, 1);
    expect_status(turns(torus, 1025 * TURN, 1), ZL_ERROR_LIMIT_EXCEEDED, "1024");
    expect_status(turns(torus, 1, 5 * TURN), ZL_ERROR_LIMIT_EXCEEDED, "4 turns");
    expect_status(turns(primitive(ZL_PRIMITIVE_PLANE, 0, 0), 1e31, 1e31), ZL_ERROR_LIMIT_EXCEEDED,
                  "1e30");
    expect_status(shell_of(keep(add_face_from_parametric(bezier(3, 26, 2), NULL, 0, 0))),
                  ZL_ERROR_LIMIT_EXCEEDED, "25");

    const size_t count = ((size_t)1 << 20) + 1;
    const zl_face **faces = guarded(count * sizeof *faces);
    faces[0] = keep(add_face_from_primitive(torus, NULL, NULL, 0, 0));
    for (size_t k = 1; k < count; k++) faces[k] = faces[0];
    expect_status(add_solid_from_faces(faces, count, 0, 0, 0), ZL_ERROR_LIMIT_EXCEEDED, "1048576");

    const zl_solid *ring = keep(add_solid_from_faces(faces, 1, 0, 0, 0));
    expect_status(add_solid_distances(ring, DOUBLES(1e101, 0, 0), 1), ZL_ERROR_LIMIT_EXCEEDED,
                  "1e100");
}

/* The arcs of these faces take more memory than there is. */
LIMITS(solid_memory) {
    const size_t count = 20000;
    const zl_face **faces = guarded(count * sizeof *faces);
    faces[0] = keep(add_face_from_primitive(primitive(ZL_PRIMITIVE_TORUS, 2, 1), NULL, NULL, 0, 0));
    for (size_t k = 1; k < count; k++) faces[k] = faces[0];
    const Call *call = add_solid_from_faces(faces, count, 0, 0, 1);
    for (size_t more = 20 * MB; more <= 45 * MB; more += more / 2) {
        ISOLATED {
            cap_address_space(more);
            expect_status(call, ZL_ERROR_OUT_OF_MEMORY, "memory");
        }
    }
}
