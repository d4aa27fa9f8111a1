// Takes a B-spline surface from OpenCASCADE, casts a ray at it and implicitizes one span.
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <iostream>
#include <zerolocus.hpp>

namespace {

std::vector<double> to_vector(const TColStd_Array1OfReal &knots) {
    return {knots.begin(), knots.end()};
}

zerolocus::Parametric to_parametric(const Geom_BSplineSurface &original) {
    // A periodic surface lists fewer control points than its knots imply.
    const auto surface = opencascade::handle<Geom_BSplineSurface>::DownCast(original.Copy());
    if (surface->IsUPeriodic()) surface->SetUNotPeriodic();
    if (surface->IsVPeriodic()) surface->SetVNotPeriodic();
    std::vector<std::array<double, 3>> points;
    std::vector<double> weights;
    for (int i = 1; i <= surface->NbUPoles(); i++) {
        for (int j = 1; j <= surface->NbVPoles(); j++) {
            const gp_Pnt &pole = surface->Pole(i, j);
            points.push_back({pole.X(), pole.Y(), pole.Z()});
            weights.push_back(surface->Weight(i, j));
        }
    }
    const std::size_t degrees[] = {std::size_t(surface->UDegree()),
                                   std::size_t(surface->VDegree())};
    const auto knots = {to_vector(surface->UKnotSequence()), to_vector(surface->VKnotSequence())};
    return zerolocus::Parametric::from_nurbs(degrees, knots, points, weights);
}

}  // namespace

int main() {
    const auto torus =
        GeomConvert::SurfaceToBSplineSurface(new Geom_ToroidalSurface(gp_Ax3(), 3, 1));
    const zerolocus::Parametric shape = to_parametric(*torus);

    // The hits are in OpenCASCADE's own parameters.
    const auto hits = shape.intersect_rays({-10, 0.5, 0.25}, {1, 0, 0});
    bool agree = hits.size() == 4;
    for (const zerolocus::Hit &hit : hits) {
        const auto [u, v] = hit.parameters;
        std::cout << "t " << hit.t << " at (u, v) = (" << u << ", " << v << ")\n";
        agree &= torus->Value(u, v).Distance(gp_Pnt(hit.t - 10, 0.5, 0.25)) < 1e-12;
    }

    // The control points are rounded, so the quartic is found to a tolerance and not exactly.
    const auto equation =
        zerolocus::implicitize(shape.span(0), {zerolocus::ImplicitizeMode::numeric});
    std::cout << "one span has degree " << equation.degree() << "\n";
    return agree && equation.degree() == 4 ? 0 : 1;
}
