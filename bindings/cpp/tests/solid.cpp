// Faces and solids, on a ball of radius 2 with a cavity of radius 1.
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

namespace {

zerolocus::Solid hollow_ball() {
    std::vector<zerolocus::Face> faces;
    for (const double radius : {2.0, 1.0}) {
        const auto sphere = zerolocus::Primitive::sphere({0, 0, 0}, radius);
        faces.push_back(zerolocus::Face::from_primitive(sphere, {}, {}, radius == 1));
    }
    return zerolocus::Solid::from_faces(faces, {1e-6});
}

using Rows = std::vector<std::array<double, 3>>;

}  // namespace

TEST(a_solid_with_a_cavity) {
    const auto solid = hollow_ball();
    const Rows points = {{0.25, 0, 0}, {0, 1.75, 0}, {0, 0, 2}};
    CHECK(solid.sides(points) == std::vector<std::int32_t>({1, -1, 0}));
    const auto feet = solid.distances(points);
    CHECK_NEAR(feet[0].distance, 0.75, 1e-12);
    CHECK(feet[0].face == 1 && feet[1].face == 0);
    CHECK_NEAR(feet[1].point[1], 2, 1e-12);
    CHECK(solid.intersect_rays(Rows{{-5, 0, 0}}, Rows{{1, 0, 0}}).size() == 4);
    CHECK_NEAR(solid.measures().volume.value(), 28 * PI / 3, 1e-9);
}

TEST(the_section_of_a_cavity_is_a_second_loop) {
    const auto loops = hollow_ball().section({0, 0, 0.5}, {0, 0, 1}).branches();
    CHECK(loops.size() == 2 && loops[0].closed && loops[1].vertices[0].patches[0] == 1);
    const auto [x, y, z] = loops[1].vertices[0].point;
    CHECK_NEAR(x * x + y * y + z, 1.25, 1e-9);
}

TEST(a_solid_survives_a_motion_and_bytes) {
    const std::array<double, 3> shift = {1, 2, 3};
    const auto solid = zerolocus::Solid::from_bytes(hollow_ball().moved({}, shift).to_bytes());
    CHECK(solid.size().face_count == 2 && solid.size().is_closed);
    CHECK_NEAR(solid.measures().centroid[2], 3, 1e-9);
}

TEST(a_patch_is_an_open_shell) {
    const Rows net = {{0, 0, 0}, {0, 3, 0}, {2, 0, 0}, {2, 3, 0}};
    std::vector<zerolocus::Face> faces;
    faces.push_back(
        zerolocus::Face::from_parametric(zerolocus::Parametric::from_bezier({1, 1}, net)));
    zerolocus::SolidOptions options;
    options.open = true;
    const auto measures = zerolocus::Solid::from_faces(faces, options).measures();
    CHECK_NEAR(measures.area, 6, 1e-12);
    CHECK(!measures.volume);
}
