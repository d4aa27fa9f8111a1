// Fits that contain their points, or stay within a distance of them.
#include <cmath>
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

TEST(the_least_ellipse_round_a_rectangle) {
    const std::vector<double> corners = {2, 1, -2, 1, -2, -1, 2, -1};
    zerolocus::FitOptions options;
    options.shape = zerolocus::Shape::convex;
    options.degree = 2;
    options.contain = true;
    const auto model = zerolocus::fit(zerolocus::Points(corners, 2), options);
    const auto axes = model.ellipsoid().value().semi_axes;
    CHECK_NEAR(axes[0] * axes[1], 4, 0.05);
}

TEST(a_circle_is_within_any_distance_at_degree_two) {
    std::vector<double> points;
    for (int k = 0; k < 30; k++) points.insert(points.end(), {std::cos(k), std::sin(k)});
    zerolocus::FitOptions options;
    options.within = 1e-6;
    const auto model = zerolocus::fit(zerolocus::Points(points, 2), options);
    CHECK(model.report().max_reverse_distance.value() <= 1e-6);
    CHECK_NEAR(model.ellipsoid().value().semi_axes[0], 1, 1e-9);
}
