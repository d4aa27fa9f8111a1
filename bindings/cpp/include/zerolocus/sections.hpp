// Surface against surface.
#pragma once

#include <array>

#include "implicit.hpp"
#include "parametric.hpp"

namespace zerolocus {

/// Distances. Zero selects each default.
struct SectionOptions {
    /// The modelling tolerance, which the splines keep to: 1e-6 of the smaller shape's size.
    double tolerance = 0;
    /// How far the polylines may stray: the same.
    double chord_tolerance = 0;
    /// Loops less deep than this become touching points and tangent curves: none do.
    double gap = 0;
};

/// A point of both surfaces. An implicit model has the patch 0 and the parameters (0, 0).
struct SectionVertex {
    std::array<double, 3> point{};
    std::array<std::size_t, 2> patches{};
    /// (u, v) on each surface.
    std::array<std::array<double, 2>, 2> parameters{};
    /// Whether branches cross here.
    bool is_junction = false;
};

/// Three cubic B-splines with the same clamped knots: in space, and on each surface.
struct SectionSpline {
    std::array<std::size_t, 2> patches{};
    std::vector<double> knots;
    /// Interleaved control points: x, y, z.
    std::vector<double> points;
    /// Interleaved control points on each surface: u, v.
    std::array<std::vector<double>, 2> parameters;
};

/// One curve, or a touching point with one vertex.
struct Branch {
    BranchKind kind = BranchKind::crossing;
    /// A closed branch repeats its first vertex.
    bool closed = false;
    /// Where it passes to another patch or over a seam, a point stands twice and a new spline
    /// starts.
    std::vector<SectionVertex> vertices;
    std::vector<SectionSpline> splines;
};

/// A place where it is not proven that nothing is missing.
struct SectionDoubt {
    std::array<std::size_t, 2> patches{};
    /// The lower and then the upper corner of a box.
    std::array<double, 6> bounds{};
};

/// The curves and points that two surfaces share.
class Section : public Owner<zl_section, zl_section_free> {
public:
    using Owner::Owner;

    std::vector<Branch> branches() const {
        const std::size_t count = sizes().branches;
        std::vector<std::int32_t> kinds(count), closed(count);
        std::vector<std::size_t> vertex_counts(count), spline_counts(count);
        detail::check(zl_section_branches(get(), kinds.data(), count, closed.data(), count,
                                          vertex_counts.data(), count, spline_counts.data(),
                                          count));
        const std::vector<SectionVertex> vertices = all_vertices();
        const std::vector<SectionSpline> splines = all_splines();
        const SectionVertex *vertex = vertices.data();
        const SectionSpline *spline = splines.data();
        std::vector<Branch> branches(count);
        for (std::size_t k = 0; k < count; k++) {
            branches[k].kind = static_cast<BranchKind>(kinds[k]);
            branches[k].closed = closed[k] != 0;
            branches[k].vertices.assign(vertex, vertex + vertex_counts[k]);
            branches[k].splines.assign(spline, spline + spline_counts[k]);
            vertex += vertex_counts[k];
            spline += spline_counts[k];
        }
        return branches;
    }

    /// The points where branches cross, interleaved.
    std::vector<double> junctions() const {
        std::vector<double> points(3 * report().junctions);
        detail::check(
            zl_section_places(get(), points.data(), points.size(), nullptr, 0, nullptr, 0));
        return points;
    }

    std::vector<SectionDoubt> doubts() const {
        std::vector<SectionDoubt> doubts(report().doubts);
        std::vector<std::size_t> patches(2 * doubts.size());
        std::vector<double> bounds(6 * doubts.size());
        detail::check(zl_section_places(get(), nullptr, 0, patches.data(), patches.size(),
                                        bounds.data(), bounds.size()));
        for (std::size_t k = 0; k < doubts.size(); k++) {
            doubts[k].patches = {patches[2 * k], patches[2 * k + 1]};
            for (std::size_t j = 0; j < 6; j++) doubts[k].bounds[j] = bounds[6 * k + j];
        }
        return doubts;
    }

    /// Whether it is proven everywhere that no branch is missing.
    bool proven() const { return report().doubts == 0; }
    double tolerance() const { return report().tolerance; }

    /// Saves an SVG picture of the surfaces and the curves.
    void plot(const std::string &path, const PlotOptions &options = {},
              const Control &control = {}) const {
        const detail::Call call(control);
        call.check(zl_section_plot(get(), Span<double>(options.bounds).optional(6, "bounds"),
                                   Span<double>(options.view).optional(2, "view"),
                                   detail::c_text_or_null(options.title), call.control(),
                                   detail::c_text(path)));
    }

private:
    struct Sizes {
        std::size_t branches, vertices, splines, control_points;
    };
    struct RawReport {
        double tolerance;
        std::size_t junctions, doubts;
    };

    Sizes sizes() const {
        Sizes all{};
        detail::check(zl_section_size(get(), &all.branches, &all.vertices, &all.splines,
                                      &all.control_points));
        return all;
    }

    RawReport report() const {
        RawReport raw{};
        detail::check(zl_section_report(get(), &raw.tolerance, &raw.junctions, &raw.doubts));
        return raw;
    }

    std::vector<SectionVertex> all_vertices() const {
        const std::size_t count = sizes().vertices;
        std::vector<double> points(3 * count), parameters(4 * count);
        std::vector<std::size_t> patches(2 * count);
        std::vector<std::int32_t> marks(count);
        detail::check(zl_section_vertices(get(), points.data(), points.size(), patches.data(),
                                          patches.size(), parameters.data(), parameters.size(),
                                          marks.data(), count));
        std::vector<SectionVertex> vertices(count);
        for (std::size_t k = 0; k < count; k++) {
            vertices[k].point = {points[3 * k], points[3 * k + 1], points[3 * k + 2]};
            vertices[k].patches = {patches[2 * k], patches[2 * k + 1]};
            vertices[k].parameters[0] = {parameters[4 * k], parameters[4 * k + 1]};
            vertices[k].parameters[1] = {parameters[4 * k + 2], parameters[4 * k + 3]};
            vertices[k].is_junction = marks[k] != 0;
        }
        return vertices;
    }

    std::vector<SectionSpline> all_splines() const {
        const Sizes all = sizes();
        std::vector<std::size_t> counts(all.splines), patches(2 * all.splines);
        std::vector<double> knots(all.control_points + 4 * all.splines),
            points(3 * all.control_points), parameters(4 * all.control_points);
        detail::check(zl_section_splines(get(), counts.data(), counts.size(), patches.data(),
                                         patches.size(), knots.data(), knots.size(), points.data(),
                                         points.size(), parameters.data(), parameters.size()));
        std::vector<SectionSpline> splines(all.splines);
        std::size_t first = 0;
        for (std::size_t k = 0; k < all.splines; k++) {
            const std::size_t end = first + counts[k];
            SectionSpline &spline = splines[k];
            spline.patches = {patches[2 * k], patches[2 * k + 1]};
            spline.knots.assign(knots.data() + first + 4 * k, knots.data() + end + 4 * (k + 1));
            spline.points.assign(points.data() + 3 * first, points.data() + 3 * end);
            for (std::size_t j = 4 * first; j < 4 * end; j++)
                spline.parameters[j % 4 / 2].push_back(parameters[j]);
            first = end;
        }
        return splines;
    }
};

namespace detail {

template <class Function, class... Surfaces>
Section section(Function function, const SectionOptions &options, const Control &control,
                Surfaces... surfaces) {
    const Call call(control);
    return call.make<Section>(function, surfaces..., options.tolerance, options.chord_tolerance,
                              options.gap, call.control());
}

}  // namespace detail

/// Every curve and point that two surfaces or whole models share.
inline Section intersect_surface(const Parametric &shape, const Parametric &other,
                                 const SectionOptions &options = {}, const Control &control = {}) {
    return detail::section(zl_parametric_intersect_surface, options, control, shape.get(),
                           other.get());
}

/// The same against the zero set of a model in space.
inline Section intersect_surface(const Parametric &shape, const Implicit &model,
                                 const SectionOptions &options = {}, const Control &control = {}) {
    return detail::section(zl_parametric_intersect_implicit, options, control, shape.get(),
                           model.get());
}

/// Where a surface passes through or touches itself. Patches that meet edge to edge do not count.
inline Section self_intersections(const Parametric &shape, const SectionOptions &options = {},
                                  const Control &control = {}) {
    return detail::section(zl_parametric_self_intersections, options, control, shape.get());
}

}  // namespace zerolocus
