// The queries of an Implicit. Include implicit.hpp instead.
#pragma once

namespace zerolocus {

inline std::vector<double> Implicit::evaluate(const Points &points, const Control &control) const {
    if (control.threads != 1 || control.progress) return derivatives(points, 0, control).values;
    std::vector<double> values(points.count(dimension()));
    detail::check(
        zl_implicit_evaluate(get(), points.data(), values.size(), values.data(), values.size()));
    return values;
}

inline Derivatives Implicit::derivatives(const Points &points, int order,
                                         const Control &control) const {
    detail::require(order >= 0 && order <= 2, "order must be 0, 1 or 2");
    const std::size_t n = dimension(), count = points.count(n);
    Derivatives found;
    found.values.resize(count);
    found.gradients.resize(order >= 1 ? count * n : 0);
    found.hessians.resize(order >= 2 ? count * n * n : 0);
    const detail::Call call(control);
    call.check(zl_implicit_derivatives(
        get(), points.data(), count, call.control(), found.values.data(), count,
        order >= 1 ? found.gradients.data() : nullptr, found.gradients.size(),
        order >= 2 ? found.hessians.data() : nullptr, found.hessians.size()));
    return found;
}

inline std::vector<double> Implicit::normals(const Points &points, const Control &control) const {
    std::vector<double> normals(points.coordinates().size());
    const detail::Call call(control);
    call.check(zl_implicit_normals(get(), points.data(), points.count(dimension()), call.control(),
                                   normals.data(), normals.size()));
    return normals;
}

inline std::vector<std::int32_t> Implicit::sides(const Points &points,
                                                 const Control &control) const {
    std::vector<std::int32_t> sides(points.count(dimension()));
    const detail::Call call(control);
    call.check(zl_implicit_sides(get(), points.data(), sides.size(), call.control(), sides.data(),
                                 sides.size()));
    return sides;
}

inline Distances Implicit::distances(const Points &points, const Control &control) const {
    const std::size_t n = dimension(), count = points.count(n);
    Distances found{std::vector<double>(count), std::vector<double>(count * n),
                    std::vector<double>(count)};
    const detail::Call call(control);
    call.check(zl_implicit_distances(get(), points.data(), count, call.control(),
                                     found.distances.data(), count, found.feet.data(), count * n,
                                     found.uncertainties.data(), count));
    return found;
}

inline std::vector<Curvature> Implicit::curvatures(const Points &points,
                                                   const Control &control) const {
    const std::size_t n = dimension(), count = points.count(n);
    std::vector<double> values(4 * count), directions(2 * n * count);
    std::vector<std::int32_t> singular(count);
    const detail::Call call(control);
    call.check(zl_implicit_curvatures(get(), points.data(), count, call.control(), values.data(),
                                      values.size(), directions.data(), directions.size(),
                                      singular.data(), count));
    std::vector<Curvature> found;
    for (std::size_t k = 0; k < count; k++) {
        const double *row = &values[4 * k], *pair = &directions[2 * n * k];
        found.push_back({row[0], row[1], row[2], row[3], {pair, pair + 2 * n}, singular[k] != 0});
    }
    return found;
}

inline std::vector<Hit> Implicit::intersect_rays(const Points &origins, const Points &directions,
                                                 const RayOptions &options,
                                                 const Control &control) const {
    return detail::cast_rays(zl_implicit_intersect_rays_with_tolerance, get(), dimension(), origins,
                             directions, options, control);
}

inline Measures Implicit::measures(Span<double> bounds, const Control &control) const {
    const std::size_t n = dimension();
    Measures found;
    found.centroid.resize(n);
    found.extent.resize(2 * n);
    std::int32_t certified = 0;
    const detail::Call call(control);
    call.check(zl_implicit_measures(get(), box(bounds), call.control(), &found.length, &found.area,
                                    &found.volume, found.centroid.data(), n, found.extent.data(),
                                    2 * n, &found.error, &certified));
    found.certified = certified != 0;
    return found;
}

inline std::vector<double> Implicit::invariants(const Control &control) const {
    const detail::Call call(control);
    return call.array<double>(zl_implicit_invariants, get(), call.control());
}

inline Comparison Implicit::compare(const Implicit &other, const Control &control) const {
    const std::size_t n = dimension();
    Comparison found;
    found.rotation.resize(n * n);
    found.translation.resize(n);
    std::int32_t symmetric = 0;
    const detail::Call call(control);
    call.check(zl_implicit_compare(get(), other.get(), call.control(), &found.distance,
                                   found.rotation.data(), n * n, found.translation.data(), n,
                                   &found.residual, &symmetric));
    found.symmetric = symmetric != 0;
    return found;
}

inline Topology Implicit::topology(Span<double> bounds, const Control &control) const {
    const std::size_t n = dimension();
    const detail::Call call(control);
    const auto raw = call.make<Owner<zl_topology, zl_topology_free>>(zl_implicit_topology, get(),
                                                                     box(bounds), call.control());
    Topology found;
    found.bounds.resize(2 * n);
    std::int32_t verdict = 0;
    detail::check(zl_topology_verdict(raw.get(), &verdict, found.bounds.data(), 2 * n));
    found.verdict = static_cast<Verdict>(verdict);
    found.doubts = call.array<double>(zl_topology_doubts, raw.get());
    if (found.verdict != Verdict::proven) return found;
    auto &pieces = found.pieces.emplace(detail::size(zl_topology_piece_count, raw.get()));
    for (std::size_t k = 0; k < pieces.size(); k++) {
        std::size_t parent = k;
        pieces[k].point.resize(n);
        detail::check(zl_topology_piece(raw.get(), k, &pieces[k].boundaries, &parent,
                                        &pieces[k].genus, pieces[k].point.data(), n));
        if (parent != k) pieces[k].parent = parent;
    }
    return found;
}

inline Contours Implicit::contours(double tolerance, Span<double> bounds,
                                   const Control &control) const {
    const detail::Call call(control);
    return call.make<Contours>(zl_implicit_contours, get(), box(bounds), tolerance, call.control());
}

inline Mesh Implicit::mesh(double tolerance, Span<double> bounds, const Control &control) const {
    const detail::Call call(control);
    return call.make<Mesh>(zl_implicit_mesh, get(), box(bounds), tolerance, call.control());
}

inline void Implicit::plot(const std::string &path, const Points &points,
                           const PlotOptions &options, const Control &control) const {
    const detail::Call call(control);
    call.check(zl_implicit_plot(get(), points.data(), points.count(dimension()),
                                box(options.bounds), Span<double>(options.view).optional(2, "view"),
                                detail::c_text_or_null(options.title), call.control(),
                                detail::c_text(path)));
}

}  // namespace zerolocus
