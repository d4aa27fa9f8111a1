// Intersections at a modelling tolerance, and pairs of Bézier curves.
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

TEST(a_line_beside_another_overlaps_it_within_the_tolerance) {
    using zerolocus::Parametric;
    const auto low = Parametric::from_formulas("t", "0").with_domain({0, 1});
    const auto high = Parametric::from_formulas("t", "1e-8").with_domain({0, 1});
    CHECK(low.intersect_curve(high).empty());
    CHECK(low.intersect_curve(high, 1e-7).at(0).kind == zerolocus::HitKind::overlap);
    zerolocus::RayOptions options;
    options.tolerance = 1e-7;
    CHECK_NEAR(low.intersect_rays({0, 1e-8}, {1, 0}, options).at(0).end.t, 1, 1e-6);
}

TEST(a_parabola_meets_its_partner) {
    const auto hits =
        zerolocus::intersect_bezier_pairs({0, 0, 0.5, 0, 1, 1}, 2, {0, 0.25, 1, 0.25}, 1, 2);
    CHECK_NEAR(hits.at(0).t, 0.5, 1e-15);
}
