// Parametric curves and surfaces, and the queries on them.
#pragma once

#include "outline.hpp"

namespace zerolocus {

/// What the names in formulas stand for.
struct FormulaOptions {
    /// In order, as in "p,q". By default they are those of s, t, u, v, theta and phi that occur.
    std::string parameters = {};
    /// Values, as in "a=2, b=sqrt(3)".
    std::string constants = {};
};

/// A curve, a surface, or a model of several patches. Immutable. Control points are listed along v
/// first, and are not multiplied by their weights.
class Parametric : public Owner<zl_parametric, zl_parametric_free> {
public:
    using Owner::Owner;

    /// Formulas as people write them, in one list, as in "x = 2t; y = Sin[t]".
    static Parametric parse(const std::string &formulas, const FormulaOptions &options = {}) {
        return make(zl_parametric_parse, detail::c_text(formulas),
                    detail::c_text(options.parameters), detail::c_text(options.constants));
    }

    /// The same with the formulas apart. A plane curve has no `z`.
    static Parametric from_formulas(const std::string &x, const std::string &y,
                                    const std::string &z = {}) {
        return parse(x + ";\n" + y + ";\n" + z);
    }

    /// Power coefficients: those of x, then y, then z. `degrees` is {p} or {p, q}.
    static Parametric from_coefficients(Span<std::size_t> degrees, Span<double> numerators,
                                        Span<double> denominator = {}) {
        std::size_t count = 1;
        for (std::size_t k = 0; k < degrees.size(); k++) count *= degrees.data()[k] + 1;
        detail::require(count > 0 && numerators.size() % count == 0,
                        "numerators: the size does not suit the degrees");
        return make(zl_parametric_from_coefficients, numerators.data(),
                    denominator.optional(count, "denominator"), count, numerators.size() / count,
                    degrees.data(), degrees.size());
    }

    /// A Bézier curve, of `degrees` {p}, or a tensor patch, of {p, q}.
    static Parametric from_bezier(Span<std::size_t> degrees, const Points &points,
                                  Span<double> weights = {}) {
        return make(zl_parametric_from_bezier, points.data(),
                    weights.optional(points.count(), "weights"), points.count(), points.dimension(),
                    degrees.data(), degrees.size());
    }

    static Parametric from_triangle(std::size_t degree, const Points &points,
                                    Span<double> weights = {}) {
        return make(zl_parametric_from_triangle, points.data(),
                    weights.optional(points.count(3), "weights"), points.count(3), degree);
    }

    /// One degree and one whole knot vector for each parameter.
    static Parametric from_nurbs(Span<std::size_t> degrees,
                                 const std::vector<std::vector<double>> &knots,
                                 const Points &points, Span<double> weights = {}) {
        std::vector<double> joined;
        std::vector<std::size_t> counts;
        for (const auto &vector : knots) {
            joined.insert(joined.end(), vector.begin(), vector.end());
            counts.push_back(vector.size());
        }
        return make(zl_parametric_from_nurbs, points.data(),
                    weights.optional(points.count(), "weights"), points.count(), points.dimension(),
                    joined.data(), counts.data(), degrees.exactly(knots.size(), "degrees"),
                    knots.size());
    }

    static Parametric from_outline(const Outline &outline) {
        return make(zl_parametric_from_outline, outline.get());
    }

    /// One model with the patches of a range of shapes.
    template <class Range>
    static Parametric join(const Range &parts) {
        std::vector<const zl_parametric *> raw;
        for (const Parametric &part : parts) raw.push_back(part.get());
        return make(zl_parametric_join, raw.data(), raw.size());
    }

    /// Bézier patches in BPT form, or NURBS in JSON.
    static Parametric load(const std::string &path) {
        return make(zl_parametric_load, detail::c_text(path));
    }
    static Parametric from_bytes(Span<std::uint8_t> bytes) {
        return make(zl_parametric_from_buffer, bytes.data(), bytes.size());
    }

    /// The least and then the greatest value of each parameter.
    Parametric with_domain(Span<double> domain) const {
        const std::size_t count = size().parameter_count;
        return make(zl_parametric_with_domain, get(), domain.exactly(2 * count, "domain"), count);
    }

    Parametric span(std::size_t index) const { return make(zl_parametric_span, get(), index); }

    struct Size {
        std::size_t dimension, parameter_count, patch_count, span_count;
        bool is_rational;
    };

    Size size() const {
        Size size{};
        std::int32_t rational = 0;
        detail::check(zl_parametric_size(get(), &size.dimension, &size.parameter_count,
                                         &size.patch_count, &size.span_count, &rational));
        size.is_rational = rational != 0;
        return size;
    }

    std::vector<double> domain(std::size_t patch = 0) const {
        std::vector<double> domain(2 * size().parameter_count);
        detail::check(zl_parametric_domain(get(), patch, domain.data(), domain.size()));
        return domain;
    }

    /// The points at parameters t, or at interleaved pairs (u, v).
    std::vector<double> evaluate(const Points &parameters, std::size_t patch = 0,
                                 const Control &control = {}) const {
        const Size size = this->size();
        const std::size_t count = parameters.count(size.parameter_count);
        std::vector<double> points(count * size.dimension);
        const detail::Call call(control);
        call.check(zl_parametric_evaluate(get(), patch, parameters.data(), count, call.control(),
                                          points.data(), points.size()));
        return points;
    }

    std::vector<Hit> intersect_rays(const Points &origins, const Points &directions,
                                    const RayOptions &options = {},
                                    const Control &control = {}) const {
        return detail::cast_rays(zl_parametric_intersect_rays_with_tolerance, get(),
                                 size().dimension, origins, directions, options, control);
    }

    std::vector<Hit> intersect_curve(const Parametric &curve, const Control &control = {}) const {
        return hits(zl_parametric_intersect_curve, control, curve.get());
    }

    /// With a modelling tolerance, as in RayOptions.
    std::vector<Hit> intersect_curve(const Parametric &curve, double tolerance,
                                     const Control &control = {}) const {
        return hits(zl_parametric_intersect_curve_with_tolerance, control, curve.get(), tolerance);
    }

    /// Every preimage of each point. One farther than `tolerance` from the shape has none.
    std::vector<Hit> invert(const Points &points, double tolerance = 0,
                            const Control &control = {}) const {
        return hits(zl_parametric_invert, control, points.data(), points.count(size().dimension),
                    tolerance);
    }

    /// One hit for each point.
    std::vector<Hit> nearest(const Points &points, const Control &control = {}) const {
        return hits(zl_parametric_nearest, control, points.data(), points.count(size().dimension));
    }

private:
    template <class Function, class... Arguments>
    static Parametric make(Function function, Arguments... arguments) {
        return detail::Call().make<Parametric>(function, arguments...);
    }

    template <class Function, class... Arguments>
    std::vector<Hit> hits(Function function, const Control &control, Arguments... arguments) const {
        const detail::Call call(control);
        return detail::read_hits(
            call.make<detail::OwnedHits>(function, get(), arguments..., call.control()));
    }
};

}  // namespace zerolocus
