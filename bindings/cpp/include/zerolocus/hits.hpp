// Intersections, preimages and nearest points.
#pragma once

#include <array>
#include <limits>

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
    const Call call(control);
    return read_hits(call.make<OwnedHits>(
        function, shape, origins.data(), directions.beside(count, dimension, "directions"), count,
        options.t_min, options.t_max, raw(options.which), call.control()));
}

}  // namespace detail
}  // namespace zerolocus
