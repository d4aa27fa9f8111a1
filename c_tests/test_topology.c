#include "check.h"

static zl_implicit *from_json(const char *terms) {
    char text[512] = "{\"format\": \"zerolocus\", \"version\": 1, \"frame\": {\"origin\": [0, 0], "
                     "\"matrix\": [[1, 0], [0, 1]]}, ";
    zl_implicit *model = NULL;
    strcat(text, terms);
    CHECK_OK(zl_implicit_from_buffer((const uint8_t *)text, strlen(text), &model));
    return model;
}

/* (x² + y² − 1)(x² + y² − 4) */
static zl_implicit *rings(void) {
    return from_json("\"exponents\": [[4, 0], [2, 2], [0, 4], [2, 0], [0, 2], [0, 0]], "
                     "\"coefficients\": [1, 2, 1, -5, -5, 4]}");
}

TEST(topology_of_two_rings) {
    const double box[4] = {-3, -3, 3, 3};
    zl_implicit *model = rings();
    zl_topology *topology;
    double used[4], point[2];
    size_t count = 0, needed = 9, index;
    int32_t verdict = -1;
    CHECK_OK(zl_implicit_topology(model, box, NULL, &topology));
    CHECK_OK(zl_topology_verdict(topology, &verdict, used, 4));
    CHECK(verdict == ZL_TOPOLOGY_PROVEN && memcmp(used, box, sizeof box) == 0);
    CHECK_OK(zl_topology_doubts(topology, NULL, 0, &needed));
    CHECK_OK(zl_topology_piece_count(topology, &count));
    CHECK(count == 2 && needed == 0);
    for (index = 0; index < count; index++) {
        size_t boundaries = 9, parent = 9, genus = 9;
        CHECK_OK(zl_topology_piece(topology, index, &boundaries, &parent, &genus, point, 2));
        CHECK(boundaries == 0 && genus == 0 && parent < 2);
        CHECK_NEAR(hypot(point[0], point[1]), parent == index ? 2 : 1, 1e-12);
    }
    CHECK_FAILS(zl_topology_piece(topology, 2, NULL, NULL, NULL, NULL, 0),
                ZL_ERROR_INVALID_ARGUMENT, "index");
    CHECK_FAILS(zl_topology_piece(topology, 0, NULL, NULL, NULL, point, 1),
                ZL_ERROR_BUFFER_TOO_SMALL, "point");
    zl_topology_free(topology);
    zl_implicit_free(model);
}

TEST(topology_of_a_node_is_undecided) {
    /* (x − 1)(y − 2) */
    zl_implicit *model = from_json("\"exponents\": [[1, 1], [1, 0], [0, 1], [0, 0]], "
                                   "\"coefficients\": [1, -2, -1, 2]}");
    zl_topology *topology;
    double place[2];
    size_t count = 7, needed = 0;
    int32_t verdict = -1;
    CHECK_OK(zl_implicit_topology(model, NULL, NULL, &topology));
    CHECK_OK(zl_topology_verdict(topology, &verdict, NULL, 0));
    CHECK_FAILS(zl_topology_piece_count(topology, &count), ZL_ERROR_NOT_CERTIFIED, "undecided");
    CHECK_OK(zl_topology_doubts(topology, place, 2, &needed));
    CHECK(verdict == ZL_TOPOLOGY_SINGULAR && count == 7 && needed == 2);
    CHECK_NEAR(hypot(place[0] - 1, place[1] - 2), 0, 1e-12);
    zl_topology_free(topology);
    zl_implicit_free(model);
}

TEST(topology_refuses_bad_arguments) {
    const double backwards[4] = {1, 1, -1, -1};
    zl_implicit *model = rings();
    zl_topology *topology;
    CHECK_FAILS(zl_implicit_topology(model, backwards, NULL, &topology),
                ZL_ERROR_INVALID_ARGUMENT, "lower corner");
    CHECK(topology == NULL);
    CHECK_FAILS(zl_implicit_topology(NULL, NULL, NULL, &topology), ZL_ERROR_NULL_POINTER,
                "model");
    zl_topology_free(NULL);
    zl_implicit_free(model);
}
