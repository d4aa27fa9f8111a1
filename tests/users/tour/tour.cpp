// Fits, implicitizes, takes a kernel and intersects.
#include <cmath>
#include <cstdio>
#include <zerolocus.hpp>

namespace zl = zerolocus;

int main() {
    std::vector<std::array<double, 2>> points;
    for (int k = 0; k < 64; k++) {
        const double t = 2 * std::acos(-1.0) * k / 64;
        points.push_back({2 * std::cos(t), std::sin(t)});
    }
    const auto ellipse = zl::fit(points, {zl::Shape::convex, 2});
    std::printf("fit %.9f\n", ellipse.distances({3, 0}).distances.at(0));

    const auto folium = zl::Parametric::from_formulas("3*t/(1+t^3)", "3*t^2/(1+t^3)");
    std::printf("implicitize %zu\n", zl::implicitize(folium, {zl::ImplicitizeMode::exact}).degree());

    const std::vector<double> matrix{1, 2, 3, 4, 5, 6};
    const auto basis = zl::kernel({matrix, 2, 3}, zl::Basis::echelon).basis;
    std::printf("kernel %.9f %.9f %.9f\n", basis.at(0), basis.at(1), basis.at(2));

    const auto saddle = zl::Parametric::from_formulas("u", "v", "u*v").with_domain({0, 1, 0, 1});
    std::printf("intersect %.9f\n", saddle.intersect_rays({0.5, 0.25, 2}, {0, 0, -1}).at(0).t);
}
