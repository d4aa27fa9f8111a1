// Every class of the C++ binding, on shapes whose answers are known. The harness is the C suite's.
#include <Eigen/Core>
#include <cstdio>
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

using namespace zerolocus;
using Numbers = std::vector<double>;
using Sizes = std::vector<std::size_t>;

#define CHECK_THROWS(call, expected, words)                                             \
    try {                                                                               \
        call;                                                                           \
        CHECK(!"an exception from " #call);                                             \
    } catch (const Error &error) {                                                      \
        CHECK(error.kind() == ErrorKind::expected && std::strstr(error.what(), words)); \
    }

static std::vector<std::array<double, 2>> ellipse_points() {
    std::vector<std::array<double, 2>> points;
    for (int k = 0; k < 60; k++) points.push_back({5 + 2 * cos(PI * k / 30), sin(PI * k / 30)});
    return points;
}

static Implicit circle() { return Implicit::from_coefficients({2, 0, 0, 2, 0, 0}, {1, 1, -4}, 2); }

static std::vector<std::uint8_t> bytes_of(const std::string &text) {
    return {text.begin(), text.end()};
}

/// Saves and loads through a file, and then through bytes.
template <class Saved>
static Saved round_trip(const Saved &saved) {
    const std::string path = check_scratch_path("saved.json");
    saved.save(path);
    const Saved loaded = Saved::load(path);
    std::remove(path.c_str());
    return Saved::from_bytes(loaded.to_bytes());
}

TEST(a_model_gives_its_parts) {
    const Implicit model = round_trip(circle().transformed({}, {1, 0})).equation(0);
    CHECK(model.frame().origin == (Numbers{1, 0}) && !model.extent() && !model.exact() &&
          !model.certificate());
    CHECK(model.terms(Coordinates::caller).coefficients == (Numbers{-3, -2, 0, 1, 0, 1}));
    CHECK(model.formula(Syntax::python) == "(x - 1)**2 + y**2 - 4");
    CHECK(model.source_code(Language::c, "f").find("double f(") != std::string::npos);
    CHECK(version() == zl_version());
}

TEST(a_model_answers_queries) {
    const Implicit model = circle();
    CHECK(model.evaluate({0, 0, 3, 0}) == (Numbers{-4, 5}) &&
          model.evaluate({3, 0}, {2}) == Numbers{5});
    CHECK(model.derivatives({3, 0}, 2).hessians == (Numbers{2, 0, 0, 2}));
    CHECK(model.normals({3, 0}) == (Numbers{1, 0}) && model.sides({2, 0})[0] == 0);
    CHECK_NEAR(model.distances({3, 4}).distances[0], 3, 1e-12);
    CHECK_NEAR(model.curvatures({2, 0})[0].greater, 0.5, 1e-12);
    CHECK_NEAR(model.intersect_rays({-5, 0}, {1, 0}).at(1).t, 7, 1e-12);
    CHECK_NEAR(model.measures().area, 4 * PI, 1e-9);
    CHECK(!model.invariants().empty());
    CHECK_NEAR(model.compare(model.transformed({}, {1, 7})).translation[1], 7, 1e-6);
    CHECK(model.topology().pieces->size() == 1 && !model.topology().pieces->at(0).parent);
}

TEST(a_model_is_drawn) {
    const Contours contours = circle().contours(0.01);
    CHECK(contours.polylines().at(0).closed && contours.certified() &&
          contours.tolerance() == 0.01);
    const Mesh mesh =
        Implicit::from_coefficients({2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0}, {1, 1, 1, -1}, 3)
            .mesh(0.05);
    const Mesh::Triangles all = mesh.triangles();
    CHECK(mesh.closed() && all.indices.size() == 2 * all.vertices.size() - 12);
    const std::string path = check_scratch_path("picture.svg");
    contours.save(path);
    CHECK(std::remove(path.c_str()) == 0);
    mesh.save(path);
    CHECK(std::remove(path.c_str()) == 0);
    circle().plot(path, {2, 0}, {{}, {}, "title"});
    CHECK(std::remove(path.c_str()) == 0);
}

TEST(fits_are_verified) {
    const auto points = ellipse_points();
    const Implicit convex = fit(points, {Shape::convex, 2});
    CHECK(convex.verify() == Shape::convex && !convex.certificate()->squares.at(0).gram.empty());
    CHECK_NEAR(convex.ellipsoid()->semi_axes[0], 2, 1e-6);
    CHECK(convex.report().rms_distance < 1e-6 && !convex.enclosure());

    FitOptions options{Shape::bounded, 4};
    options.enclosure = {{5, 0}, {4, 3}, {}};
    const Numbers weights(points.size(), 2);
    CHECK_NEAR(fit(Samples{points, {}, weights}, options).enclosure()->semi_axes[1], 3, 1e-9);

    Accumulator first(2, 2), second(2, 2);
    first.add(points);
    second.merge(round_trip(first));
    CHECK(second.size().count == 60 && second.fit({Shape::star}).sides({5, 0})[0] == -1);
}

TEST(outlines_become_curves) {
    const Outline outline = Outline::from_descriptors({2, 0, 0, 1}, {5, 0});
    CHECK(outline.evaluate({0}) == (Numbers{7, 0}));
    const Outline again = Outline::from_implicit(outline.implicitize());
    CHECK(again.descriptors() == outline.descriptors() && again.centre()[0] == 5);
    CHECK(Outline::from_points(ellipse_points(), 3).harmonics() == 3);
    CHECK(Outline::from_tolerance(ellipse_points(), 1).harmonics() == 1);
    CHECK(implicitize(Parametric::from_outline(outline)).formula() == "x^2 + 4*y^2 - 10*x + 21");
}

TEST(every_parametric_input_gives_the_same_parabola) {
    std::vector<Parametric> shapes;
    shapes.push_back(Parametric::from_formulas("t", "t^2").with_domain({0, 1}));
    shapes.push_back(Parametric::from_coefficients({2}, {0, 1, 0, 0, 0, 1}).with_domain({0, 1}));
    shapes.push_back(Parametric::from_bezier({2}, Points({0, 0, 0.5, 0, 1, 1}, 2)));
    shapes.push_back(
        Parametric::from_nurbs({2}, {{0, 0, 0, 1, 1, 1}}, Points({0, 0, 0.5, 0, 1, 1}, 2)));
    for (const Parametric &shape : shapes) {
        CHECK(shape.evaluate({0.5}) == (Numbers{0.5, 0.25}) && shape.domain() == (Numbers{0, 1}));
        CHECK(implicitize(shape.span(0)).exact()->exponents == (Sizes{0, 1, 2, 0}));
        CHECK_NEAR(shape.invert({0.5, 0.25}).at(0).parameters[0], 0.5, 1e-12);
        CHECK_NEAR(shape.nearest({1, 3}).at(0).distance, 2, 1e-12);
        CHECK_NEAR(shape.intersect_curve(Parametric::from_formulas("t", "1/4")).at(0).t, 0.5,
                   1e-12);
    }
    CHECK(Parametric::join(shapes).size().patch_count == 4);
}

TEST(an_overlap_has_two_ends) {
    const auto square = Parametric::from_bytes(bytes_of("1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n"));
    const Hit hit = square.intersect_rays({-1, 0.5, 0}, {1, 0, 0}).at(0);
    CHECK(hit.kind == HitKind::overlap);
    CHECK_NEAR(hit.end.t - hit.t, 1, 1e-9);
    const auto triangle = Parametric::from_triangle(1, {0, 0, 0, 0, 1, 0, 1, 0, 0});
    CHECK_NEAR(triangle.intersect_rays({0.2, 0.3, 1}, {0, 0, -1}).at(0).point[1], 0.3, 1e-12);
}

TEST(samples_are_implicitized) {
    const auto parabola = [](const double *t, double *point) { point[0] = *t, point[1] = *t * *t; };
    CHECK(implicitize_sampler(parabola, {-1, 1}, 2).degree() == 2);
    CHECK(implicitize_points(ellipse_points()).degree() == 2);
}

TEST(kernels_are_found) {
    const Numbers padded{1, 2, 99, 2, 4};
    const MatrixView matrix{padded, 2, 2, Layout::column_major, 3};
    CHECK(kernel(matrix).rank == 1 && kernel(matrix, Basis::none).basis.empty());
    CHECK_NEAR(kernel(matrix, Basis::echelon).basis.at(1), -0.5, 1e-14);
    CHECK(exact_kernel("1/3 1", 1, 2).exact_basis.at(0) == (std::vector<std::string>{"3", "-1"}));
    CHECK(kernel_vector(matrix).converged);
    CHECK_THROWS(kernel({padded, 2, 3}), invalid_argument, "fewer entries");
}

TEST(the_folium_has_its_representation) {
    const auto curve = Parametric::from_formulas("3*t/(t^3+1)", "3*t^2/(t^3+1)");
    const auto folium = round_trip(Representation::from_parametric(curve));
    CHECK(folium.ranks({3, 3, 1.5, 1.5, 0, 0}).ranks == (Sizes{3, 2, 1}));
    CHECK(folium.contains({3, 3, 1.5, 1.5}) == (std::vector<bool>{false, true}));
    CHECK_NEAR(folium.invert({1.5, 1.5}).at(0).parameters[0], 1, 1e-9);
    CHECK(folium.mu_basis().degrees == (Sizes{1, 2}) && folium.variables().size() == 3);
    CHECK(folium.syzygies().size() == 27 &&
          folium.matrix_at({0, 0}).at(8) == folium.matrices().at(26));
    CHECK_NEAR(folium.line_roots({0, 0}, {1, 1}).roots.back().real(), 1.5, 1e-9);
    Numbers parameters;
    for (int k = 0; k < 40; k++) parameters.push_back(k / 10.0);
    const Numbers points = curve.evaluate(parameters);
    CHECK(Representation::from_samples(Points(points, 2), parameters).report().degree == Sizes{3});
}

TEST(point_files_are_read) {
    const PointFile file = parse_points(bytes_of("x;y;weight\n1,5;2;3\n"));
    CHECK(file.coordinates == (Numbers{1.5, 2}) && file.weights == Numbers{3} &&
          file.normals.empty());
    CHECK_THROWS(read_points("no such file.csv"), io, "no such file.csv");
}

TEST(an_array_of_the_wrong_shape_is_refused) {
    const Implicit model = circle();
    CHECK_THROWS(model.evaluate({1, 2, 3}), invalid_argument, "2 contiguous coordinates");
    CHECK_THROWS(model.evaluate(Eigen::MatrixX2d(5, 2)), invalid_argument,
                 "2 contiguous coordinates");
    CHECK_THROWS(model.evaluate(Eigen::Matrix3Xd(3, 4).topRows(2)), invalid_argument, "gaps");
    CHECK_THROWS(model.evaluate(std::vector<Numbers>{{1, 2, 3}}), invalid_argument, "in place");
    CHECK_THROWS(model.intersect_rays({0, 0, 1, 1}, {1, 0}), invalid_argument, "directions");
    CHECK_THROWS(fit(Numbers{1, 2, 3, 4}), invalid_argument, "dimension is not known");
}

TEST(callbacks_cancel_and_their_exceptions_come_through) {
    CHECK_THROWS(fit(ellipse_points(), {}, {1, [](auto) { return false; }}), cancelled,
                 "cancelled");
    int caught = 0;
    try {
        fit(ellipse_points(), {}, {2, [](auto) -> bool { throw 3; }});
    } catch (int thrown) {
        caught += thrown;
    }
    try {
        implicitize_sampler([](auto, auto) { throw 4; }, {0, 1}, 2);
    } catch (int thrown) {
        caught += thrown;
    }
    CHECK(caught == 7);
}

TEST(a_handle_passes_to_c_and_back) {
    Implicit model = circle();
    Implicit moved(model.release());
    CHECK(moved.degree() == 2);
    CHECK_THROWS(model.degree(), null_pointer, "model");
}
