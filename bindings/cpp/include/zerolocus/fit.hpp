// Fitting.
#pragma once

#include "implicit.hpp"

namespace zerolocus {

/// What is left empty, or zero, has the library's default. See zl_fit_options_set_*.
struct FitOptions {
    std::optional<Shape> shape = {};
    std::optional<std::size_t> degree = {};
    /// Asks for the lowest degree whose RMS distance is at most this.
    double tolerance = 0;
    /// The points walk round a closed plane outline.
    bool ordered = false;
    std::optional<FitMethod> method = {};
    std::optional<double> ridge = {};
    Refinement refinement = Refinement::automatic;
    std::size_t iterations = 0;
    Loss loss = Loss::squared;
    double loss_scale = 0;
    std::vector<double> focus = {};
    /// Its directions may be left empty.
    std::optional<Ellipsoid> enclosure = {};
    /// Asks that the largest distance, from the points to the fit and back, be at most this.
    double within = 0;
    /// Every point is proven inside, in as small a volume as can be found.
    bool contain = false;
    /// A piecewise polynomial on an adaptive grid, and whether it must be one piece.
    bool piecewise = false;
    bool one_piece = false;
};

/// Points to fit, with a normal and a weight for each if those are known.
struct Samples {
    Points points;
    Points normals = {};
    Span<double> weights = {};
};

namespace detail {

using OwnedFitOptions = Owner<zl_fit_options, zl_fit_options_free>;

inline OwnedFitOptions to_raw(const FitOptions &options, const Call &call) {
    auto owner = call.make<OwnedFitOptions>(zl_fit_options_new);
    zl_fit_options *made = owner.get();
    if (options.shape) check(zl_fit_options_set_shape(made, raw(*options.shape)));
    if (options.degree) check(zl_fit_options_set_degree(made, *options.degree));
    if (options.method) check(zl_fit_options_set_method(made, raw(*options.method)));
    if (options.ridge) check(zl_fit_options_set_ridge(made, *options.ridge));
    check(zl_fit_options_set_tolerance(made, options.tolerance));
    check(zl_fit_options_set_within(made, options.within));
    check(zl_fit_options_set_contain(made, options.contain));
    check(zl_fit_options_set_piecewise(made, options.piecewise));
    check(zl_fit_options_set_one_piece(made, options.one_piece));
    check(zl_fit_options_set_ordered(made, options.ordered));
    check(zl_fit_options_set_refinement(made, raw(options.refinement)));
    check(zl_fit_options_set_iterations(made, options.iterations));
    check(zl_fit_options_set_loss(made, raw(options.loss), options.loss_scale));
    check(zl_fit_options_set_control(made, call.control()));
    if (!options.focus.empty())
        check(zl_fit_options_set_focus(made, options.focus.data(), options.focus.size()));
    if (options.enclosure) {
        const auto &[centre, semi_axes, directions] = *options.enclosure;
        const std::size_t n = semi_axes.size();
        check(zl_fit_options_set_enclosure(
            made, Span<double>(centre).exactly(n, "centre"), semi_axes.data(),
            Span<double>(directions).optional(n * n, "directions"), n));
    }
    return owner;
}

}  // namespace detail

/// Fits a curve or surface. Unless the shape is `free`, its promise has been proven.
inline Implicit fit(const Points &points, const FitOptions &options = {},
                    const Control &control = {}) {
    const detail::Call call(control);
    return call.make<Implicit>(zl_fit, points.data(), nullptr, points.count(), points.dimension(),
                               detail::to_raw(options, call).get());
}

/// The same with outward normals, weights or both.
inline Implicit fit(const Samples &samples, const FitOptions &options = {},
                    const Control &control = {}) {
    const std::size_t n = samples.points.dimension(), count = samples.points.count();
    const detail::Call call(control);
    return call.make<Implicit>(
        zl_fit_weighted, samples.points.data(), samples.normals.beside(count, n, "normals"),
        samples.weights.optional(count, "weights"), count, n, detail::to_raw(options, call).get());
}

/// A summary of fixed size of any number of points, which can be merged and fitted.
class Accumulator : public Owner<zl_accumulator, zl_accumulator_free> {
public:
    using Owner::Owner;

    Accumulator(std::size_t dimension, std::size_t degree)
        : Accumulator(detail::Call().make<Accumulator>(zl_accumulator_new, dimension, degree)) {}

    static Accumulator load(const std::string &path) {
        return detail::Call().make<Accumulator>(zl_accumulator_load, detail::c_text(path));
    }
    static Accumulator from_bytes(Span<std::uint8_t> bytes) {
        return detail::Call().make<Accumulator>(zl_accumulator_from_buffer, bytes.data(),
                                                bytes.size());
    }
    void save(const std::string &path) const {
        detail::check(zl_accumulator_save(get(), detail::c_text(path)));
    }
    std::vector<std::uint8_t> to_bytes() const {
        return detail::Call().array<std::uint8_t>(zl_accumulator_to_buffer, get());
    }

    struct Size {
        std::size_t dimension, degree;
        std::uint64_t count;
    };

    Size size() const {
        Size size{};
        detail::check(zl_accumulator_size(get(), &size.dimension, &size.degree, &size.count));
        return size;
    }

    void add(const Points &points, const Control &control = {}) { add(Samples{points}, control); }

    void add(const Samples &samples, const Control &control = {}) {
        const std::size_t n = size().dimension, count = samples.points.count(n);
        const detail::Call call(control);
        call.check(zl_accumulator_add(
            get(), samples.points.data(), samples.normals.beside(count, n, "normals"),
            samples.weights.optional(count, "weights"), count, call.control()));
    }

    void merge(const Accumulator &other) {
        detail::check(zl_accumulator_merge(get(), other.get()));
    }

    Implicit fit(const FitOptions &options = {}, const Control &control = {}) const {
        const detail::Call call(control);
        return call.make<Implicit>(zl_accumulator_fit, get(), detail::to_raw(options, call).get());
    }
};

}  // namespace zerolocus
