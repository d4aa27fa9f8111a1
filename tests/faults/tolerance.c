/* Intersections at a modelling tolerance, and pairs of Bezier curves. */
#include "exports.h"
#include "harness.h"

CATALOGUE(tolerant_intersections) {
    const double *arch = DOUBLES(0, 0, 1, 2, 2, 0), *level = DOUBLES(0, 0.5, 2, 0.5);
    zl_parametric *shape = keep(add_parametric_from_bezier(arch, NULL, 3, 2, INDICES(2), 1));
    zl_parametric *line = keep(add_parametric_from_bezier(level, NULL, 2, 2, INDICES(1), 1));
    add_parametric_intersect_curve_with_tolerance(shape, line, 1e-6);
    add_parametric_intersect_rays_with_tolerance(shape, DOUBLES(0, 1), DOUBLES(1, 0), 1, 0, 2,
                                                 ZL_HITS_ALL, 1e-6);
    add_intersect_bezier_pairs(arch, 2, level, 1, 1, 2, 0);
    add_intersect_bezier_pairs(arch, 2, arch, 2, 1, 2, 1e-6);
}
