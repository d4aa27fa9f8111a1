// Primitives: from their parameters, from points, and from a parametric shape.
#pragma once

#include <array>
#include <cmath>

#include "fit.hpp"
#include "parametric.hpp"

namespace zerolocus {

/// What a kind does not have is ignored as an input, and is NaN as an output.
struct PrimitiveParameters {
    /// The centre, the apex, or a point of the plane, axis or line.
    std::array<double, 3> origin = {};
    /// The normal, axis or direction. A cone's points from the apex into it.
    std::array<double, 3> axis = {};
    double radius = 0;
    double minor_radius = 0;
    /// The half angle of a cone, in radians.
    double angle = 0;
};

/// For each point: its signed distance, its nearest point, and the outward normal there.
struct PrimitiveDistances {
    std::vector<double> distances, feet, normals;
};

namespace detail {

inline PrimitiveParameters named(const std::array<double, 9> &p) {
    return {{p[0], p[1], p[2]}, {p[3], p[4], p[5]}, p[6], p[7], p[8]};
}

inline std::array<double, 9> listed(const PrimitiveParameters &parameters) {
    const auto &[origin, axis, radius, minor_radius, angle] = parameters;
    return {origin[0], origin[1], origin[2],    axis[0], axis[1],
            axis[2],   radius,    minor_radius, angle};
}

}  // namespace detail

/// A plane, sphere, cylinder, cone or torus, or a line, circle or ellipse. Immutable.
class Primitive : public Owner<zl_primitive, zl_primitive_free> {
public:
    using Owner::Owner;

    Primitive(PrimitiveKind kind, std::size_t dimension, const PrimitiveParameters &parameters,
              TorusSheet sheet = TorusSheet::outer)
        : Primitive(detail::Call().make<Primitive>(zl_primitive_new, detail::raw(kind), dimension,
                                                   detail::listed(parameters).data(),
                                                   detail::raw(sheet))) {}

    using Vector = std::array<double, 3>;

    /// The normal points to the outside.
    static Primitive plane(const Vector &point, const Vector &normal) {
        return {PrimitiveKind::plane, 3, {point, normal}};
    }
    static Primitive sphere(const Vector &centre, double radius) {
        return {PrimitiveKind::sphere, 3, {centre, {}, radius}};
    }
    static Primitive cylinder(const Vector &point, const Vector &axis, double radius) {
        return {PrimitiveKind::cylinder, 3, {point, axis, radius}};
    }
    /// It opens from its apex along the axis, with this half angle in radians.
    static Primitive cone(const Vector &apex, const Vector &axis, double angle) {
        return {PrimitiveKind::cone, 3, {apex, axis, 0, 0, angle}};
    }
    static Primitive torus(const Vector &centre, const Vector &axis, double radius,
                           double minor_radius) {
        return {PrimitiveKind::torus, 3, {centre, axis, radius, minor_radius}};
    }

    PrimitiveKind kind() const { return static_cast<PrimitiveKind>(read().kind); }
    std::size_t dimension() const { return read().dimension; }
    PrimitiveParameters parameters() const { return detail::named(read().parameters); }
    TorusSheet sheet() const { return static_cast<TorusSheet>(read().sheet); }

    /// In closed form. A distance is negative inside.
    PrimitiveDistances distances(const Points &points, const Control &control = {}) const {
        const std::size_t count = points.count(dimension());
        const std::size_t numbers = count * dimension();
        PrimitiveDistances found{std::vector<double>(count), std::vector<double>(numbers),
                            std::vector<double>(numbers)};
        const detail::Call call(control);
        call.check(zl_primitive_distances(get(), points.data(), count, call.control(),
                                          found.distances.data(), count, found.feet.data(), numbers,
                                          found.normals.data(), numbers));
        return found;
    }

    /// Negative inside. That of a cone has both nappes.
    Implicit implicit() const {
        return detail::Call().make<Implicit>(zl_primitive_implicit, get());
    }

    /// The image under a rotation or reflection, by rows, and a shift. Either may be empty.
    Primitive moved(Span<double> matrix, Span<double> shift = {}) const {
        const std::size_t n = dimension();
        return detail::Call().make<Primitive>(
            zl_primitive_move, get(), matrix.optional(n * n, "matrix"), shift.optional(n, "shift"));
    }

    /// Saves an SVG picture of the points, and of the part that they cover.
    void plot(const std::string &path, const Points &points = {}, const PlotOptions &options = {},
              const Control &control = {}) const {
        const std::size_t n = dimension();
        const detail::Call call(control);
        call.check(zl_primitive_plot(get(), points.data(), points.count(n),
                                     Span<double>(options.bounds).optional(2 * n, "bounds"),
                                     Span<double>(options.view).optional(2, "view"),
                                     detail::c_text_or_null(options.title), call.control(),
                                     detail::c_text(path)));
    }

private:
    struct Contents {
        std::int32_t kind, sheet;
        std::size_t dimension;
        std::array<double, 9> parameters;
    };

    Contents read() const {
        Contents all{};
        detail::check(zl_primitive_parameters(get(), &all.kind, &all.dimension,
                                              all.parameters.data(), 9, &all.sheet));
        return all;
    }
};

/// What is left zero has the library's default.
struct PrimitiveFitOptions {
    /// `none` takes the simplest kind that the noise allows.
    PrimitiveKind kind = PrimitiveKind::none;
    Loss loss = Loss::squared;
    double loss_scale = 0;
    /// The RMS distance to reach. With no kind, the simplest that does is taken.
    double tolerance = 0;
};

/// A fitted primitive. The distances leave out the outliers.
struct PrimitiveFit {
    Primitive primitive;
    /// The standard deviation of each parameter; all NaN if no point was to spare.
    PrimitiveParameters deviations = {};
    /// 9 × 9, in the order of the parameters.
    std::array<double, 81> covariance = {};
    double rms_distance = 0;
    double max_distance = 0;
    /// The largest signed distance less the least.
    double form_error = 0;
    std::size_t outliers = 0;
    bool converged = false;
    std::vector<std::string> warnings = {};
};

/// The orthogonal least-squares primitive, found with no guess.
inline PrimitiveFit fit_primitive(const Samples &samples, const PrimitiveFitOptions &options = {},
                                  const Control &control = {}) {
    FitOptions shared;
    shared.loss = options.loss;
    shared.loss_scale = options.loss_scale;
    shared.tolerance = options.tolerance;
    const std::size_t n = samples.points.dimension();
    const std::size_t count = samples.points.count();
    const detail::Call call(control);
    PrimitiveFit fit{call.make<Primitive>(
        zl_fit_primitive, samples.points.data(), samples.normals.beside(count, n, "normals"),
        samples.weights.optional(count, "weights"), count, n, detail::raw(options.kind),
        detail::to_raw(shared, call).get())};

    const zl_primitive *made = fit.primitive.get();
    std::array<double, 9> deviations{};
    std::int32_t converged = 0;
    call.check(zl_primitive_covariance(made, deviations.data(), 9, fit.covariance.data(), 81));
    call.check(zl_primitive_report(made, &fit.rms_distance, &fit.max_distance, &fit.form_error,
                                   &fit.outliers, &converged));
    fit.deviations = detail::named(deviations);
    fit.converged = converged != 0;
    fit.warnings = detail::split(call.text(zl_primitive_warnings, made), '\n');
    return fit;
}

inline PrimitiveFit fit_primitive(const Points &points, const PrimitiveFitOptions &options = {},
                                  const Control &control = {}) {
    return fit_primitive(Samples{points}, options, control);
}

/// The primitive on which a patch lies.
struct Recognition {
    Primitive primitive;
    /// No point of the patch is farther from it.
    double error;
    /// The patch's normal points into the primitive, as in a hole.
    bool reversed;
};

/// For each patch, the simplest primitive that the whole of it is within `tolerance` of, if any.
/// A tolerance of 0 means 1e-6 of each patch's diagonal.
inline std::vector<std::optional<Recognition>> recognize(const Parametric &shape,
                                                         double tolerance = 0,
                                                         const Control &control = {}) {
    const detail::Call call(control);
    const auto made = call.make<Owner<zl_recognition, zl_recognition_free>>(
        zl_parametric_recognize, shape.get(), tolerance, call.control());
    const std::size_t count = shape.size().patch_count;
    std::vector<double> errors(count);
    std::vector<std::int32_t> reversed(count);
    call.check(zl_recognition_patches(made.get(), nullptr, 0, errors.data(), count, reversed.data(),
                                      count));
    std::vector<std::optional<Recognition>> found(count);
    for (std::size_t patch = 0; patch < count; patch++) {
        if (std::isnan(errors[patch])) continue;
        found[patch] = {call.make<Primitive>(zl_recognition_primitive, made.get(), patch),
                        errors[patch], reversed[patch] != 0};
    }
    return found;
}

}  // namespace zerolocus
