// Fourier outlines.
#pragma once

#include "implicit.hpp"

namespace zerolocus {

/// A closed plane curve given by elliptic Fourier descriptors. Immutable.
class Outline : public Owner<zl_outline, zl_outline_free> {
public:
    using Owner::Owner;

    /// The first harmonics of the closed polygon through the points.
    static Outline from_points(const Points &points, std::size_t harmonics,
                               const Control &control = {}) {
        const detail::Call call(control);
        return call.make<Outline>(zl_outline_from_points, points.data(), points.count(2), harmonics,
                                  call.control());
    }

    /// The fewest harmonics that pass within the distance `tolerance` of that polygon.
    static Outline from_tolerance(const Points &points, double tolerance,
                                  const Control &control = {}) {
        const detail::Call call(control);
        return call.make<Outline>(zl_outline_from_tolerance, points.data(), points.count(2),
                                  tolerance, call.control());
    }

    /// One row `a b c d` per harmonic.
    static Outline from_descriptors(Span<double> descriptors, Span<double> centre = {}) {
        detail::require(descriptors.size() % 4 == 0, "descriptors: each harmonic has 4 numbers");
        return detail::Call().make<Outline>(zl_outline_from_descriptors, descriptors.data(),
                                            descriptors.size() / 4, centre.optional(2, "centre"));
    }

    /// The outline of a determinant-form model.
    static Outline from_implicit(const Implicit &model) {
        return detail::Call().make<Outline>(zl_implicit_outline, model.get());
    }

    std::size_t harmonics() const { return detail::size(zl_outline_harmonics, get()); }

    std::vector<double> descriptors() const {
        std::vector<double> rows(4 * harmonics());
        detail::check(zl_outline_descriptors(get(), rows.data(), rows.size(), nullptr, 0));
        return rows;
    }

    std::array<double, 2> centre() const {
        std::array<double, 2> centre{};
        detail::check(zl_outline_descriptors(get(), nullptr, 0, centre.data(), centre.size()));
        return centre;
    }

    /// The points at these parameters. The period is 2π.
    std::vector<double> evaluate(Span<double> parameters, const Control &control = {}) const {
        std::vector<double> points(2 * parameters.size());
        const detail::Call call(control);
        call.check(zl_outline_evaluate(get(), parameters.data(), parameters.size(), call.control(),
                                       points.data(), points.size()));
        return points;
    }

    Implicit implicitize(OutlineMethod method = OutlineMethod::determinant,
                         const Control &control = {}) const {
        const detail::Call call(control);
        return call.make<Implicit>(zl_outline_implicitize, get(), detail::raw(method),
                                   call.control());
    }
};

}  // namespace zerolocus
