#include "check.h"

enum { RING_POINTS = 120 };

/* Two circles about the origin, of radii 1 and 2, with no normals. */
static int32_t fit_ring(double within, int32_t one_piece, zl_implicit **model) {
    double points[2 * RING_POINTS];
    zl_fit_options *options;
    int32_t status;
    for (int i = 0; i < RING_POINTS; i++) {
        double radius = i % 3 ? 2 : 1, angle = 2 * PI * i / RING_POINTS;
        points[2 * i] = radius * cos(angle);
        points[2 * i + 1] = radius * sin(angle);
    }
    CHECK_OK(zl_fit_options_new(&options));
    CHECK_OK(zl_fit_options_set_piecewise(options, 1));
    CHECK_OK(zl_fit_options_set_within(options, within));
    CHECK_OK(zl_fit_options_set_one_piece(options, one_piece));
    status = zl_fit(points, NULL, RING_POINTS, 2, options, model);
    zl_fit_options_free(options);
    return status;
}

TEST(a_piecewise_ring_has_two_proven_pieces) {
    const double probes[] = {0, 0, 1.5, 0, 0, 3};
    double distances[3], largest;
    int32_t shape, sides[3];
    size_t count;
    zl_implicit *ring;
    zl_topology *topology;
    if (!CHECK_OK(fit_ring(1e-3, 0, &ring))) return;
    CHECK_OK(zl_implicit_verify(ring, NULL, &shape));
    CHECK(shape == ZL_SHAPE_BOUNDED);
    CHECK_OK(zl_implicit_report_number(ring, ZL_REPORT_MAX_DISTANCE, &largest));
    CHECK(largest <= 1e-3);
    CHECK_OK(zl_implicit_sides(ring, probes, 3, NULL, sides, 3));
    CHECK(sides[0] == 1 && sides[1] == -1 && sides[2] == 1);
    CHECK_OK(zl_implicit_distances(ring, probes + 2, 2, NULL, distances, 2, NULL, 0, NULL, 0));
    CHECK_NEAR(distances[0], -0.5, 5e-3);
    CHECK_NEAR(distances[1], 1, 5e-3);
    if (CHECK_OK(zl_implicit_topology(ring, NULL, NULL, &topology))) {
        CHECK_OK(zl_topology_piece_count(topology, &count));
        CHECK(count == 2);
        zl_topology_free(topology);
    }
    CHECK_FAILS(
        zl_implicit_formula(ring, ZL_SYNTAX_PYTHON, ZL_COORDINATES_CALLER, NULL, NULL, 0, &count),
        ZL_ERROR_UNAVAILABLE, "no single formula");
    zl_implicit_free(ring);
}

TEST(a_piecewise_fit_of_one_piece_is_proven_from_its_bytes) {
    int32_t shape;
    size_t size;
    uint8_t *bytes;
    zl_implicit *model, *loaded;
    if (!CHECK_OK(fit_ring(0, 1, &model))) return;
    CHECK_OK(zl_implicit_to_buffer(model, NULL, 0, &size));
    bytes = (uint8_t *)malloc(size);
    CHECK_OK(zl_implicit_to_buffer(model, bytes, size, NULL));
    if (CHECK_OK(zl_implicit_from_buffer(bytes, size, &loaded))) {
        CHECK_OK(zl_implicit_verify(loaded, NULL, &shape));
        CHECK(shape == ZL_SHAPE_CONNECTED);
        zl_implicit_free(loaded);
    }
    free(bytes);
    zl_implicit_free(model);
}
