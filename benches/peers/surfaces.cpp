// Two bicubic patches against each other in OpenCASCADE, for jobs/sections.py.
#include <GeomAPI_IntSS.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Curve.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <cstddef>
#include <ctime>

namespace {

Handle(Geom_Surface) bicubic(const double *net) {
    TColgp_Array2OfPnt poles(1, 4, 1, 4);
    for (int k = 0; k < 16; k++)
        poles(k / 4 + 1, k % 4 + 1) = gp_Pnt(net[3 * k], net[3 * k + 1], net[3 * k + 2]);
    return new Geom_BezierSurface(poles);
}

}  // namespace

extern "C" const char *peer_version() { return OCC_VERSION_COMPLETE; }

// Writes `samples` points of each of up to `most` curves. Returns the CPU seconds of the
// intersection alone. A failure gives no curve.
extern "C" double peer_intersect(const double *net, const double *other, double tolerance,
                                 size_t most, size_t samples, double *points) {
    const Handle(Geom_Surface) first = bicubic(net), second = bicubic(other);
    const std::clock_t start = std::clock();
    const auto seconds = [&] { return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC; };
    try {
        const GeomAPI_IntSS intersection(first, second, tolerance);
        const double time = seconds();
        const size_t count = intersection.IsDone() ? intersection.NbLines() : 0;
        for (size_t k = 0; k < count && k < most; k++) {
            const Handle(Geom_Curve) curve = intersection.Line(static_cast<int>(k) + 1);
            const double step = (curve->LastParameter() - curve->FirstParameter()) / (samples - 1);
            for (size_t j = 0; j < samples; j++) {
                const gp_Pnt point = curve->Value(curve->FirstParameter() + j * step);
                for (int axis = 1; axis <= 3; axis++) *points++ = point.Coord(axis);
            }
        }
        return time;
    } catch (const Standard_Failure &) {
        return seconds();
    }
}
