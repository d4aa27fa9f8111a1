// Intersections, preimages and nearest points.
#pragma once

#include <array>
#include <limits>
#include <type_traits>

#include "views.hpp"

namespace zerolocus {

/// A place on a shape. What a curve or the plane does not have is zero.
struct Place {
    /// The parameter along the ray or curve.
    double t = 0;
    std::size_t patch = 0;
    std::array<double, 2> parameters{};
    std::array<double, 3> point{};
};

/// A hit, or the start of an overlap.
struct Hit : Place {
    /// The index of the ray or point.
    std::size_t query = 0;
    HitKind kind = HitKind::crossing;
    /// From a query point; 0 for an intersection.
    double distance = 0;
    /// Where an overlap ends; otherwise the hit itself.
    Place end;
};

/// The stretch of `origin + t · direction` to search, and which of its hits to keep.
struct RayOptions {
    double t_min = 0;
    double t_max = std::numeric_limits<double>::infinity();
    WhichHits which = WhichHits::all;
    /// The modelling tolerance: a ray that comes this near meets, and one that stays this near
    /// overlaps. With 0, only rounding is allowed for. A solid has its own.
    double tolerance = 0;
};

namespace detail {

using OwnedHits = Owner<zl_hits, zl_hits_free>;

inline std::vector<Hit> read_hits(const OwnedHits &raw) {
    std::size_t count = 0, dimension = 0;
    check(zl_hits_size(raw.get(), &count, &dimension));
    std::vector<std::size_t> queries(count), patches(count);
    std::vector<std::int32_t> kinds(count);
    std::vector<double> distances(count), t(count), parameters(2 * count),
        points(dimension * count);
    check(zl_hits_summary(raw.get(), queries.data(), count, kinds.data(), count, distances.data(),
                          count));
    std::vector<Hit> hits(count);
    for (const std::int32_t end : {ZL_OVERLAP_START, ZL_OVERLAP_END}) {
        check(zl_hits_points(raw.get(), end, t.data(), count, patches.data(), count,
                             parameters.data(), parameters.size(), points.data(), points.size()));
        for (std::size_t k = 0; k < count; k++) {
            Place &place = end == ZL_OVERLAP_END ? hits[k].end : hits[k];
            place = {t[k], patches[k], {parameters[2 * k], parameters[2 * k + 1]}, {}};
            for (std::size_t axis = 0; axis < dimension; axis++)
                place.point[axis] = points[dimension * k + axis];
        }
    }
    for (std::size_t k = 0; k < count; k++) {
        hits[k].query = queries[k];
        hits[k].kind = static_cast<HitKind>(kinds[k]);
        hits[k].distance = distances[k];
    }
    return hits;
}

template <class Function, class Raw>
std::vector<Hit> cast_rays(Function function, const Raw *shape, std::size_t dimension,
                           const Points &origins, const Points &directions,
                           const RayOptions &options, const Control &control) {
    const std::size_t count = origins.count(dimension);
    const double *steps = directions.beside(count, dimension, "directions");
    const Call call(control);
    const auto cast = [&](auto... tolerance) {
        return read_hits(call.make<OwnedHits>(function, shape, origins.data(), steps, count,
                                              options.t_min, options.t_max, raw(options.which),
                                              tolerance..., call.control()));
    };
    if constexpr (std::is_invocable_v<Function, const Raw *, const double *, const double *,
                                      std::size_t, double, double, std::int32_t, double,
                                      const zl_control *, zl_hits **>) {
        return cast(options.tolerance);
    } else {
        require(options.tolerance == 0, "this shape takes no tolerance for its rays");
        return cast();
    }
}

}  // namespace detail

/// Where each polynomial Bézier curve meets the one of the same number in `others`. Each curve has
/// `degree + 1` control points. A hit's query is its pair, and its t is on the curve of `others`.
inline std::vector<Hit> intersect_bezier_pairs(const Points &curves, std::size_t degree,
                                               const Points &others, std::size_t other_degree,
                                               std::size_t dimension, double tolerance = 0,
                                               const Control &control = {}) {
    const std::size_t points = curves.count(dimension);
    detail::require(degree < points && points % (degree + 1) == 0,
                    "curves does not hold whole curves of its degree");
    const std::size_t count = points / (degree + 1);
    const detail::Call call(control);
    return detail::read_hits(call.make<detail::OwnedHits>(
        zl_intersect_bezier_pairs, curves.data(), degree,
        others.beside(count * (other_degree + 1), dimension, "others"), other_degree, count,
        dimension, tolerance, call.control()));
}

}  // namespace zerolocus
