/* Piecewise fits, their queries and their files. */
#include <string.h>

#include "exports.h"
#include "harness.h"

static zl_fit_options *piecewise_options(double within) {
    zl_fit_options *options = keep(add_fit_options_new());
    zl_fit_options_set_piecewise(options, 1);
    zl_fit_options_set_within(options, within);
    return options;
}

static void add_piecewise(size_t dimension) {
    const size_t count = dimension == 2 ? 24 : 100;
    const double *points = blob(count, dimension);
    double *weights = noise(count);
    for (size_t i = 0; i < count; i++) weights[i] += 2;
    subject = dimension == 2 ? "a piecewise curve" : "a piecewise surface";
    Call *fit = add_fit(points, points, count, dimension, piecewise_options(0.05));
    fit->is_slow = dimension == 3;
    zl_implicit *model = add_model_queries(fit);
    if (dimension == 3) return;

    zl_fit_options *robust = piecewise_options(0);
    zl_fit_options_set_loss(robust, ZL_LOSS_CAUCHY, 0);
    zl_fit_options_set_one_piece(robust, 1);
    add_fit_weighted(points, NULL, weights, count, dimension, robust);
    run(add_implicit_save(model, "piecewise.json"));
    const uint8_t *bytes = read_file("piecewise.json");
    add_implicit_verify(keep(add_implicit_load("piecewise.json")));
    add_implicit_from_buffer(bytes, guarded_size(bytes));
}

CATALOGUE(piecewise_models) {
    add_piecewise(2);
    add_piecewise(3);
}

/* A file whose blocks are a chain, each the first child of the one before. */
static const Call *load_chain(const char *blocks) {
    char *text = repeated(
        "{\"format\":\"zerolocus\",\"version\":2,\"dimension\":2,\"frame\":{\"origin\":[0,0],"
        "\"matrix\":[[1,0],[0,1]]},\"piecewise\":{\"genus\":[0],\"background\":1,\"details\":\"\","
        "\"blocks\":\"",
        blocks, 1, "\"}}");
    return add_implicit_from_buffer((const uint8_t *)text, strlen(text));
}

LIMITS(piecewise_limits) {
    subject = "a piecewise model";
    /* With 18 levels the blocks are read, and the missing details are the fault. */
    expect_status(load_chain("AQEBAQEBAQEBAQEBAQEBAQEBAA=="), ZL_ERROR_PARSE, "details");
    expect_status(load_chain("AQEBAQEBAQEBAQEBAQEBAQEBAQA="), ZL_ERROR_LIMIT_EXCEEDED, "levels");
    expect_status(add_fit(blob(24, 2), NULL, 24, 2, piecewise_options(1e-300)),
                  ZL_ERROR_NOT_CONVERGED, "the best reaches");
}
