// Surface against surface.
#include <cstdio>
#include <fstream>
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

namespace {

zerolocus::Parametric graph(const std::string &height) {
    return zerolocus::Parametric::from_formulas("u", "v", height).with_domain({-1, 1, -1, 1});
}

}  // namespace

TEST(a_section_has_polylines_and_splines) {
    const auto section = zerolocus::intersect_surface(graph("u^2 + v^2"), graph("1/4"), {1e-4});
    CHECK(section.proven() && section.tolerance() == 1e-4);
    const zerolocus::Branch loop = section.branches().at(0);
    CHECK(loop.kind == zerolocus::BranchKind::crossing && loop.closed);
    for (const auto &vertex : loop.vertices) {
        CHECK_NEAR(hypot(vertex.point[0], vertex.point[1]), 0.5, 1e-12);
        CHECK_NEAR(vertex.parameters[1][1], vertex.point[1], 1e-12);
    }
    const zerolocus::SectionSpline &spline = loop.splines.at(0);
    CHECK(spline.knots.size() == spline.points.size() / 3 + 4);
    CHECK_NEAR(spline.parameters[1].at(3), spline.points.at(4), 1e-12);

    const std::string path = check_scratch_path("section.svg");
    section.plot(path);
    CHECK(std::ifstream(path).peek() == '<');
    std::remove(path.c_str());
}

TEST(a_saddle_crosses_its_tangent_plane_at_a_junction) {
    const auto section =
        zerolocus::intersect_surface(graph("u*v"), zerolocus::implicitize(graph("0")));
    CHECK(section.branches().size() == 4 && section.junctions().size() == 3);
    CHECK(section.doubts().at(0).bounds[0] < 0 && section.doubts().at(0).bounds[3] > 0);
    CHECK(zerolocus::self_intersections(graph("u*v")).branches().empty());
}
