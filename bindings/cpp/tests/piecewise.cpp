// Piecewise models.
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

TEST(a_piecewise_ring_is_proven_and_saved) {
    std::vector<std::array<double, 2>> points;
    for (int i = 0; i < 120; i++) {
        const double radius = i % 3 ? 2 : 1, angle = 2 * PI * i / 120;
        points.push_back({radius * cos(angle), radius * sin(angle)});
    }
    zerolocus::FitOptions options;
    options.piecewise = true;
    options.within = 1e-3;
    const auto ring = zerolocus::Implicit::from_bytes(zerolocus::fit(points, options).to_bytes());
    CHECK(ring.verify() == zerolocus::Shape::bounded);
    CHECK(ring.topology().pieces.value().size() == 2);
    CHECK_NEAR(ring.measures().area, 3 * PI, 0.02);

    options.one_piece = true;
    CHECK(zerolocus::fit(points, options).verify() == zerolocus::Shape::connected);
}
