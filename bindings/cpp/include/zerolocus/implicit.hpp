// An implicit curve or surface.
#pragma once

#include "drawing.hpp"
#include "hits.hpp"
#include "results.hpp"

namespace zerolocus {

/// Immutable, so it may be used from many threads at once. A `bounds` is the lower and then the
/// upper corner of a box; an empty one, or a `tolerance` of 0, lets the library choose.
class Implicit : public Owner<zl_implicit, zl_implicit_free> {
public:
    using Owner::Owner;

    /// Terms of `dimension` powers each, in the local coordinates `matrix · (point − origin)`.
    static Implicit from_coefficients(Span<std::size_t> exponents, Span<double> coefficients,
                                      std::size_t dimension, Span<double> origin = {},
                                      Span<double> matrix = {});
    static Implicit load(const std::string &path);
    static Implicit from_bytes(Span<std::uint8_t> bytes);
    void save(const std::string &path) const;
    std::vector<std::uint8_t> to_bytes() const;

    std::size_t dimension() const { return detail::size(zl_implicit_dimension, get()); }
    std::size_t degree() const { return detail::size(zl_implicit_degree, get()); }
    /// One, except for a space curve.
    std::size_t equation_count() const { return detail::size(zl_implicit_equation_count, get()); }
    Implicit equation(std::size_t index) const;
    Frame frame() const;
    /// The box round the input that the model was made from.
    std::optional<std::vector<double>> extent() const;
    Report report() const;
    Terms<double> terms(Coordinates coordinates = Coordinates::local,
                        const Control &control = {}) const;
    /// Coprime integers in decimal digits, for the caller's coordinates.
    std::optional<Terms<std::string>> exact() const;
    std::string formula(Syntax syntax = Syntax::portable,
                        Coordinates coordinates = Coordinates::local,
                        const Control &control = {}) const;
    std::string source_code(Language language, const std::string &name,
                            const Control &control = {}) const;
    /// The image under `point ↦ matrix · point + shift`. Either may be empty.
    Implicit transformed(Span<double> matrix, Span<double> shift = {},
                         const Control &control = {}) const;

    /// Proves the promise of a fit in exact arithmetic and returns it, or throws.
    Shape verify(const Control &control = {}) const;
    std::optional<Certificate> certificate() const;
    /// The ellipse or ellipsoid that a model of degree 2 is.
    std::optional<Ellipsoid> ellipsoid() const { return read_ellipsoid(zl_implicit_ellipsoid); }
    /// The one in the promise of a separated, bounded or connected fit.
    std::optional<Ellipsoid> enclosure() const { return read_ellipsoid(zl_implicit_enclosure); }

    std::vector<double> evaluate(const Points &points, const Control &control = {}) const;
    /// The values, and the derivatives up to `order` 1 or 2.
    Derivatives derivatives(const Points &points, int order = 1, const Control &control = {}) const;
    std::vector<double> normals(const Points &points, const Control &control = {}) const;
    /// −1 inside, 1 outside, 0 on the zero set or too near it to tell.
    std::vector<std::int32_t> sides(const Points &points, const Control &control = {}) const;
    Distances distances(const Points &points, const Control &control = {}) const;
    std::vector<Curvature> curvatures(const Points &points, const Control &control = {}) const;
    std::vector<Hit> intersect_rays(const Points &origins, const Points &directions,
                                    const RayOptions &options = {},
                                    const Control &control = {}) const;

    Measures measures(Span<double> bounds = {}, const Control &control = {}) const;
    std::vector<double> invariants(const Control &control = {}) const;
    Comparison compare(const Implicit &other, const Control &control = {}) const;
    Topology topology(Span<double> bounds = {}, const Control &control = {}) const;
    Contours contours(double tolerance = 0, Span<double> bounds = {},
                      const Control &control = {}) const;
    Mesh mesh(double tolerance = 0, Span<double> bounds = {}, const Control &control = {}) const;
    /// Saves an SVG picture, with data points if any are given.
    void plot(const std::string &path, const Points &points = {}, const PlotOptions &options = {},
              const Control &control = {}) const;

private:
    std::optional<Ellipsoid> read_ellipsoid(decltype(zl_implicit_ellipsoid) *function) const;
    const double *box(Span<double> bounds) const {
        return bounds.optional(2 * dimension(), "bounds");
    }
};

}  // namespace zerolocus

#include "implicit_parts.hpp"
#include "implicit_queries.hpp"
