/* Intersections at a modelling tolerance, and pairs of Bezier curves. */
#include "check.h"

static int32_t only_kind(zl_hits *hits) {
    size_t count = 0;
    int32_t kind = -1;
    CHECK_OK(zl_hits_size(hits, &count, NULL));
    if (count == 1) CHECK_OK(zl_hits_summary(hits, NULL, 0, &kind, 1, NULL, 0));
    zl_hits_free(hits);
    return kind;
}

TEST(a_line_beside_a_segment_overlaps_it_within_the_tolerance) {
    const double low[] = {0, 0, 1, 0}, high[] = {0, 1e-8, 1, 1e-8}, along[] = {1, 0};
    const size_t degree = 1;
    zl_parametric *shape = NULL, *curve = NULL;
    zl_hits *hits = NULL;
    CHECK_OK(zl_parametric_from_bezier(low, NULL, 2, 2, &degree, 1, &shape));
    CHECK_OK(zl_parametric_from_bezier(high, NULL, 2, 2, &degree, 1, &curve));
    CHECK_OK(zl_parametric_intersect_curve_with_tolerance(shape, curve, 0, NULL, &hits));
    CHECK(only_kind(hits) == -1);
    CHECK_OK(zl_parametric_intersect_curve_with_tolerance(shape, curve, 1e-7, NULL, &hits));
    CHECK(only_kind(hits) == ZL_HIT_OVERLAP);
    CHECK_OK(zl_parametric_intersect_rays_with_tolerance(shape, high, along, 1, 0, 1, ZL_HITS_ALL,
                                                         1e-7, NULL, &hits));
    CHECK(only_kind(hits) == ZL_HIT_OVERLAP);
    CHECK_FAILS(zl_parametric_intersect_curve_with_tolerance(shape, curve, -1, NULL, &hits),
                ZL_ERROR_INVALID_ARGUMENT, "tolerance");
    zl_parametric_free(curve);
    zl_parametric_free(shape);
}

TEST(each_bezier_curve_meets_its_partner_alone) {
    const double parabolas[] = {0, 0, 0.5, 0, 1, 1, 0, 5, 0.5, 5, 1, 6};
    const double lines[] = {0, 5.25, 1, 5.25, 0, 5.25, 1, 5.25};
    zl_hits *hits = NULL;
    size_t count = 0, pair = 0;
    double t = 0;
    CHECK_OK(zl_intersect_bezier_pairs(parabolas, 2, lines, 1, 2, 2, 0, NULL, &hits));
    CHECK_OK(zl_hits_size(hits, &count, NULL));
    CHECK_OK(zl_hits_summary(hits, &pair, 1, NULL, 0, NULL, 0));
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_START, &t, 1, NULL, 0, NULL, 0, NULL, 0));
    CHECK(count == 1 && pair == 1);
    CHECK_NEAR(t, 0.5, 1e-15);
    zl_hits_free(hits);
}
