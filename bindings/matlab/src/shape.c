/* What an implicit model answers about its whole zero set. */
#include "gateway.h"

static void measures(Call *call) {
    const Model model = read_model(call);
    double *length = put_real(call, "Length");
    double *area = put_real(call, "Area");
    double *volume = put_real(call, "Volume");
    Result *centroid = put(call, "Centroid", REAL, 1, model.dimension);
    Result *extent = put(call, "Extent", BOX, 2, model.dimension);
    double *error = put_real(call, "RelativeError");
    int32_t *certified = put_flag(call, "IsCertified");
    check(call, zl_implicit_measures(model.handle, read_bounds(call, model.dimension),
                                     read_control(call), length, area, volume, ROOM(centroid),
                                     ROOM(extent), error, certified));
}

static void invariants(Call *call) {
    const Model model = read_model(call);
    const zl_control *control = read_control(call);
    PUT_SIZED(call, NULL, REAL, 1, zl_implicit_invariants, model.handle, control);
}

static void compare(Call *call) {
    const Model model = read_model(call);
    const zl_implicit *other = read_object(call, "other", IMPLICIT).implicit;
    double *distance = put_real(call, NULL);
    if (call->outputs_wanted < 2) {
        check(call, zl_implicit_compare(model.handle, other, read_control(call), distance, NULL, 0,
                                        NULL, 0, NULL, NULL));
        return;
    }
    Result *rotation = put(call, "Rotation", REAL, model.dimension, model.dimension);
    Result *translation = put(call, "Translation", REAL, 1, model.dimension);
    double *residual = put_real(call, "Residual");
    int32_t *symmetric = put_flag(call, "IsSymmetric");
    check(call, zl_implicit_compare(model.handle, other, read_control(call), distance,
                                    ROOM(rotation), ROOM(translation), residual, symmetric));
}

static void put_pieces(Call *call, const zl_topology *topology, size_t count, size_t dimension) {
    size_t *boundaries = put(call, "Boundaries", COUNT, count, 1)->data;
    size_t *parents = put(call, "Parent", COUNT, count, 1)->data;
    size_t *genera = put(call, "Genus", COUNT, count, 1)->data;
    double *points = put(call, "Point", REAL, count, dimension)->data;
    for (size_t k = 0; k < count; k++) {
        check(call, zl_topology_piece(topology, k, &boundaries[k], &parents[k], &genera[k],
                                      &points[k * dimension], dimension));
        parents[k] = parents[k] == k ? 0 : parents[k] + 1;
    }
}

static void topology(Call *call) {
    const Model model = read_model(call);
    zl_topology **found = &temporary(call, TOPOLOGY)->topology;
    check(call, zl_implicit_topology(model.handle, read_bounds(call, model.dimension),
                                     read_control(call), found));
    int32_t *verdict = put_choices(call, NULL, topology_choices, 1)->data;
    Result *bounds = put(call, NULL, BOX, 2, model.dimension);
    check(call, zl_topology_verdict(*found, verdict, ROOM(bounds)));
    PUT_SIZED(call, NULL, REAL, model.dimension, zl_topology_doubts, *found);
    size_t count = 0;
    if (*verdict == ZL_TOPOLOGY_PROVEN) check(call, zl_topology_piece_count(*found, &count));
    put_pieces(call, *found, count, model.dimension);
}

const Command shape_commands[] = {
    {"implicit_measures", measures, "model", "Bounds" CONTROL_OPTIONS},
    {"implicit_invariants", invariants, "model", CONTROL_OPTIONS},
    {"implicit_compare", compare, "model other", CONTROL_OPTIONS},
    {"implicit_topology", topology, "model", "Bounds" CONTROL_OPTIONS},
    {0},
};
