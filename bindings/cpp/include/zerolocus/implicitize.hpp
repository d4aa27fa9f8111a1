// Implicit equations of parametric shapes, sampled shapes and bare points.
#pragma once

#include "parametric.hpp"

namespace zerolocus {

/// What is left empty, or zero, has the library's default. See zl_implicitize_options_set_*.
struct ImplicitizeOptions {
    ImplicitizeMode mode = ImplicitizeMode::automatic;
    std::size_t degree = 0;
    /// The monomials allowed, with one power for each coordinate.
    std::vector<std::size_t> support = {};
    /// For the numeric mode, as a fraction of the samples' diagonal.
    double tolerance = 0;
    /// The points of implicitize_points lie on a space curve.
    bool space_curve = false;
};

/// Writes the point at the parameters. An exception ends the call, which rethrows it.
using Sampler = std::function<void(const double *parameters, double *point)>;

namespace detail {

using OwnedImplicitizeOptions = Owner<zl_implicitize_options, zl_implicitize_options_free>;

inline OwnedImplicitizeOptions to_raw(const ImplicitizeOptions &options, std::size_t dimension,
                                      const Call &call) {
    auto owner = call.make<OwnedImplicitizeOptions>(zl_implicitize_options_new);
    zl_implicitize_options *made = owner.get();
    check(zl_implicitize_options_set_mode(made, raw(options.mode)));
    check(zl_implicitize_options_set_degree(made, options.degree));
    check(zl_implicitize_options_set_tolerance(made, options.tolerance));
    check(zl_implicitize_options_set_space_curve(made, options.space_curve));
    check(zl_implicitize_options_set_control(made, call.control()));
    if (const std::size_t size = options.support.size()) {
        require(dimension > 0 && size % dimension == 0,
                "support: each monomial has a power for each coordinate");
        check(zl_implicitize_options_set_support(made, options.support.data(), size / dimension,
                                                 dimension));
    }
    return owner;
}

}  // namespace detail

/// The equation of a shape with one span; exact if its data is rational.
inline Implicit implicitize(const Parametric &shape, const ImplicitizeOptions &options = {},
                            const Control &control = {}) {
    const detail::Call call(control);
    return call.make<Implicit>(zl_implicitize, shape.get(),
                               detail::to_raw(options, shape.size().dimension, call).get());
}

/// `domain` holds the least and then the greatest value of each of 1 or 2 parameters.
inline Implicit implicitize_sampler(const Sampler &sampler, Span<double> domain,
                                    std::size_t dimension, const ImplicitizeOptions &options = {},
                                    const Control &control = {}) {
    detail::require(domain.size() % 2 == 0, "domain: each parameter has two ends");
    struct State {
        const Sampler &sampler;
        detail::Call call;
    } state{sampler, detail::Call(control)};
    const zl_sample_callback sample = [](void *data, const double *parameters, double *point) {
        State &running = *static_cast<State *>(data);
        return running.call.shielded([&] { return running.sampler(parameters, point), true; });
    };
    return state.call.make<Implicit>(zl_implicitize_sampler, sample, &state, domain.data(),
                                     domain.size() / 2, dimension,
                                     detail::to_raw(options, dimension, state.call).get());
}

/// The least degree that passes within the tolerance of every point. For noisy scans use fit.
inline Implicit implicitize_points(const Points &points, const ImplicitizeOptions &options = {},
                                   const Control &control = {}) {
    const detail::Call call(control);
    return call.make<Implicit>(zl_implicitize_points, points.data(), points.count(),
                               points.dimension(),
                               detail::to_raw(options, points.dimension(), call).get());
}

}  // namespace zerolocus
