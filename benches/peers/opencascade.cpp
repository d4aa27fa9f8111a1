// Rays on a bicubic patch and nearest points on a NURBS face in OpenCASCADE, for opencascade.py.
#include <BSplCLib.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <IntCurvesFace_Intersector.hxx>
#include <Precision.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <cstddef>
#include <ctime>
#include <gp_Lin.hxx>

namespace {

gp_XYZ row(const double *rows, size_t index) {
    return {rows[3 * index], rows[3 * index + 1], rows[3 * index + 2]};
}

Handle(Geom_Surface) bicubic(const double *net) {
    TColgp_Array2OfPnt poles(1, 4, 1, 4);
    for (int k = 0; k < 16; k++) poles(k / 4 + 1, k % 4 + 1) = row(net, k);
    return new Geom_BezierSurface(poles);
}

struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger multiplicities;

    Knots(const double *sequence, int count) {
        const TColStd_Array1OfReal flat(*sequence, 1, count);
        const int distinct = BSplCLib::KnotsLength(flat);
        values.Resize(1, distinct, false);
        multiplicities.Resize(1, distinct, false);
        BSplCLib::Knots(flat, values, multiplicities);
    }
};

// `sizes` has the numbers of control points along u and v, and then the degrees.
Handle(Geom_Surface) nurbs(const int *sizes, const double *net, const double *weights,
                           const double *u_knots, const double *v_knots) {
    TColgp_Array2OfPnt poles(1, sizes[0], 1, sizes[1]);
    TColStd_Array2OfReal masses(1, sizes[0], 1, sizes[1]);
    for (int k = 0; k < sizes[0] * sizes[1]; k++) {
        poles(k / sizes[1] + 1, k % sizes[1] + 1) = row(net, k);
        masses(k / sizes[1] + 1, k % sizes[1] + 1) = weights[k];
    }
    const Knots u(u_knots, sizes[0] + sizes[2] + 1), v(v_knots, sizes[1] + sizes[3] + 1);
    return new Geom_BSplineSurface(poles, masses, u.values, v.values, u.multiplicities,
                                   v.multiplicities, sizes[2], sizes[3]);
}

// The CPU seconds for all queries. One is run beforehand, since it builds the search structures.
template <typename Query>
double time_queries(size_t count, Query query) {
    query(0);
    const std::clock_t start = std::clock();
    for (size_t index = 0; index < count; index++) query(index);
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

}  // namespace

extern "C" const char *peer_version() { return OCC_VERSION_COMPLETE; }

// Writes (t, u, v) for up to `most` hits of each ray. Returns the seconds, or -1 on failure.
extern "C" double peer_intersect(const double *net, const double *origins, const double *directions,
                                 size_t count, size_t most, double *hits) try {
    const TopoDS_Face face = BRepBuilderAPI_MakeFace(bicubic(net), Precision::Confusion());
    IntCurvesFace_Intersector intersector(face, Precision::Confusion());
    return time_queries(count, [&](size_t ray) {
        intersector.Perform(gp_Lin(row(origins, ray), row(directions, ray)), 0,
                            Precision::Infinite());
        const int found = intersector.IsDone() ? intersector.NbPnt() : 0;
        double *hit = hits + 3 * most * ray;
        for (int k = 1; k <= std::min(found, static_cast<int>(most)); k++) {
            *hit++ = intersector.WParameter(k);
            *hit++ = intersector.UParameter(k);
            *hit++ = intersector.VParameter(k);
        }
    });
} catch (const Standard_Failure &) {
    return -1;
}

// Writes the distance of each point that has a foot. Returns the seconds, or -1 on failure.
extern "C" double peer_nearest(const int *sizes, const double *net, const double *weights,
                               const double *u_knots, const double *v_knots, const double *points,
                               size_t count, double *distances) try {
    const Handle(Geom_Surface) face = nurbs(sizes, net, weights, u_knots, v_knots);
    double u0, u1, v0, v1;
    face->Bounds(u0, u1, v0, v1);
    GeomAPI_ProjectPointOnSurf projector;
    projector.Init(face, u0, u1, v0, v1);
    projector.SetExtremaFlag(Extrema_ExtFlag_MIN);
    return time_queries(count, [&](size_t point) {
        projector.Perform(row(points, point));
        if (projector.NbPoints() > 0) distances[point] = projector.LowerDistance();
    });
} catch (const Standard_Failure &) {
    return -1;
}
