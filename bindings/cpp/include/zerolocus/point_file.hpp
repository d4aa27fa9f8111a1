// Point files: CSV, TSV, XYZ, PTS, PLY, OBJ and OFF.
#pragma once

#include "fit.hpp"

namespace zerolocus {

/// Needed only where a file is ambiguous. See zl_points_load.
struct ReadOptions {
    std::string columns = {};
    DecimalMark decimal = DecimalMark::automatic;
    std::size_t skip_lines = 0;
};

struct PointFile {
    std::size_t dimension = 0;
    /// The normals and weights are empty if the file has none.
    std::vector<double> coordinates, normals, weights;
    /// What was assumed or passed over.
    std::vector<std::string> notes;

    Points points() const & { return Points(coordinates, dimension); }
    Samples samples() const & { return {points(), Points(normals, dimension), weights}; }
};

namespace detail {

template <class Function, class... Source>
PointFile read_point_file(Function function, const ReadOptions &options, const Control &control,
                          Source... source) {
    const Call call(control);
    const auto owner = call.make<Owner<zl_points, zl_points_free>>(
        function, source..., c_text_or_null(options.columns), raw(options.decimal),
        options.skip_lines, call.control());
    PointFile file;
    std::size_t count = 0;
    std::int32_t normals = 0, weights = 0;
    check(zl_points_size(owner.get(), &count, &file.dimension, &normals, &weights));
    const std::size_t size = count * file.dimension;
    file.coordinates.resize(size);
    file.normals.resize(normals ? size : 0);
    file.weights.resize(weights ? count : 0);
    check(zl_points_values(owner.get(), file.coordinates.data(), size,
                           normals ? file.normals.data() : nullptr, size,
                           weights ? file.weights.data() : nullptr, count));
    file.notes = split(call.text(zl_points_notes, owner.get()), '\n');
    return file;
}

}  // namespace detail

inline PointFile read_points(const std::string &path, const ReadOptions &options = {},
                             const Control &control = {}) {
    return detail::read_point_file(zl_points_load, options, control, detail::c_text(path));
}

/// The same from the contents of a file.
inline PointFile parse_points(Span<std::uint8_t> bytes, const ReadOptions &options = {},
                              const Control &control = {}) {
    return detail::read_point_file(zl_points_from_buffer, options, control, bytes.data(),
                                   bytes.size());
}

}  // namespace zerolocus
