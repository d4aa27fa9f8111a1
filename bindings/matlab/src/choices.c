/* The names that MATLAB has for the library's constants. */
#include "gateway.h"

const char *choice_name(const Choice *choices, int32_t code) {
    while (choices->name && choices->code != code) choices++;
    return choices->name ? choices->name : "unknown";
}

const Choice statuses[] = {
    {"nullPointer", ZL_ERROR_NULL_POINTER},
    {"invalidArgument", ZL_ERROR_INVALID_ARGUMENT},
    {"notFinite", ZL_ERROR_NOT_FINITE},
    {"degenerate", ZL_ERROR_DEGENERATE},
    {"bufferTooSmall", ZL_ERROR_BUFFER_TOO_SMALL},
    {"limitExceeded", ZL_ERROR_LIMIT_EXCEEDED},
    {"outOfMemory", ZL_ERROR_OUT_OF_MEMORY},
    {"notConverged", ZL_ERROR_NOT_CONVERGED},
    {"notCertified", ZL_ERROR_NOT_CERTIFIED},
    {"ambiguous", ZL_ERROR_AMBIGUOUS},
    {"parse", ZL_ERROR_PARSE},
    {"io", ZL_ERROR_IO},
    {"newerFormat", ZL_ERROR_NEWER_FORMAT},
    {"cancelled", ZL_ERROR_CANCELLED},
    {"unavailable", ZL_ERROR_UNAVAILABLE},
    {"internal", ZL_ERROR_INTERNAL},
    {0},
};

const Choice bases[] = {
    {"orthonormal", ZL_BASIS_ORTHONORMAL},
    {"echelon", ZL_BASIS_ECHELON},
    {"exact", ZL_BASIS_EXACT},
    {"none", ZL_BASIS_NONE},
    {0},
};

const Choice coordinate_systems[] = {
    {"local", ZL_COORDINATES_LOCAL},
    {"caller", ZL_COORDINATES_CALLER},
    {0},
};

const Choice decimal_marks[] = {
    {"auto", ZL_DECIMAL_AUTO},
    {"point", ZL_DECIMAL_POINT},
    {"comma", ZL_DECIMAL_COMMA},
    {0},
};

const Choice fit_methods[] = {
    {"gradient-one", ZL_FIT_METHOD_GRADIENT_ONE},
    {"three-level", ZL_FIT_METHOD_THREE_LEVEL},
    {"algebraic", ZL_FIT_METHOD_ALGEBRAIC},
    {"taubin", ZL_FIT_METHOD_TAUBIN},
    {0},
};

const Choice gradings[] = {
    {"auto", ZL_GRADING_AUTO},
    {"tensor", ZL_GRADING_TENSOR},
    {"total", ZL_GRADING_TOTAL},
    {0},
};

const Choice hit_kinds[] = {
    {"crossing", ZL_HIT_CROSSING},
    {"tangent", ZL_HIT_TANGENT},
    {"overlap", ZL_HIT_OVERLAP},
    {0},
};

const Choice implicitize_modes[] = {
    {"auto", ZL_IMPLICITIZE_AUTO},
    {"exact", ZL_IMPLICITIZE_EXACT},
    {"numeric", ZL_IMPLICITIZE_NUMERIC},
    {0},
};

const Choice iterations[] = {
    {"inverse", ZL_ITERATION_INVERSE},
    {"akv", ZL_ITERATION_AKV},
    {0},
};

const Choice languages[] = {
    {"c", ZL_LANGUAGE_C},
    {"glsl", ZL_LANGUAGE_GLSL},
    {0},
};

const Choice losses[] = {
    {"squared", ZL_LOSS_SQUARED},
    {"huber", ZL_LOSS_HUBER},
    {"cauchy", ZL_LOSS_CAUCHY},
    {0},
};

const Choice outline_methods[] = {
    {"determinant", ZL_OUTLINE_DETERMINANT},
    {"annihilation", ZL_OUTLINE_ANNIHILATION},
    {0},
};

const Choice refinements[] = {
    {"auto", ZL_REFINEMENT_AUTO},
    {"none", ZL_REFINEMENT_NONE},
    {"sampson", ZL_REFINEMENT_SAMPSON},
    {"distance", ZL_REFINEMENT_DISTANCE},
    {0},
};

const Choice shapes[] = {
    {"free", ZL_SHAPE_FREE},
    {"star", ZL_SHAPE_STAR},
    {"line-convex", ZL_SHAPE_LINE_CONVEX},
    {"convex", ZL_SHAPE_CONVEX},
    {"separated", ZL_SHAPE_SEPARATED},
    {"bounded", ZL_SHAPE_BOUNDED},
    {"connected", ZL_SHAPE_CONNECTED},
    {0},
};

const Choice syntaxes[] = {
    {"portable", ZL_SYNTAX_PORTABLE},
    {"matlab", ZL_SYNTAX_MATLAB},
    {"python", ZL_SYNTAX_PYTHON},
    {0},
};

const Choice syzygy_bases[] = {
    {"bernstein", ZL_SYZYGY_BASIS_BERNSTEIN},
    {"power", ZL_SYZYGY_BASIS_POWER},
    {0},
};

const Choice verdicts[] = {
    {"proven", ZL_TOPOLOGY_PROVEN},
    {"singular", ZL_TOPOLOGY_SINGULAR},
    {"work-limit", ZL_TOPOLOGY_WORK_LIMIT},
    {0},
};

const Choice which_hits[] = {
    {"all", ZL_HITS_ALL},
    {"first", ZL_HITS_FIRST},
    {0},
};
