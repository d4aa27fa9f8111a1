// OpenCASCADE's surfaces and trimming curves as those of a Face. Include opencascade.hpp instead.
//
// A trimming curve only means something in its surface's parameters, so every surface keeps them.
// One that is no primitive and no NURBS in those parameters (a revolution, an extrusion, an offset)
// is interpolated at Chebyshev points by a spline with the same parameters.
#pragma once

#include <Geom2dConvert.hxx>
#include <Geom2dConvert_ApproxCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_OffsetCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Trsf.hxx>
#include <math_Matrix.hxx>

#include "solid.hpp"

namespace zerolocus::detail::occ {

template <class T>
using Shared = ::opencascade::handle<T>;
using Interval = std::array<double, 2>;
using Rectangle = std::array<Interval, 2>;
using Coordinates3 = std::array<double, 3>;

/// At this degree an eighth of a turn is within 2e-10 of its radius.
inline constexpr int highest_degree = 7;
/// Halvings of one span of an interpolated surface. Only a cusp of an offset needs them all.
inline constexpr int most_halvings = 10;
/// The most lines along which the interpolation in one parameter is tested.
inline constexpr std::size_t most_test_lines = 24;

template <class T, class Base>
Shared<T> as(const Shared<Base> &object) {
    return Shared<T>::DownCast(object);
}

inline Coordinates3 coordinates(const gp_XYZ &point) { return {point.X(), point.Y(), point.Z()}; }

inline std::vector<double> to_vector(const TColStd_Array1OfReal &values) {
    return {values.begin(), values.end()};
}

inline Shared<Geom_Surface> untrimmed(const Shared<Geom_Surface> &surface) {
    const auto trimmed = as<Geom_RectangularTrimmedSurface>(surface);
    return trimmed ? untrimmed(trimmed->BasisSurface()) : surface;
}

/// The exact NURBS of a stretch of a plane curve, where it has one.
inline Shared<Geom2d_BSplineCurve> to_spline(const Shared<Geom2d_Curve> &curve, Interval range) {
    if (const auto trimmed = as<Geom2d_TrimmedCurve>(curve))
        return to_spline(trimmed->BasisCurve(), range);
    if (!curve->IsPeriodic()) {
        for (double &end : range)
            end = std::clamp(end, curve->FirstParameter(), curve->LastParameter());
    }
    // OpenCASCADE refuses to cut out a stretch that is shorter than this.
    if (as<Geom2d_Line>(curve) || range[1] - range[0] < 1e-8) {
        const gp_Pnt2d ends[] = {curve->Value(range[0]), curve->Value(range[1])};
        const double knots[] = {0, 1};
        const int multiplicities[] = {2, 2};
        return new Geom2d_BSplineCurve({ends[0], 1, 2}, {knots[0], 1, 2}, {multiplicities[0], 1, 2},
                                       1);
    }
    const Shared<Geom2d_Curve> stretch = new Geom2d_TrimmedCurve(curve, range[0], range[1]);
    if (as<Geom2d_OffsetCurve>(curve))
        return Geom2dConvert_ApproxCurve(stretch, 1e-10, GeomAbs_C1, 1000, 9).Curve();
    const auto spline = Geom2dConvert::CurveToBSplineCurve(stretch);
    if (spline->IsPeriodic()) spline->SetNotPeriodic();
    return spline;
}

/// The face's parameters in terms of OpenCASCADE's: (u·scale[0], v·scale[1] + v_shift).
struct ParameterMap {
    std::array<double, 2> scale{1, 1};
    double v_shift = 0;
};

inline Parametric to_parametric(const Geom2d_BSplineCurve &curve, const ParameterMap &map) {
    std::vector<std::array<double, 2>> points;
    std::vector<double> weights;
    for (int k = 1; k <= curve.NbPoles(); k++) {
        const gp_Pnt2d &pole = curve.Pole(k);
        points.push_back({pole.X() * map.scale[0], pole.Y() * map.scale[1] + map.v_shift});
        weights.push_back(curve.Weight(k));
    }
    return Parametric::from_nurbs({std::size_t(curve.Degree())}, {to_vector(curve.KnotSequence())},
                                  points, weights);
}

inline Parametric to_parametric(const Geom_BSplineSurface &original, const gp_Trsf &placement) {
    // A periodic surface lists fewer control points than its knots imply.
    const auto surface = as<Geom_BSplineSurface>(original.Copy());
    if (surface->IsUPeriodic()) surface->SetUNotPeriodic();
    if (surface->IsVPeriodic()) surface->SetVNotPeriodic();
    // In release 7.6, that leaves weights of zero on a surface that is not rational.
    const bool rational = original.IsURational() || original.IsVRational();
    std::vector<Coordinates3> points;
    std::vector<double> weights;
    for (int i = 1; i <= surface->NbUPoles(); i++) {
        for (int j = 1; j <= surface->NbVPoles(); j++) {
            points.push_back(coordinates(surface->Pole(i, j).Transformed(placement).XYZ()));
            weights.push_back(rational ? surface->Weight(i, j) : 1);
        }
    }
    return Parametric::from_nurbs(
        {std::size_t(surface->UDegree()), std::size_t(surface->VDegree())},
        {to_vector(surface->UKnotSequence()), to_vector(surface->VKnotSequence())}, points,
        weights);
}

inline std::vector<double> knots_of(const Shared<Geom_Curve> &curve) {
    if (const auto trimmed = as<Geom_TrimmedCurve>(curve)) return knots_of(trimmed->BasisCurve());
    if (const auto offset = as<Geom_OffsetCurve>(curve)) return knots_of(offset->BasisCurve());
    if (const auto spline = as<Geom_BSplineCurve>(curve)) return to_vector(spline->Knots());
    return {};
}

/// The values of a parameter at which a surface may not be smooth, within one period.
inline std::vector<double> knots_of(const Shared<Geom_Surface> &given, int axis) {
    const auto surface = untrimmed(given);
    if (const auto offset = as<Geom_OffsetSurface>(surface))
        return knots_of(offset->BasisSurface(), axis);
    if (const auto spline = as<Geom_BSplineSurface>(surface))
        return to_vector(axis == 0 ? spline->UKnots() : spline->VKnots());
    const auto swept = as<Geom_SweptSurface>(surface);
    const int along_curve = as<Geom_SurfaceOfRevolution>(surface) ? 1 : 0;
    return swept && axis == along_curve ? knots_of(swept->BasisCurve()) : std::vector<double>();
}

/// Polynomial interpolation at the Chebyshev points of the unit interval.
class Chebyshev {
public:
    explicit Chebyshev(int degree) : degree_(degree), inverse_(0, degree, 0, degree) {
        for (int i = 0; i <= degree; i++)
            for (int k = 0; k <= degree; k++) inverse_(i, k) = bernstein(k, node(i));
        inverse_.Invert();
    }

    int degree() const { return degree_; }
    double node(double index) const { return 0.5 - 0.5 * std::cos(M_PI * index / degree_); }

    /// Turns the values at the nodes, `stride` apart, into control points.
    void to_control_points(gp_XYZ *values, std::size_t stride) const {
        std::array<gp_XYZ, highest_degree + 1> offsets;
        for (int i = 0; i <= degree_; i++) offsets[i] = values[i * stride] - values[0];
        for (int k = 1; k < degree_; k++) {
            values[k * stride] = values[0];
            for (int i = 1; i <= degree_; i++) values[k * stride] += inverse_(k, i) * offsets[i];
        }
    }

    /// The error for a curve over the unit interval, halfway between the nodes.
    template <class Curve>
    double error(Curve curve) const {
        std::array<gp_XYZ, highest_degree + 1> controls;
        for (int i = 0; i <= degree_; i++) controls[i] = curve(node(i));
        to_control_points(controls.data(), 1);
        // A line is also tested off its middle, where a curve with an inflection would pass.
        double largest = 0;
        for (double index = degree_ == 1 ? 0.3 : 0.5; index < degree_; index++) {
            gp_XYZ residual = curve(node(index));
            for (int k = 0; k <= degree_; k++) residual -= bernstein(k, node(index)) * controls[k];
            largest = std::max(largest, residual.Modulus());
        }
        return largest;
    }

private:
    double bernstein(int k, double t) const {
        double value = 1;
        for (int n = 1; n <= degree_; n++) value *= n <= k ? t * (degree_ - k + n) / n : 1 - t;
        return value;
    }

    int degree_;
    math_Matrix inverse_;
};

/// A spline within `accuracy` of a rectangle of any surface, in that surface's parameters.
class Interpolant {
public:
    Interpolant(const Shared<Geom_Surface> &surface, const gp_Trsf &placement,
                const Rectangle &domain, double accuracy)
        : surface_(surface), placement_(placement), domain_(domain), accuracy_(accuracy) {
        const std::vector<double> smooth[] = {smooth_stretches(0), smooth_stretches(1)};
        for (int axis : {0, 1}) choose_basis(axis, smooth[axis], test_lines(smooth[1 - axis]));
    }

    /// The largest error that was found.
    double error() const { return errors_[0] + errors_[1]; }

    Parametric to_parametric() const {
        const Chebyshev rules[] = {Chebyshev(degrees_[0]), Chebyshev(degrees_[1])};
        std::vector<std::vector<double>> knots(2), nodes(2);
        for (int axis : {0, 1}) {
            const auto &breaks = breaks_[axis];
            knots[axis].push_back(breaks.front());
            for (double value : breaks)
                knots[axis].insert(knots[axis].end(), degrees_[axis], value);
            knots[axis].push_back(breaks.back());
            for (std::size_t k = 0; k + 1 < breaks.size(); k++)
                for (int i = 0; i < degrees_[axis]; i++)
                    nodes[axis].push_back(between(breaks[k], breaks[k + 1], rules[axis].node(i)));
            nodes[axis].push_back(breaks.back());
        }
        std::vector<gp_XYZ> net;
        for (double u : nodes[0])
            for (double v : nodes[1]) net.push_back(point({u, v}));
        const std::size_t strides[] = {nodes[1].size(), 1};
        for (int axis : {0, 1})
            for (std::size_t line = 0; line < nodes[1 - axis].size(); line++)
                for (std::size_t first = 0; first + 1 < nodes[axis].size(); first += degrees_[axis])
                    rules[axis].to_control_points(
                        &net[line * strides[1 - axis] + first * strides[axis]], strides[axis]);
        std::vector<Coordinates3> points;
        for (const gp_XYZ &control : net) points.push_back(coordinates(control));
        return Parametric::from_nurbs({std::size_t(degrees_[0]), std::size_t(degrees_[1])}, knots,
                                      points);
    }

private:
    static double between(double from, double to, double share) {
        return from + share * (to - from);
    }

    gp_XYZ point(std::array<double, 2> at) const {
        try {
            return surface_->Value(at[0], at[1]).Transformed(placement_).XYZ();
        } catch (const Standard_Failure &) {
            // An offset has no normal at a pole of its base, but it has a limit there.
            for (int k : {0, 1}) at[k] = between(at[k], (domain_[k][0] + domain_[k][1]) / 2, 1e-7);
            return surface_->Value(at[0], at[1]).Transformed(placement_).XYZ();
        }
    }

    /// The ends of the domain along an axis, and the knots between them.
    std::vector<double> smooth_stretches(int axis) const {
        const auto [from, to] = domain_[axis];
        const std::vector<double> knots = knots_of(surface_, axis);
        const bool periodic = axis == 0 ? surface_->IsUPeriodic() : surface_->IsVPeriodic();
        std::vector<double> breaks{from, to};
        const double apart = 1e-9 * (to - from);
        for (double knot : knots) {
            const double period = knots.back() - knots.front();
            if (periodic) knot += period * std::ceil((from - knot) / period);
            for (; knot < to - apart; knot += periodic ? period : to - knot)
                if (knot > from + apart) breaks.push_back(knot);
        }
        std::sort(breaks.begin(), breaks.end());
        const auto same = [&](double a, double b) { return b - a < apart; };
        breaks.erase(std::unique(breaks.begin(), breaks.end(), same), breaks.end());
        return breaks;
    }

    static std::vector<double> test_lines(const std::vector<double> &breaks) {
        const std::size_t spans = breaks.size() - 1;
        const std::size_t count = std::clamp<std::size_t>(2 * spans, 7, most_test_lines);
        std::vector<double> lines;
        for (std::size_t k = 0; k <= count; k++) {
            const double place = double(k * spans) / double(count);
            const std::size_t span = std::min(std::size_t(place), spans - 1);
            lines.push_back(between(breaks[span], breaks[span + 1], place - double(span)));
        }
        return lines;
    }

    /// Takes the least degree that needs no more breaks, or else halves spans of the highest.
    void choose_basis(int axis, const std::vector<double> &smooth,
                      const std::vector<double> &lines) {
        for (int degree : {1, 3, 5, highest_degree}) {
            degrees_[axis] = degree;
            breaks_[axis] = {smooth.front()};
            errors_[axis] = 0;
            const Chebyshev rule(degree);
            const int halvings = degree == highest_degree ? most_halvings : 0;
            for (std::size_t k = 0; k + 1 < smooth.size(); k++) {
                add_span(axis, rule, {smooth[k], smooth[k + 1]}, lines, halvings);
                if (halvings == 0 && errors_[axis] > accuracy_ / 2) break;
            }
            if (errors_[axis] <= accuracy_ / 2) return;
        }
    }

    void add_span(int axis, const Chebyshev &rule, Interval span, const std::vector<double> &lines,
                  int halvings) {
        double error = 0;
        for (double fixed : lines) {
            error = std::max(error, rule.error([&](double share) {
                std::array<double, 2> at{fixed, fixed};
                at[axis] = between(span[0], span[1], share);
                return point(at);
            }));
        }
        if (error > accuracy_ / 2 && halvings > 0 && breaks_[axis].size() < most_breaks) {
            const double middle = between(span[0], span[1], 0.5);
            add_span(axis, rule, {span[0], middle}, lines, halvings - 1);
            add_span(axis, rule, {middle, span[1]}, lines, halvings - 1);
            return;
        }
        breaks_[axis].push_back(span[1]);
        errors_[axis] = std::max(errors_[axis], error);
    }

    /// Past this many, no span is halved: the surface is too noisy to follow more closely.
    static constexpr std::size_t most_breaks = 256;

    Shared<Geom_Surface> surface_;
    gp_Trsf placement_;
    Rectangle domain_;
    double accuracy_;
    std::array<int, 2> degrees_{};
    std::array<std::vector<double>, 2> breaks_;
    std::array<double, 2> errors_{};
};

}  // namespace zerolocus::detail::occ
