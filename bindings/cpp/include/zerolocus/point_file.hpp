// Point files: CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY and LAS.
#pragma once

#include "fit.hpp"

namespace zerolocus {

/// A clean file needs none. See zl_points_load_with.
struct ReadOptions {
    std::string columns = {};
    DecimalMark decimal = DecimalMark::automatic;
    std::size_t skip_lines = 0;
    bool skip_invalid = false;
    std::size_t face_samples = 0;
};

struct PointFile {
    std::size_t dimension = 0;
    /// The normals and weights are empty if the file has none.
    std::vector<double> coordinates, normals, weights;
    /// What was assumed or passed over.
    std::vector<std::string> notes;
    /// Invalid points that were skipped, and the faces of a mesh whose vertices these are.
    std::size_t skipped = 0, unsampled_faces = 0;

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
        options.skip_lines, std::int32_t{options.skip_invalid}, options.face_samples,
        call.control());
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
    check(zl_points_report(owner.get(), &file.skipped, &file.unsampled_faces));
    return file;
}

}  // namespace detail

inline PointFile read_points(const std::string &path, const ReadOptions &options = {},
                             const Control &control = {}) {
    return detail::read_point_file(zl_points_load_with, options, control, detail::c_text(path));
}

/// The same from the contents of a file.
inline PointFile parse_points(Span<std::uint8_t> bytes, const ReadOptions &options = {},
                              const Control &control = {}) {
    return detail::read_point_file(zl_points_from_buffer_with, options, control, bytes.data(),
                                   bytes.size());
}

}  // namespace zerolocus
