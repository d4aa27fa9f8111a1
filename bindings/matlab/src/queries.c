/* What an implicit model answers for each of many points. */
#include "gateway.h"

/* So few points take too little time to need a control through which to stop them. */
enum { FEW_POINTS = 64 };

/* Stands for an output that was not asked for, and is then not computed. */
static const Result unwanted = {0};

static void evaluate(Call *call) {
    const Model model = read_model(call);
    const Array points = read_points(call, "points", model.dimension);
    const size_t count = points.rows, dimension = model.dimension, wanted = call->outputs_wanted;
    const Result *values = put(call, NULL, REAL, count, 1);
    if (wanted < 2 && count <= FEW_POINTS && !given(call, "Threads") && !given(call, "Progress")) {
        check(call, zl_implicit_evaluate(model.handle, points.values, count, ROOM(values)));
        return;
    }
    const Result *gradients = wanted > 1 ? put(call, NULL, REAL, count, dimension) : &unwanted;
    const Result *hessians =
        wanted > 2 ? put_pages(call, NULL, REAL, dimension, dimension, count) : &unwanted;
    check(call, zl_implicit_derivatives(model.handle, points.values, count, read_control(call),
                                        ROOM(values), ROOM(gradients), ROOM(hessians)));
}

static void normals(Call *call) {
    const Model model = read_model(call);
    const Array points = read_points(call, "points", model.dimension);
    Result *vectors = put(call, NULL, REAL, points.rows, model.dimension);
    check(call, zl_implicit_normals(model.handle, points.values, points.rows, read_control(call),
                                    ROOM(vectors)));
}

static void sides(Call *call) {
    const Model model = read_model(call);
    const Array points = read_points(call, "points", model.dimension);
    Result *signs = put(call, NULL, INTEGER, points.rows, 1);
    check(call, zl_implicit_sides(model.handle, points.values, points.rows, read_control(call),
                                  ROOM(signs)));
}

static void distances(Call *call) {
    const Model model = read_model(call);
    const Array points = read_points(call, "points", model.dimension);
    const size_t count = points.rows, wanted = call->outputs_wanted;
    const Result *lengths = put(call, NULL, REAL, count, 1);
    const Result *feet = wanted > 1 ? put(call, NULL, REAL, count, model.dimension) : &unwanted;
    const Result *uncertainties = wanted > 2 ? put(call, NULL, REAL, count, 1) : &unwanted;
    check(call, zl_implicit_distances(model.handle, points.values, count, read_control(call),
                                      ROOM(lengths), ROOM(feet), ROOM(uncertainties)));
}

static void curvatures(Call *call) {
    const Model model = read_model(call);
    const Array points = read_points(call, "points", model.dimension);
    Result *values = put(call, NULL, REAL, points.rows, 4);
    Result *directions = put(call, NULL, REAL, points.rows, 2 * model.dimension);
    Result *singular = put(call, NULL, FLAG, points.rows, 1);
    check(call, zl_implicit_curvatures(model.handle, points.values, points.rows, read_control(call),
                                       ROOM(values), ROOM(directions), ROOM(singular)));
}

const Command query_commands[] = {
    {"implicit_evaluate", evaluate, "model points", CONTROL_OPTIONS},
    {"implicit_normals", normals, "model points", CONTROL_OPTIONS},
    {"implicit_sides", sides, "model points", CONTROL_OPTIONS},
    {"implicit_distances", distances, "model points", CONTROL_OPTIONS},
    {"implicit_curvatures", curvatures, "model points", CONTROL_OPTIONS},
    {0},
};
