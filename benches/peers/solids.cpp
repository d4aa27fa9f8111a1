// Sides, first hits and distances on a part in OpenCASCADE, and parts to ask them of, for
// solids.py. Each query reuses one object that was loaded with the part beforehand.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <cmath>
#include <ctime>
#include <gp_Lin.hxx>
#include <list>

namespace {

constexpr double tolerance = 1e-7;

gp_XYZ row(const double *rows, size_t index) {
    return {rows[3 * index], rows[3 * index + 1], rows[3 * index + 2]};
}

// The CPU seconds for all queries. One is run beforehand, since it builds the search structures.
template <typename Query>
double time_queries(size_t count, Query query) {
    query(0);
    const std::clock_t start = std::clock();
    for (size_t index = 0; index < count; index++) query(index);
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

TopoDS_Shape read(const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    TopoDS_Shape shape;
    if (std::string(path).rfind(".brep") != std::string::npos) {
        BRepTools::Read(shape, path, BRep_Builder());
        return shape;
    }
    STEPControl_Reader reader;
    reader.ReadFile(path);
    reader.TransferRoots();
    return reader.OneShape();
}

// A block of 20 x 16 x 12, with fillets whose radius varies if it is to have free-form faces.
TopoDS_Shape pocket(const gp_Pnt &corner, bool free_form) {
    const TopoDS_Shape block = BRepPrimAPI_MakeBox(corner, 20, 16, 12).Shape();
    TopTools_IndexedMapOfShape edges;
    TopExp::MapShapes(block, TopAbs_EDGE, edges);
    BRepFilletAPI_MakeFillet fillets(block);
    for (int k = 1; k <= edges.Extent(); k++) {
        const TopoDS_Edge edge = TopoDS::Edge(edges(k));
        free_form ? fillets.Add(2 + k % 2, 2.5, edge) : fillets.Add(3, edge);
    }
    return fillets.Shape();
}

}  // namespace

// Writes a plate with a grid of pockets, bores, countersinks and dimples, as BREP.
extern "C" int peer_write_plate(size_t side, size_t free_form, const char *path) try {
    TopTools_ListOfShape plate, tools;
    plate.Append(BRepPrimAPI_MakeBox(30.0 * side, 30.0 * side, 30).Shape());
    for (size_t k = 0; k < side * side; k++) {
        const gp_Pnt at(30.0 * (k / side) + 15, 30.0 * (k % side) + 15, 30);
        const gp_Ax2 down(at, -gp::DZ());
        if (k % 4 == 0) tools.Append(pocket(at.Translated({-10, -8, -7}), free_form));
        if (k % 4 == 1) tools.Append(BRepPrimAPI_MakeCylinder(down, 8, 30).Shape());
        if (k % 4 == 2) tools.Append(BRepPrimAPI_MakeCone(down, 11, 3, 18).Shape());
        if (k % 4 == 3) tools.Append(BRepPrimAPI_MakeSphere(down, 10).Shape());
    }
    BRepAlgoAPI_Cut cut;
    cut.SetArguments(plate);
    cut.SetTools(tools);
    cut.Build();
    return BRepTools::Write(cut.Shape(), path);
} catch (const Standard_Failure &) {
    return 0;
}

// Answers each query for `count` points and directions, and writes the 3 times. A ray that misses
// gets infinity, and distances have no sign. Returns 0 on failure.
extern "C" int peer_query(const char *path, const double *points, const double *directions,
                          size_t count, double *sides, double *hits, double *distances,
                          double *seconds) try {
    const BRep_Builder builder;
    TopoDS_Compound boundary;
    builder.MakeCompound(boundary);
    std::list<BRepClass3d_SolidClassifier> classifiers;
    const TopoDS_Shape part = read(path);
    for (TopExp_Explorer solid(part, TopAbs_SOLID); solid.More(); solid.Next()) {
        classifiers.emplace_back(solid.Current());
        for (TopExp_Explorer shell(solid.Current(), TopAbs_SHELL); shell.More(); shell.Next())
            builder.Add(boundary, shell.Current());
    }
    seconds[0] = time_queries(count, [&](size_t k) {
        sides[k] = 1;
        for (auto &classifier : classifiers) {
            classifier.Perform(row(points, k), tolerance);
            if (classifier.State() != TopAbs_OUT)
                sides[k] = classifier.State() == TopAbs_IN ? -1 : 0;
        }
    });

    IntCurvesFace_ShapeIntersector intersector;
    intersector.Load(boundary, tolerance);
    seconds[1] = time_queries(count, [&](size_t k) {
        intersector.PerformNearest(gp_Lin(row(points, k), row(directions, k)), 0, 1e100);
        hits[k] = INFINITY;
        for (int n = 1; intersector.IsDone() && n <= intersector.NbPnt(); n++)
            hits[k] = std::min(hits[k], intersector.WParameter(n));
    });

    BRepExtrema_DistShapeShape measure;
    measure.SetFlag(Extrema_ExtFlag_MIN);
    measure.LoadS1(boundary);
    seconds[2] = time_queries(count, [&](size_t k) {
        TopoDS_Vertex vertex;
        builder.MakeVertex(vertex, row(points, k), tolerance);
        measure.LoadS2(vertex);
        distances[k] = measure.Perform() ? measure.Value() : NAN;
    });
    return 1;
} catch (const Standard_Failure &) {
    return 0;
}
