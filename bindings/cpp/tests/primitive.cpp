// Primitives: made, fitted and recognized.
#include <cstdio>
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

using namespace zerolocus;
using Places = std::vector<std::array<double, 3>>;

TEST(each_surface_has_its_distance) {
    const Places probe = {{3, 4, 0}};
    const auto distance = [&](const Primitive &to) { return to.distances(probe).distances.at(0); };
    CHECK_NEAR(distance(Primitive::plane({0, 0, 1}, {0, 0, 2})), -1, 1e-14);
    CHECK_NEAR(distance(Primitive::sphere({}, 2)), 3, 1e-14);
    CHECK_NEAR(distance(Primitive::cylinder({}, {1, 0, 0}, 1)), 3, 1e-14);
    CHECK_NEAR(distance(Primitive::cone({}, {0, 0, 1}, PI / 3)), 2.5, 1e-14);
    CHECK_NEAR(distance(Primitive::torus({}, {0, 0, 1}, 4, 2).moved({}, {3, 0, 0})), -2, 1e-14);
    CHECK(Primitive::sphere({}, 6).implicit().sides(probe).at(0) == -1);
}

TEST(nine_probed_points_give_a_cylinder) {
    Places points;
    for (int k = 0; k < 9; k++) points.push_back({2 * cos(k), 2 * sin(k), double(k % 3)});
    const PrimitiveFit fit = fit_primitive(points);
    CHECK(fit.primitive.kind() == PrimitiveKind::cylinder && fit.converged);
    CHECK_NEAR(fit.primitive.parameters().radius, 2, 1e-12);
    CHECK(fit.deviations.radius < 1e-12 && std::isnan(fit.deviations.angle));
    CHECK(fit.form_error < 1e-12 && fit.warnings.empty());

    const std::string path = check_scratch_path("bore.svg");
    fit.primitive.plot(path, points);
    CHECK(std::remove(path.c_str()) == 0);

    points.resize(4);
    const PrimitiveFit bare = fit_primitive(points, {PrimitiveKind::sphere});
    CHECK(std::isnan(bare.deviations.radius) && bare.warnings.size() == 1);
}

TEST(formulas_are_recognized_or_not) {
    const auto found = recognize(Parametric::from_formulas("3*sin(t)", "3*cos(t)"));
    CHECK(found.at(0) && found[0]->primitive.kind() == PrimitiveKind::circle);
    CHECK(found[0]->reversed && found[0]->error < 1e-12);
    CHECK_NEAR(found[0]->primitive.parameters().radius, 3, 1e-12);
    CHECK(!recognize(Parametric::from_formulas("cos(t)", "sin(2*t)"), 1e-3).at(0));
}
