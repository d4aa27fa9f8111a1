// Turns an OpenCASCADE TopoDS_Shape into a Solid. zerolocus.hpp does not include this header.
// Link TKBRep, TKTopAlgo, TKGeomBase, TKG3d, TKG2d, TKMath and TKernel, of release 7.6 or later.
#pragma once

#include <BRepBndLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>

#include "opencascade_geometry.hpp"

namespace zerolocus {

struct ConversionOptions {
    /// The least tolerance. 0 means the greatest that the shape states. It grows if gaps need it.
    double tolerance = 0;
    /// Make an open shell of all faces, even if there are solids.
    bool open = false;
};

struct Conversion {
    Solid solid;
    /// The face of the shape that each face of the solid is.
    std::vector<TopoDS_Face> faces;
    /// What was left out or changed.
    std::vector<std::string> warnings;
};

namespace detail::occ {

/// Gaps are accepted up to the greater of these multiples of the stated tolerance and of the size.
inline constexpr double widest_gap_in_tolerances = 4;
inline constexpr double widest_gap_in_sizes = 1e-3;
/// A tolerance past this share of the size earns a warning.
inline constexpr double coarse_tolerance = 1e-4;
/// A surface is interpolated to this share of the tolerance, but between these shares of the size.
/// That is near enough for the library to recognize a primitive in the spline.
inline constexpr double accuracy_in_tolerances = 1.0 / 64;
inline constexpr double accuracy_in_sizes[] = {1e-12, 2e-8};
/// A cone whose apex is this many sizes away would round too much, and is interpolated.
inline constexpr double farthest_apex = 1e4;
/// Loops that pass the seam of a periodic spline by this share of a period need more of it.
inline constexpr double past_the_seam = 1e-5;

inline std::string spelled(double value) {
    std::ostringstream text;
    text.precision(3);
    text << value;
    return text.str();
}

inline std::string counted(std::size_t count, const std::string &one, const std::string &many) {
    return std::to_string(count) + " " + (count == 1 ? one : many);
}

/// The distinct parts of one type that are in no part of the type `avoided`.
inline TopTools_IndexedMapOfShape parts_of(const TopoDS_Shape &shape, TopAbs_ShapeEnum type,
                                           TopAbs_ShapeEnum avoided = TopAbs_SHAPE) {
    TopTools_IndexedMapOfShape parts;
    for (TopExp_Explorer part(shape, type, avoided); part.More(); part.Next())
        parts.Add(part.Current());
    return parts;
}

inline bool bounds_material(const TopoDS_Shape &part) {
    return part.Orientation() == TopAbs_FORWARD || part.Orientation() == TopAbs_REVERSED;
}

struct PlacedPrimitive {
    Primitive primitive;
    std::array<double, 9> axes;
    ParameterMap map;
};

inline std::optional<PlacedPrimitive> to_primitive(const Shared<Geom_Surface> &surface,
                                                   const gp_Trsf &placement, double size) {
    const auto elementary = as<Geom_ElementarySurface>(surface);
    if (!elementary) return std::nullopt;
    const gp_Ax3 &frame = elementary->Position();
    const double scale = std::abs(placement.ScaleFactor());
    const auto placed = [&](PrimitiveKind kind, gp_Pnt origin, Coordinates3 sizes, ParameterMap map,
                            double turn = 1) {
        const auto axis = [&](const gp_Dir &direction, double sign) {
            return sign * direction.Transformed(placement).XYZ();
        };
        const gp_XYZ x = axis(frame.XDirection(), turn), y = axis(frame.YDirection(), turn);
        const gp_XYZ z = axis(frame.Direction(), 1);
        origin.Transform(placement);
        const double parameters[] = {origin.X(), origin.Y(), origin.Z(), z.X(),   z.Y(),
                                     z.Z(),      sizes[0],   sizes[1],   sizes[2]};
        return PlacedPrimitive{
            Call().make<Primitive>(zl_primitive_new, raw(kind), 3, parameters, 0),
            {x.X(), x.Y(), x.Z(), y.X(), y.Y(), y.Z(), z.X(), z.Y(), z.Z()},
            map};
    };
    const gp_Pnt &origin = frame.Location();
    if (as<Geom_Plane>(surface)) return placed(PrimitiveKind::plane, origin, {}, {{scale, scale}});
    if (const auto cylinder = as<Geom_CylindricalSurface>(surface))
        return placed(PrimitiveKind::cylinder, origin, {scale * cylinder->Radius()}, {{1, scale}});
    if (const auto sphere = as<Geom_SphericalSurface>(surface))
        return placed(PrimitiveKind::sphere, origin, {scale * sphere->Radius()}, {});
    if (const auto torus = as<Geom_ToroidalSurface>(surface); torus && torus->MajorRadius() > 0) {
        return placed(PrimitiveKind::torus, origin,
                      {scale * torus->MajorRadius(), scale * torus->MinorRadius()}, {});
    }
    if (const auto cone = as<Geom_ConicalSurface>(surface)) {
        // Here v counts from the apex, and a negative half angle is half a turn about the axis.
        const double angle = cone->SemiAngle();
        const double v_shift = scale * cone->RefRadius() / std::sin(angle);
        if (std::abs(v_shift) > farthest_apex * size) return std::nullopt;
        return placed(PrimitiveKind::cone, cone->Apex(), {0, 0, std::abs(angle)},
                      {{1, scale}, v_shift}, std::copysign(1.0, angle));
    }
    return std::nullopt;
}

inline std::vector<Parametric> to_loops(const TopoDS_Face &forward, const ParameterMap &map) {
    std::vector<Parametric> loops;
    for (TopExp_Explorer wire(forward, TopAbs_WIRE); wire.More(); wire.Next()) {
        std::vector<Parametric> curves;
        for (TopExp_Explorer edge(wire.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
            if (!bounds_material(edge.Current())) continue;
            double first = 0, last = 0;
            const auto curve =
                BRep_Tool::CurveOnSurface(TopoDS::Edge(edge.Current()), forward, first, last);
            require(!curve.IsNull(), "an edge has no curve in the parameters of the surface");
            // A stretch just longer than a period would be cut down to its excess.
            std::vector<Interval> ranges{{first, last}};
            if (curve->IsPeriodic() && last - first > 0.9 * curve->Period())
                ranges = {{first, (first + last) / 2}, {(first + last) / 2, last}};
            const bool backwards = edge.Current().Orientation() == TopAbs_REVERSED;
            if (backwards) std::reverse(ranges.begin(), ranges.end());
            for (const Interval &range : ranges) {
                const auto spline = to_spline(curve, range);
                require(!spline.IsNull(), "a trimming curve cannot be made a spline");
                if (backwards) spline->Reverse();
                curves.push_back(to_parametric(*spline, map));
            }
        }
        if (!curves.empty()) loops.push_back(Parametric::join(curves));
    }
    return loops;
}

inline bool passes_seam(const Geom_BSplineSurface &spline, const Rectangle &used) {
    Rectangle own;
    spline.Bounds(own[0][0], own[0][1], own[1][0], own[1][1]);
    const auto passes = [&](int k) {
        const double overhang = std::max(own[k][0] - used[k][0], used[k][1] - own[k][1]);
        return overhang > past_the_seam * (own[k][1] - own[k][0]);
    };
    return (spline.IsUPeriodic() && passes(0)) || (spline.IsVPeriodic() && passes(1));
}

/// Converts the faces of one shape, and remembers how far they are from the originals.
class Converter {
public:
    Converter(const std::vector<TopoDS_Face> &faces, const ConversionOptions &options,
              const Control &control)
        : control_(control) {
        Bnd_Box box;
        double stated = 0;
        for (const TopoDS_Shape &face : faces) {
            BRepBndLib::Add(face, box, false);
            for (const auto type : {TopAbs_VERTEX, TopAbs_EDGE, TopAbs_FACE})
                stated = std::max(stated, BRep_Tool::MaxTolerance(face, type));
        }
        require(!box.IsVoid(), "the shape has no faces");
        require(!box.IsOpen(), "the shape has a face without bounds");
        size = std::sqrt(box.SquareExtent());
        tolerance = options.tolerance != 0 ? options.tolerance : stated;
        widest_gap_ = std::max(widest_gap_in_tolerances * stated, widest_gap_in_sizes * size);
    }

    static std::vector<TopoDS_Face> faces_of(const TopoDS_Shape &shape) {
        std::vector<TopoDS_Face> faces;
        const TopTools_IndexedMapOfShape distinct = parts_of(shape, TopAbs_FACE);
        for (int k = 1; k <= distinct.Extent(); k++)
            if (bounds_material(distinct(k))) faces.push_back(TopoDS::Face(distinct(k)));
        return faces;
    }

    /// The solid of these faces, or nothing, and then `fault` says why.
    std::optional<Solid> attempt(const std::vector<TopoDS_Face> &sources, bool open) {
        std::vector<Face> faces;
        // A fault of a face is told as the library tells its own.
        const auto named = [&] { return "face " + std::to_string(faces.size()) + ": "; };
        try {
            for (const TopoDS_Face &source : sources) {
                if (control_.progress && !control_.progress(std::nullopt))
                    throw Error(ErrorKind::cancelled, "cancelled by the progress callback");
                faces.push_back(to_face(source));
            }
            return Solid::from_faces(faces, {std::max(tolerance, error_), widest_gap_, open},
                                     control_);
        } catch (const Standard_Failure &failure) {
            fault = named() + "OpenCASCADE failed with " + failure.DynamicType()->Name();
        } catch (const Error &error) {
            if (error.kind() == ErrorKind::cancelled || error.kind() == ErrorKind::out_of_memory)
                throw;
            fault = (faces.size() < sources.size() ? named() : "") + error.what();
        }
        return std::nullopt;
    }

    /// The closed solid of these faces, which are turned over if it is inside out.
    std::optional<Solid> attempt_closed(std::vector<TopoDS_Face> &faces) {
        if (auto solid = attempt(faces, false)) return solid;
        const std::string first_fault = fault;
        std::vector<TopoDS_Face> turned = faces;
        for (TopoDS_Face &face : turned) face.Reverse();
        auto solid = attempt(turned, false);
        if (solid) faces = turned;
        fault = first_fault;
        return solid;
    }

    double size = 0, tolerance = 0;
    std::string fault;

private:
    Face to_face(const TopoDS_Face &source) {
        const TopoDS_Face forward = TopoDS::Face(source.Oriented(TopAbs_FORWARD));
        TopLoc_Location location;
        const auto surface = untrimmed(BRep_Tool::Surface(forward, location));
        require(!surface.IsNull(), "it has only triangles, and no surface");
        const gp_Trsf &placement = location.Transformation();
        const bool reversed = (source.Orientation() == TopAbs_REVERSED) != placement.IsNegative();
        if (const auto placed = to_primitive(surface, placement, size)) {
            return Face::from_primitive(placed->primitive, placed->axes,
                                        to_loops(forward, placed->map), reversed);
        }
        Rectangle used;
        BRepTools::UVBounds(forward, used[0][0], used[0][1], used[1][0], used[1][1]);
        const auto loops = to_loops(forward, {});
        const auto spline = as<Geom_BSplineSurface>(surface);
        if (spline && !passes_seam(*spline, used))
            return Face::from_parametric(to_parametric(*spline, placement), loops, reversed);
        const double accuracy =
            std::clamp(accuracy_in_tolerances * tolerance, accuracy_in_sizes[0] * size,
                       accuracy_in_sizes[1] * size);
        const Interpolant interpolant(surface, placement, used, accuracy);
        require(interpolant.error() <= widest_gap_, "its surface is too irregular to follow");
        error_ = std::max(error_, interpolant.error());
        return Face::from_parametric(interpolant.to_parametric(), loops, reversed);
    }

    const Control &control_;
    double widest_gap_ = 0;
    /// The largest error of an interpolated surface.
    double error_ = 0;
};

using Faces = std::vector<TopoDS_Face>;

/// The solid of all the bodies that close, with its faces.
inline std::optional<Solid> join_bodies(Converter &converter, std::vector<Faces> &bodies,
                                        Faces &faces, std::vector<std::string> &warnings) {
    for (const Faces &body : bodies) faces.insert(faces.end(), body.begin(), body.end());
    if (auto solid = converter.attempt(faces, false)) return solid;
    faces.clear();
    std::vector<std::string> changes;
    for (std::size_t k = 0; k < bodies.size(); k++) {
        const std::string name = "body " + std::to_string(k);
        const TopAbs_Orientation before = bodies[k][0].Orientation();
        if (!converter.attempt_closed(bodies[k])) {
            changes.push_back(name + " is left out, with its " +
                              counted(bodies[k].size(), "face", "faces") + ": " + converter.fault);
            continue;
        }
        if (bodies[k][0].Orientation() != before)
            changes.push_back(name + " was inside out, and is turned over");
        faces.insert(faces.end(), bodies[k].begin(), bodies[k].end());
    }
    auto solid = faces.empty() ? std::nullopt : converter.attempt(faces, false);
    if (solid) warnings.insert(warnings.end(), changes.begin(), changes.end());
    return solid;
}

/// The open shell of all the faces that can be converted, which are left in `faces`.
inline Solid open_shell(Converter &converter, Faces &faces, std::vector<std::string> &warnings) {
    if (auto shell = converter.attempt(faces, true)) return std::move(*shell);
    const std::string first_fault = converter.fault;
    Faces sound;
    for (std::size_t k = 0; k < faces.size(); k++) {
        if (converter.attempt({faces[k]}, true)) {
            sound.push_back(faces[k]);
            continue;
        }
        const std::string cause =
            converter.fault.substr(converter.fault.rfind("face 0: ", 0) ? 0 : 8);
        warnings.push_back("face " + std::to_string(k) + " of the shape is left out: " + cause);
    }
    faces = sound;
    auto shell = converter.attempt(faces, true);
    require(shell.has_value(), first_fault);
    return std::move(*shell);
}

}  // namespace detail::occ

/// The solids of a shape, each in its place, as one Solid. Faces outside them are left out. A shape
/// with no solid gives that of its faces if they close, and otherwise an open shell.
inline Conversion from_opencascade(const TopoDS_Shape &shape, const ConversionOptions &options = {},
                                   const Control &control = {}) {
    using namespace detail::occ;
    detail::require(!shape.IsNull(), "the shape is null");
    detail::require(options.tolerance >= 0 && std::isfinite(options.tolerance),
                    "tolerance: use a finite length, or 0");
    std::vector<std::string> warnings;
    const auto leave_out = [&](std::size_t count, const std::string &one, const std::string &many) {
        if (count > 0) warnings.push_back(counted(count, one, many) + " left out");
    };
    leave_out(parts_of(shape, TopAbs_EDGE, TopAbs_FACE).Extent(), "curve outside any face is",
              "curves outside any face are");
    leave_out(parts_of(shape, TopAbs_VERTEX, TopAbs_EDGE).Extent(), "point is", "points are");
    const Faces all = Converter::faces_of(shape);
    leave_out(parts_of(shape, TopAbs_FACE).Extent() - all.size(), "internal face is",
              "internal faces are");

    // Only the faces that are converted set the size and the tolerance.
    std::vector<Faces> bodies;
    const TopTools_IndexedMapOfShape solids = parts_of(shape, TopAbs_SOLID);
    Faces in_solids;
    for (int k = 1; k <= solids.Extent(); k++) {
        const Faces body = Converter::faces_of(solids(k));
        if (!body.empty()) bodies.push_back(body);
        in_solids.insert(in_solids.end(), body.begin(), body.end());
    }
    const bool has_solids = !bodies.empty() && !options.open;
    Converter converter(has_solids ? in_solids : all, options, control);
    if (!has_solids) bodies = {all};

    Faces faces;
    auto solid = options.open ? std::nullopt : join_bodies(converter, bodies, faces, warnings);
    if (solid && has_solids) {
        leave_out(parts_of(shape, TopAbs_FACE, TopAbs_SOLID).Extent(), "face outside any solid is",
                  "faces outside any solid are");
    }
    if (!solid) {
        if (!options.open)
            warnings.push_back("the faces do not close, so they are an open shell: " +
                               converter.fault);
        faces = all;
        solid = open_shell(converter, faces, warnings);
    }
    const double tolerance = solid->size().tolerance;
    if (tolerance > coarse_tolerance * converter.size) {
        warnings.push_back("the tolerance is as much as " + spelled(tolerance) + ", in a shape " +
                           spelled(converter.size) + " across; nearer to a face, the side is 0");
    }
    return {std::move(*solid), faces, warnings};
}

}  // namespace zerolocus
