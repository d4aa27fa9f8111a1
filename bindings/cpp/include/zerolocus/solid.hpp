// Trimmed faces, and the solids that they bound. opencascade.hpp makes one from a TopoDS_Shape.
#pragma once

#include "drawing.hpp"
#include "parametric.hpp"
#include "primitive.hpp"
#include "sections.hpp"

namespace zerolocus {
namespace detail {

/// The handles of a range of objects.
template <class Range>
auto handles(const Range &objects) {
    std::vector<decltype(std::begin(objects)->get())> raw;
    for (const auto &object : objects) raw.push_back(object.get());
    return raw;
}

}  // namespace detail

/// A part of a surface S(u, v). Each loop is a model of plane curves in (u, v), with the face on
/// its left. ∂S/∂u × ∂S/∂v points out of the solid, unless the face is `reversed`.
class Face : public Owner<zl_face, zl_face_free> {
public:
    using Owner::Owner;

    /// `axes` holds the unit vectors X, Y and Z of the parameterization, or is empty.
    static Face from_primitive(const Primitive &primitive, Span<double> axes = {},
                               const std::vector<Parametric> &loops = {}, bool reversed = false) {
        return detail::Call().make<Face>(zl_face_from_primitive, primitive.get(),
                                         axes.optional(9, "axes"), detail::handles(loops).data(),
                                         loops.size(), std::int32_t{reversed});
    }

    /// On one NURBS surface or Bézier tensor patch.
    static Face from_parametric(const Parametric &surface,
                                const std::vector<Parametric> &loops = {}, bool reversed = false) {
        return detail::Call().make<Face>(zl_face_from_parametric, surface.get(),
                                         detail::handles(loops).data(), loops.size(),
                                         std::int32_t{reversed});
    }
};

/// How faces are to fit together.
struct SolidOptions {
    /// The widest gap between faces, or between the curves of a loop.
    double tolerance = 0;
    /// If this is greater, the tolerance grows up to it as far as the gaps need.
    double max_tolerance = 0;
    /// An open shell has no inside, and its edges need not meet.
    bool open = false;
};

/// The point of a solid's faces that is nearest to a given one.
struct SolidFoot {
    /// Negative inside.
    double distance = 0;
    std::array<double, 3> point{};
    std::size_t face = 0;
    std::array<double, 2> parameters{};
};

struct SolidMeasures {
    double area = 0;
    /// An open shell has none.
    std::optional<double> volume;
    /// Of the volume, or of an open shell's area.
    std::array<double, 3> centroid{};
    /// An estimate of the relative error of the integrals.
    double error = 0;
};

/// Oriented faces that bound one or more bodies, or an open shell. Immutable, so it may be used
/// from many threads at once.
class Solid : public Owner<zl_solid, zl_solid_free> {
public:
    using Owner::Owner;

    /// From a range of Face. A message about a fault names the face.
    template <class Range>
    static Solid from_faces(const Range &faces, const SolidOptions &options = {},
                            const Control &control = {}) {
        const auto raw = detail::handles(faces);
        return make(zl_solid_from_faces, control, raw.data(), raw.size(), options.tolerance,
                    options.max_tolerance, std::int32_t{options.open});
    }
    static Solid load(const std::string &path, const Control &control = {}) {
        return make(zl_solid_load, control, detail::c_text(path));
    }
    static Solid from_bytes(Span<std::uint8_t> bytes, const Control &control = {}) {
        return make(zl_solid_from_buffer, control, bytes.data(), bytes.size());
    }
    void save(const std::string &path) const {
        detail::check(zl_solid_save(get(), detail::c_text(path)));
    }
    std::vector<std::uint8_t> to_bytes() const {
        return detail::Call().array<std::uint8_t>(zl_solid_to_buffer, get());
    }

    /// The image under `point ↦ matrix · point + shift`, for a rotation or reflection. Either may
    /// be empty.
    Solid moved(Span<double> matrix, Span<double> shift = {}, const Control &control = {}) const {
        return make(zl_solid_move, control, get(), matrix.optional(9, "matrix"),
                    shift.optional(3, "shift"));
    }

    struct Size {
        std::size_t face_count;
        /// The faces on primitives, whether they were given or recognized as such.
        std::size_t implicit_face_count;
        bool is_closed;
        double tolerance;
        /// The lower and then the upper corner of a box that holds it.
        std::array<double, 6> bounds;
    };

    Size size() const {
        Size size{};
        std::int32_t closed = 0;
        detail::check(zl_solid_size(get(), &size.face_count, &size.implicit_face_count, &closed,
                                    &size.tolerance, size.bounds.data(), size.bounds.size()));
        size.is_closed = closed != 0;
        return size;
    }

    /// −1 inside, 1 outside, 0 within the tolerance of a face.
    std::vector<std::int32_t> sides(const Points &points, const Control &control = {}) const {
        std::vector<std::int32_t> sides(points.count(3));
        const detail::Call call(control);
        call.check(zl_solid_sides(get(), points.data(), sides.size(), call.control(), sides.data(),
                                  sides.size()));
        return sides;
    }

    std::vector<SolidFoot> distances(const Points &points, const Control &control = {}) const {
        const std::size_t count = points.count(3);
        std::vector<double> distances(count), feet(3 * count), parameters(2 * count);
        std::vector<std::size_t> faces(count);
        const detail::Call call(control);
        call.check(zl_solid_distances(get(), points.data(), count, call.control(), distances.data(),
                                      count, feet.data(), feet.size(), faces.data(), count,
                                      parameters.data(), parameters.size()));
        std::vector<SolidFoot> found(count);
        for (std::size_t k = 0; k < count; k++) {
            found[k] = {distances[k],
                        {feet[3 * k], feet[3 * k + 1], feet[3 * k + 2]},
                        faces[k],
                        {parameters[2 * k], parameters[2 * k + 1]}};
        }
        return found;
    }

    /// A hit's patch is its face.
    std::vector<Hit> intersect_rays(const Points &origins, const Points &directions,
                                    const RayOptions &options = {},
                                    const Control &control = {}) const {
        return detail::cast_rays(zl_solid_intersect_rays, get(), 3, origins, directions, options,
                                 control);
    }

    /// The loops in which a plane cuts it, round the material just behind the plane. Seen from
    /// where `normal` points, outer loops run anticlockwise. A vertex's first patch is its face.
    Section section(const std::array<double, 3> &point, const std::array<double, 3> &normal,
                    const SectionOptions &options = {}, const Control &control = {}) const {
        detail::require(options.gap == 0, "a solid has its own tolerance; make gap 0");
        const detail::Call call(control);
        return call.make<Section>(zl_solid_section, get(), point.data(), normal.data(),
                                  options.tolerance, options.chord_tolerance, call.control());
    }

    SolidMeasures measures(const Control &control = {}) const {
        SolidMeasures found;
        double volume = 0;
        const detail::Call call(control);
        call.check(zl_solid_measures(get(), call.control(), &found.area, &volume,
                                     found.centroid.data(), found.centroid.size(), &found.error));
        if (size().is_closed) found.volume = volume;
        return found;
    }

    /// Saves an SVG picture, with data points if any are given.
    void plot(const std::string &path, const Points &points = {}, const PlotOptions &options = {},
              const Control &control = {}) const {
        const detail::Call call(control);
        call.check(zl_solid_plot(get(), points.data(), points.count(3),
                                 Span<double>(options.bounds).optional(6, "bounds"),
                                 Span<double>(options.view).optional(2, "view"),
                                 detail::c_text_or_null(options.title), call.control(),
                                 detail::c_text(path)));
    }

private:
    template <class Function, class... Arguments>
    static Solid make(Function function, const Control &control, Arguments... arguments) {
        const detail::Call call(control);
        return call.make<Solid>(function, arguments..., call.control());
    }
};

}  // namespace zerolocus
