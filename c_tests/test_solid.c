/* A solid from a caller's own arrays: a half ball of radius 2, of a sphere and a flat NURBS. */
#include <stdio.h>

#include "check.h"

static zl_face *dome(int32_t reversed) {
    const double sphere[9] = {0, 0, 0, 0, 0, 0, 2, 0, 0};
    /* The side along the pole is left out. */
    const double corners[] = {0, PI / 2, 0, 0, 2 * PI, 0, 2 * PI, PI / 2};
    const double knots[] = {0, 0, 1, 2, 3, 3};
    const size_t knot_count = 6, degree = 1;
    zl_primitive *surface = NULL;
    zl_parametric *path = NULL;
    zl_face *face = NULL;
    CHECK_OK(zl_primitive_new(ZL_PRIMITIVE_SPHERE, 3, sphere, ZL_TORUS_SHEET_OUTER, &surface));
    CHECK_OK(zl_parametric_from_nurbs(corners, NULL, 4, 2, knots, &knot_count, &degree, 1, &path));
    const zl_parametric *loops[] = {path};
    CHECK_OK(zl_face_from_primitive(surface, NULL, loops, 1, reversed, &face));
    zl_parametric_free(path);
    zl_primitive_free(surface);
    return face;
}

static zl_face *base(void) {
    const double net[] = {-2, -2, 0, -2, 2, 0, 2, -2, 0, 2, 2, 0};
    const size_t degrees[] = {1, 1};
    zl_parametric *square = NULL, *rim = NULL;
    zl_face *face = NULL;
    CHECK_OK(zl_parametric_from_bezier(net, NULL, 4, 3, degrees, 2, &square));
    CHECK_OK(zl_parametric_from_formulas("(1+cos(t))/2", "(1+sin(t))/2", NULL, &rim));
    const zl_parametric *loops[] = {rim};
    CHECK_OK(zl_face_from_parametric(square, loops, 1, 1, &face));
    zl_parametric_free(rim);
    zl_parametric_free(square);
    return face;
}

/* Of the first `count` faces. */
static int32_t half_ball(size_t count, int32_t reversed, int32_t open, zl_solid **solid) {
    zl_face *owned[] = {dome(reversed), base()};
    const zl_face *faces[] = {owned[0], owned[1]};
    const int32_t status = zl_solid_from_faces(faces, count, 1e-6, 0, open, NULL, solid);
    zl_face_free(owned[0]);
    zl_face_free(owned[1]);
    return status;
}

TEST(a_solid_answers_points_rays_and_measures) {
    const double points[] = {0, 0, 1.5, 5, 0, -4, 2, 0, 0}, down[] = {0, 0, -1};
    zl_solid *solid = NULL;
    if (!CHECK_OK(half_ball(2, 0, 0, &solid))) return;

    int32_t sides[3] = {0};
    CHECK_OK(zl_solid_sides(solid, points, 3, NULL, sides, 3));
    CHECK(sides[0] == -1 && sides[1] == 1 && sides[2] == 0);

    double distances[2] = {0}, feet[6] = {0};
    size_t faces[2] = {9, 9};
    CHECK_OK(zl_solid_distances(solid, points, 2, NULL, distances, 2, feet, 6, faces, 2, NULL, 0));
    CHECK_NEAR(distances[0], -0.5, 1e-12);
    CHECK_NEAR(distances[1], 5, 1e-9);
    CHECK_NEAR(feet[2], 2, 1e-12);
    CHECK(faces[0] == 0);

    zl_hits *hits = NULL;
    double t = 0;
    CHECK_OK(zl_solid_intersect_rays(solid, points, down, 1, 0, 9, ZL_HITS_FIRST, NULL, &hits));
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_START, &t, 1, faces, 1, NULL, 0, NULL, 0));
    CHECK_NEAR(t, 1.5, 1e-12);
    CHECK(faces[0] == 1);
    zl_hits_free(hits);

    zl_section *section = NULL;
    int32_t closed = 0;
    CHECK_OK(zl_solid_section(solid, points, down, 1e-3, 0, NULL, &section));
    CHECK_OK(zl_section_branches(section, NULL, 0, &closed, 1, NULL, 0, NULL, 0));
    CHECK(closed == 1);
    zl_section_free(section);

    double area = 0, volume = 0, centroid[3] = {0};
    CHECK_OK(zl_solid_measures(solid, NULL, &area, &volume, centroid, 3, NULL));
    CHECK_NEAR(area, 12 * PI, 1e-8);
    CHECK_NEAR(volume, 16 * PI / 3, 1e-8);
    CHECK_NEAR(centroid[2], 0.75, 1e-8);
    zl_solid_free(solid);
}

TEST(a_solid_is_moved_saved_and_loaded) {
    const double shift[] = {0, 0, 10};
    const char *path = check_scratch_path("solid.json");
    zl_solid *solid = NULL, *moved = NULL, *loaded = NULL;
    CHECK_OK(half_ball(2, 0, 0, &solid));
    CHECK_OK(zl_solid_move(solid, NULL, shift, NULL, &moved));
    CHECK_OK(zl_solid_save(moved, path));
    CHECK_OK(zl_solid_load(path, NULL, &loaded));
    remove(path);

    size_t faces = 0, implicit_faces = 0;
    int32_t closed = 0;
    double tolerance = 0, bounds[6] = {0};
    CHECK_OK(zl_solid_size(loaded, &faces, &implicit_faces, &closed, &tolerance, bounds, 6));
    CHECK(faces == 2 && implicit_faces == 2 && closed == 1 && tolerance == 1e-6);
    CHECK_NEAR(bounds[5], 12, 1e-5);
    zl_solid_free(loaded);
    zl_solid_free(moved);
    zl_solid_free(solid);
}

TEST(faces_that_do_not_close_are_named_or_an_open_shell) {
    const double origin[] = {0, 0, 0};
    zl_solid *solid = NULL;
    int32_t side = 0;
    CHECK_FAILS(half_ball(2, 1, 0, &solid), ZL_ERROR_INVALID_ARGUMENT, "is reversed");
    CHECK_FAILS(half_ball(1, 0, 0, &solid), ZL_ERROR_INVALID_ARGUMENT, "face 0 has an edge");
    CHECK_OK(half_ball(1, 0, 1, &solid));
    CHECK_FAILS(zl_solid_sides(solid, origin, 1, NULL, &side, 1), ZL_ERROR_UNAVAILABLE, "open");
    zl_solid_free(solid);
}
