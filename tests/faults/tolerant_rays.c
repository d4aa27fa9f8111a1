/* Rays against a model, to a modelling tolerance. */
#include <math.h>

#include "exports.h"
#include "harness.h"

CATALOGUE(tolerant_rays) {
    subject = "rays to a tolerance";
    const zl_implicit *circle = keep(
        add_implicit_from_coefficients(INDICES(2, 0, 0, 2, 0, 0), DOUBLES(1, 1, -1), 3, 2, NULL, NULL));
    add_implicit_intersect_rays_with_tolerance(circle, DOUBLES(-3, 1.0001, -3, 0),
                                               DOUBLES(1, 0, 1, 0), 2, 0, INFINITY, ZL_HITS_ALL, 1e-3);
}
