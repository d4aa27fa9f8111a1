/* Generated from include/zerolocus.h by `make header`. */
#include "gateway.h"

void free_handle(Kind kind, Handle handle) {
    switch (kind) {
        case ACCUMULATOR: zl_accumulator_free(handle.accumulator); break;
        case CONTOURS: zl_contours_free(handle.contours); break;
        case CONTROL: zl_control_free(handle.control); break;
        case FACE: zl_face_free(handle.face); break;
        case FIT_OPTIONS: zl_fit_options_free(handle.fit_options); break;
        case HITS: zl_hits_free(handle.hits); break;
        case IMPLICIT: zl_implicit_free(handle.implicit); break;
        case IMPLICITIZE_OPTIONS: zl_implicitize_options_free(handle.implicitize_options); break;
        case KERNEL: zl_kernel_free(handle.kernel); break;
        case MESH: zl_mesh_free(handle.mesh); break;
        case OUTLINE: zl_outline_free(handle.outline); break;
        case PARAMETRIC: zl_parametric_free(handle.parametric); break;
        case POINTS: zl_points_free(handle.points); break;
        case PRIMITIVE: zl_primitive_free(handle.primitive); break;
        case RECOGNITION: zl_recognition_free(handle.recognition); break;
        case REPRESENTATION: zl_representation_free(handle.representation); break;
        case REPRESENTATION_OPTIONS: zl_representation_options_free(handle.representation_options); break;
        case SECTION: zl_section_free(handle.section); break;
        case SOLID: zl_solid_free(handle.solid); break;
        case SYMBOLIC_EQUATION: zl_symbolic_equation_free(handle.symbolic_equation); break;
        case TOPOLOGY: zl_topology_free(handle.topology); break;
    }
}

const char *class_name(Kind kind) {
    static const char *const names[] = {
        "Accumulator",
        "Contours",
        "Control",
        "Face",
        "FitOptions",
        "Hits",
        "Implicit",
        "ImplicitizeOptions",
        "Kernel",
        "Mesh",
        "Outline",
        "Parametric",
        "Points",
        "Primitive",
        "Recognition",
        "Representation",
        "RepresentationOptions",
        "Section",
        "Solid",
        "SymbolicEquation",
        "Topology",
    };
    return names[kind];
}

const Choice error_choices[] = {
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

const Choice backend_choices[] = {
    {"lapack", ZL_BACKEND_LAPACK},
    {"embedded", ZL_BACKEND_EMBEDDED},
    {0},
};

const Choice decimal_choices[] = {
    {"auto", ZL_DECIMAL_AUTO},
    {"point", ZL_DECIMAL_POINT},
    {"comma", ZL_DECIMAL_COMMA},
    {0},
};

const Choice coordinates_choices[] = {
    {"local", ZL_COORDINATES_LOCAL},
    {"caller", ZL_COORDINATES_CALLER},
    {0},
};

const Choice report_choices[] = {
    {"method", ZL_REPORT_METHOD},
    {"stop-reason", ZL_REPORT_STOP_REASON},
    {"warnings", ZL_REPORT_WARNINGS},
    {"converged", ZL_REPORT_CONVERGED},
    {"iterations", ZL_REPORT_ITERATIONS},
    {"rms-distance", ZL_REPORT_RMS_DISTANCE},
    {"max-distance", ZL_REPORT_MAX_DISTANCE},
    {"rank", ZL_REPORT_RANK},
    {"kernel-dimension", ZL_REPORT_KERNEL_DIMENSION},
    {"gap", ZL_REPORT_GAP},
    {"rms-reverse-distance", ZL_REPORT_RMS_REVERSE_DISTANCE},
    {"max-reverse-distance", ZL_REPORT_MAX_REVERSE_DISTANCE},
    {"unsupported-share", ZL_REPORT_UNSUPPORTED_SHARE},
    {"outliers", ZL_REPORT_OUTLIERS},
    {"window", ZL_REPORT_WINDOW},
    {"parameters", ZL_REPORT_PARAMETERS},
    {"centre-sd", ZL_REPORT_CENTRE_SD},
    {"semi-axes-sd", ZL_REPORT_SEMI_AXES_SD},
    {0},
};

const Choice syntax_choices[] = {
    {"portable", ZL_SYNTAX_PORTABLE},
    {"matlab", ZL_SYNTAX_MATLAB},
    {"python", ZL_SYNTAX_PYTHON},
    {0},
};

const Choice language_choices[] = {
    {"c", ZL_LANGUAGE_C},
    {"glsl", ZL_LANGUAGE_GLSL},
    {0},
};

const Choice outline_choices[] = {
    {"determinant", ZL_OUTLINE_DETERMINANT},
    {"annihilation", ZL_OUTLINE_ANNIHILATION},
    {0},
};

const Choice shape_choices[] = {
    {"free", ZL_SHAPE_FREE},
    {"star", ZL_SHAPE_STAR},
    {"line-convex", ZL_SHAPE_LINE_CONVEX},
    {"convex", ZL_SHAPE_CONVEX},
    {"separated", ZL_SHAPE_SEPARATED},
    {"bounded", ZL_SHAPE_BOUNDED},
    {"connected", ZL_SHAPE_CONNECTED},
    {0},
};

const Choice fit_method_choices[] = {
    {"gradient-one", ZL_FIT_METHOD_GRADIENT_ONE},
    {"three-level", ZL_FIT_METHOD_THREE_LEVEL},
    {"algebraic", ZL_FIT_METHOD_ALGEBRAIC},
    {"taubin", ZL_FIT_METHOD_TAUBIN},
    {0},
};

const Choice refinement_choices[] = {
    {"auto", ZL_REFINEMENT_AUTO},
    {"none", ZL_REFINEMENT_NONE},
    {"sampson", ZL_REFINEMENT_SAMPSON},
    {"distance", ZL_REFINEMENT_DISTANCE},
    {0},
};

const Choice loss_choices[] = {
    {"squared", ZL_LOSS_SQUARED},
    {"huber", ZL_LOSS_HUBER},
    {"cauchy", ZL_LOSS_CAUCHY},
    {0},
};

const Choice implicitize_choices[] = {
    {"auto", ZL_IMPLICITIZE_AUTO},
    {"exact", ZL_IMPLICITIZE_EXACT},
    {"numeric", ZL_IMPLICITIZE_NUMERIC},
    {0},
};

const Choice layout_choices[] = {
    {"row-major", ZL_LAYOUT_ROW_MAJOR},
    {"column-major", ZL_LAYOUT_COLUMN_MAJOR},
    {0},
};

const Choice basis_choices[] = {
    {"orthonormal", ZL_BASIS_ORTHONORMAL},
    {"echelon", ZL_BASIS_ECHELON},
    {"exact", ZL_BASIS_EXACT},
    {"none", ZL_BASIS_NONE},
    {"hexadecimal", ZL_BASIS_HEXADECIMAL},
    {0},
};

const Choice iteration_choices[] = {
    {"inverse", ZL_ITERATION_INVERSE},
    {"akv", ZL_ITERATION_AKV},
    {0},
};

const Choice grading_choices[] = {
    {"auto", ZL_GRADING_AUTO},
    {"tensor", ZL_GRADING_TENSOR},
    {"total", ZL_GRADING_TOTAL},
    {0},
};

const Choice syzygy_basis_choices[] = {
    {"bernstein", ZL_SYZYGY_BASIS_BERNSTEIN},
    {"power", ZL_SYZYGY_BASIS_POWER},
    {0},
};

const Choice exact_listing_choices[] = {
    {"syzygies", ZL_EXACT_LISTING_SYZYGIES},
    {"mu-basis", ZL_EXACT_LISTING_MU_BASIS},
    {"matrix", ZL_EXACT_LISTING_MATRIX},
    {0},
};

const Choice preimage_choices[] = {
    {"in-domain", ZL_PREIMAGE_IN_DOMAIN},
    {"isolated", ZL_PREIMAGE_ISOLATED},
    {0},
};

const Choice hits_choices[] = {
    {"all", ZL_HITS_ALL},
    {"first", ZL_HITS_FIRST},
    {0},
};

const Choice hit_choices[] = {
    {"crossing", ZL_HIT_CROSSING},
    {"tangent", ZL_HIT_TANGENT},
    {"overlap", ZL_HIT_OVERLAP},
    {0},
};

const Choice overlap_choices[] = {
    {"start", ZL_OVERLAP_START},
    {"end", ZL_OVERLAP_END},
    {0},
};

const Choice topology_choices[] = {
    {"proven", ZL_TOPOLOGY_PROVEN},
    {"singular", ZL_TOPOLOGY_SINGULAR},
    {"work-limit", ZL_TOPOLOGY_WORK_LIMIT},
    {0},
};

const Choice primitive_choices[] = {
    {"none", ZL_PRIMITIVE_NONE},
    {"plane", ZL_PRIMITIVE_PLANE},
    {"sphere", ZL_PRIMITIVE_SPHERE},
    {"cylinder", ZL_PRIMITIVE_CYLINDER},
    {"cone", ZL_PRIMITIVE_CONE},
    {"torus", ZL_PRIMITIVE_TORUS},
    {"line", ZL_PRIMITIVE_LINE},
    {"circle", ZL_PRIMITIVE_CIRCLE},
    {"ellipse", ZL_PRIMITIVE_ELLIPSE},
    {0},
};

const Choice torus_sheet_choices[] = {
    {"outer", ZL_TORUS_SHEET_OUTER},
    {"inner", ZL_TORUS_SHEET_INNER},
    {"both", ZL_TORUS_SHEET_BOTH},
    {0},
};

const Choice branch_choices[] = {
    {"crossing", ZL_BRANCH_CROSSING},
    {"tangent", ZL_BRANCH_TANGENT},
    {"overlap", ZL_BRANCH_OVERLAP},
    {0},
};
