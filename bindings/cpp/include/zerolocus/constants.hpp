// Generated from include/zerolocus.h by `make header`.
// The C constants as scoped enumerations. zerolocus.h says what each means.
// They are in lower case because X11, which CAD hosts include, has macros such as None and Convex.
#pragma once

#include <zerolocus.h>

#include <cstdint>

namespace zerolocus {

enum class ErrorKind : std::int32_t {
    null_pointer = ZL_ERROR_NULL_POINTER,
    invalid_argument = ZL_ERROR_INVALID_ARGUMENT,
    not_finite = ZL_ERROR_NOT_FINITE,
    degenerate = ZL_ERROR_DEGENERATE,
    buffer_too_small = ZL_ERROR_BUFFER_TOO_SMALL,
    limit_exceeded = ZL_ERROR_LIMIT_EXCEEDED,
    out_of_memory = ZL_ERROR_OUT_OF_MEMORY,
    not_converged = ZL_ERROR_NOT_CONVERGED,
    not_certified = ZL_ERROR_NOT_CERTIFIED,
    ambiguous = ZL_ERROR_AMBIGUOUS,
    parse = ZL_ERROR_PARSE,
    io = ZL_ERROR_IO,
    newer_format = ZL_ERROR_NEWER_FORMAT,
    cancelled = ZL_ERROR_CANCELLED,
    unavailable = ZL_ERROR_UNAVAILABLE,
    internal = ZL_ERROR_INTERNAL,
};

enum class Backend : std::int32_t {
    lapack = ZL_BACKEND_LAPACK,
    embedded = ZL_BACKEND_EMBEDDED,
};

enum class DecimalMark : std::int32_t {
    automatic = ZL_DECIMAL_AUTO,
    point = ZL_DECIMAL_POINT,
    comma = ZL_DECIMAL_COMMA,
};

enum class Coordinates : std::int32_t {
    local = ZL_COORDINATES_LOCAL,
    caller = ZL_COORDINATES_CALLER,
};

enum class ReportField : std::int32_t {
    method = ZL_REPORT_METHOD,
    stop_reason = ZL_REPORT_STOP_REASON,
    warnings = ZL_REPORT_WARNINGS,
    converged = ZL_REPORT_CONVERGED,
    iterations = ZL_REPORT_ITERATIONS,
    rms_distance = ZL_REPORT_RMS_DISTANCE,
    max_distance = ZL_REPORT_MAX_DISTANCE,
    rank = ZL_REPORT_RANK,
    kernel_dimension = ZL_REPORT_KERNEL_DIMENSION,
    gap = ZL_REPORT_GAP,
    rms_reverse_distance = ZL_REPORT_RMS_REVERSE_DISTANCE,
    max_reverse_distance = ZL_REPORT_MAX_REVERSE_DISTANCE,
    unsupported_share = ZL_REPORT_UNSUPPORTED_SHARE,
    outliers = ZL_REPORT_OUTLIERS,
    window = ZL_REPORT_WINDOW,
    parameters = ZL_REPORT_PARAMETERS,
    centre_sd = ZL_REPORT_CENTRE_SD,
    semi_axes_sd = ZL_REPORT_SEMI_AXES_SD,
};

enum class Syntax : std::int32_t {
    portable = ZL_SYNTAX_PORTABLE,
    matlab = ZL_SYNTAX_MATLAB,
    python = ZL_SYNTAX_PYTHON,
};

enum class Language : std::int32_t {
    c = ZL_LANGUAGE_C,
    glsl = ZL_LANGUAGE_GLSL,
};

enum class OutlineMethod : std::int32_t {
    determinant = ZL_OUTLINE_DETERMINANT,
    annihilation = ZL_OUTLINE_ANNIHILATION,
};

enum class Shape : std::int32_t {
    free = ZL_SHAPE_FREE,
    star = ZL_SHAPE_STAR,
    line_convex = ZL_SHAPE_LINE_CONVEX,
    convex = ZL_SHAPE_CONVEX,
    separated = ZL_SHAPE_SEPARATED,
    bounded = ZL_SHAPE_BOUNDED,
    connected = ZL_SHAPE_CONNECTED,
};

enum class FitMethod : std::int32_t {
    gradient_one = ZL_FIT_METHOD_GRADIENT_ONE,
    three_level = ZL_FIT_METHOD_THREE_LEVEL,
    algebraic = ZL_FIT_METHOD_ALGEBRAIC,
    taubin = ZL_FIT_METHOD_TAUBIN,
};

enum class Refinement : std::int32_t {
    automatic = ZL_REFINEMENT_AUTO,
    none = ZL_REFINEMENT_NONE,
    sampson = ZL_REFINEMENT_SAMPSON,
    distance = ZL_REFINEMENT_DISTANCE,
};

enum class Loss : std::int32_t {
    squared = ZL_LOSS_SQUARED,
    huber = ZL_LOSS_HUBER,
    cauchy = ZL_LOSS_CAUCHY,
};

enum class ImplicitizeMode : std::int32_t {
    automatic = ZL_IMPLICITIZE_AUTO,
    exact = ZL_IMPLICITIZE_EXACT,
    numeric = ZL_IMPLICITIZE_NUMERIC,
};

enum class Layout : std::int32_t {
    row_major = ZL_LAYOUT_ROW_MAJOR,
    column_major = ZL_LAYOUT_COLUMN_MAJOR,
};

enum class Basis : std::int32_t {
    orthonormal = ZL_BASIS_ORTHONORMAL,
    echelon = ZL_BASIS_ECHELON,
    exact = ZL_BASIS_EXACT,
    none = ZL_BASIS_NONE,
    hexadecimal = ZL_BASIS_HEXADECIMAL,
};

enum class Iteration : std::int32_t {
    inverse = ZL_ITERATION_INVERSE,
    akv = ZL_ITERATION_AKV,
};

enum class Grading : std::int32_t {
    automatic = ZL_GRADING_AUTO,
    tensor = ZL_GRADING_TENSOR,
    total = ZL_GRADING_TOTAL,
};

enum class SyzygyBasis : std::int32_t {
    bernstein = ZL_SYZYGY_BASIS_BERNSTEIN,
    power = ZL_SYZYGY_BASIS_POWER,
};

enum class ExactListing : std::int32_t {
    syzygies = ZL_EXACT_LISTING_SYZYGIES,
    mu_basis = ZL_EXACT_LISTING_MU_BASIS,
    matrix = ZL_EXACT_LISTING_MATRIX,
};

enum class PreimageFlag : std::int32_t {
    in_domain = ZL_PREIMAGE_IN_DOMAIN,
    isolated = ZL_PREIMAGE_ISOLATED,
};

enum class WhichHits : std::int32_t {
    all = ZL_HITS_ALL,
    first = ZL_HITS_FIRST,
};

enum class HitKind : std::int32_t {
    crossing = ZL_HIT_CROSSING,
    tangent = ZL_HIT_TANGENT,
    overlap = ZL_HIT_OVERLAP,
};

enum class OverlapEnd : std::int32_t {
    start = ZL_OVERLAP_START,
    end = ZL_OVERLAP_END,
};

enum class Verdict : std::int32_t {
    proven = ZL_TOPOLOGY_PROVEN,
    singular = ZL_TOPOLOGY_SINGULAR,
    work_limit = ZL_TOPOLOGY_WORK_LIMIT,
};

enum class PrimitiveKind : std::int32_t {
    none = ZL_PRIMITIVE_NONE,
    plane = ZL_PRIMITIVE_PLANE,
    sphere = ZL_PRIMITIVE_SPHERE,
    cylinder = ZL_PRIMITIVE_CYLINDER,
    cone = ZL_PRIMITIVE_CONE,
    torus = ZL_PRIMITIVE_TORUS,
    line = ZL_PRIMITIVE_LINE,
    circle = ZL_PRIMITIVE_CIRCLE,
    ellipse = ZL_PRIMITIVE_ELLIPSE,
};

enum class TorusSheet : std::int32_t {
    outer = ZL_TORUS_SHEET_OUTER,
    inner = ZL_TORUS_SHEET_INNER,
    both = ZL_TORUS_SHEET_BOTH,
};

enum class BranchKind : std::int32_t {
    crossing = ZL_BRANCH_CROSSING,
    tangent = ZL_BRANCH_TANGENT,
    overlap = ZL_BRANCH_OVERLAP,
};

}  // namespace zerolocus
