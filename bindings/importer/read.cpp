#include "read.hpp"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BinTools.hxx>
#include <Bnd_Box.hxx>
#include <IGESControl_Reader.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Solid.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <map>
#include <stdexcept>

namespace {

/// The bytes at the start of a file that tell its format.
constexpr std::size_t head_size = 4096;
/// The column of an IGES line that names its section.
constexpr std::size_t iges_section_column = 72;
/// The gaps that are tried for sewing, in turn, as shares of the size.
constexpr double sewing_gaps[] = {1e-7, 1e-6, 1e-5, 1e-4, 1e-3};

std::string head_of(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    std::string head(head_size, '\0');
    file.read(head.data(), static_cast<std::streamsize>(head.size()));
    if (!file && !file.eof()) throw std::runtime_error(std::strerror(errno));
    head.resize(static_cast<std::size_t>(file.gcount()));
    if (head.empty()) throw std::runtime_error("the file is empty");
    return head;
}

/// Adds one warning for each type of entity that has failures in a list, with the first of them.
void tell_failures(const Interface_CheckIterator &checks, const std::string &what,
                   std::vector<std::string> &warnings) {
    std::map<std::string, std::vector<std::string>> by_type;
    for (checks.Start(); checks.More(); checks.Next()) {
        const Interface_Check &check = *checks.Value();
        if (!check.HasFailed()) continue;
        const std::string type =
            check.HasEntity() ? check.Entity()->DynamicType()->Name() : "header";
        // The name of a type begins with that of its package.
        by_type[type.substr(type.find('_') + 1)].push_back(check.CFail(1));
    }
    for (const auto &[type, messages] : by_type) {
        const std::size_t start = std::min(messages[0].find_first_not_of(' '), messages[0].size());
        warnings.push_back(std::to_string(messages.size()) + " " + type +
                           (messages.size() == 1 ? " entity " : " entities ") + what + ": " +
                           messages[0].substr(start));
    }
}

TopoDS_Shape transfer(XSControl_Reader &reader, const std::string &path, const std::string &format,
                      std::vector<std::string> &warnings) {
    Interface_Static::SetCVal("xstep.cascade.unit", "MM");
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone)
        throw std::runtime_error("the " + format + " file is damaged or truncated");
    tell_failures(reader.WS()->ModelCheckList(false), "could not be read", warnings);
    reader.TransferRoots();
    const auto &process = reader.WS()->TransferReader()->TransientProcess();
    if (!process.IsNull())
        tell_failures(process->CheckList(true), "could not be translated whole", warnings);
    return reader.OneShape();
}

std::size_t count_of(const TopoDS_Shape &shape, TopAbs_ShapeEnum type) {
    std::size_t count = 0;
    for (TopExp_Explorer part(shape, type); part.More(); part.Next()) count++;
    return count;
}

/// The closed shells of sewn faces as solids with their cavities, beside the other faces.
TopoDS_Shape to_solids(const TopoDS_Shape &sewn, std::size_t &closed_faces) {
    const BRep_Builder builder;
    TopoDS_Compound all;
    TopoDS_Solid closed;
    builder.MakeCompound(all);
    builder.MakeSolid(closed);
    for (TopExp_Explorer shell(sewn, TopAbs_SHELL); shell.More(); shell.Next()) {
        TopoDS_Shape &holder = BRep_Tool::IsClosed(shell.Current())
                                   ? static_cast<TopoDS_Shape &>(closed)
                                   : static_cast<TopoDS_Shape &>(all);
        builder.Add(holder, shell.Current());
    }
    for (TopExp_Explorer face(sewn, TopAbs_FACE, TopAbs_SHELL); face.More(); face.Next()) {
        // A whole sphere or torus is a shell by itself.
        TopoDS_Shell shell;
        builder.MakeShell(shell);
        builder.Add(shell, face.Current());
        BRep_Tool::IsClosed(shell) ? builder.Add(closed, shell) : builder.Add(all, shell);
    }
    closed_faces = count_of(closed, TopAbs_FACE);
    if (closed_faces == 0) return all;
    ShapeFix_Solid orienter(closed);
    orienter.Perform();
    builder.Add(all, orienter.Shape());
    return all;
}

}  // namespace

TopoDS_Shape read_part(const std::string &path, std::vector<std::string> &warnings) {
    const std::string head = head_of(path);
    const auto holds = [&](const char *text) { return head.find(text) != std::string::npos; };
    TopoDS_Shape shape;
    if (holds("ISO-10303-21")) {
        STEPControl_Reader reader;
        shape = transfer(reader, path, "STEP", warnings);
    } else if (holds("Open CASCADE Topology V")) {
        if (!BinTools::Read(shape, path.c_str())) throw std::runtime_error("the file is damaged");
    } else if (holds("CASCADE Topology V")) {
        if (!BRepTools::Read(shape, path.c_str(), BRep_Builder()))
            throw std::runtime_error("the file is damaged");
    } else if (head.size() > iges_section_column && std::strchr("SG", head[iges_section_column])) {
        IGESControl_Reader reader;
        shape = transfer(reader, path, "IGES", warnings);
    } else {
        const bool packed = head.rfind("PK", 0) == 0 || head.rfind("\x1f\x8b", 0) == 0;
        throw std::runtime_error(packed ? "the file is compressed; unpack it first"
                                        : "not a STEP, IGES or BREP file; export the part as STEP");
    }
    if (shape.IsNull() || count_of(shape, TopAbs_FACE) == 0)
        throw std::runtime_error(
            "the file holds no faces; export the part with its exact geometry");
    return shape;
}

TopoDS_Shape sew_into_solids(const TopoDS_Shape &shape, std::vector<std::string> &warnings) {
    Bnd_Box box;
    BRepBndLib::Add(shape, box, false);
    if (box.IsVoid() || box.IsOpen()) return shape;
    const std::size_t faces = count_of(shape, TopAbs_FACE);
    TopoDS_Shape best = shape;
    std::size_t most_closed = faces / 2;
    for (const double gap : sewing_gaps) {
        // Sewing raises the tolerances of what it is given.
        BRepBuilderAPI_Sewing sewing(gap * std::sqrt(box.SquareExtent()));
        sewing.Add(BRepBuilderAPI_Copy(shape).Shape());
        sewing.Perform();
        std::size_t closed_faces = 0;
        const TopoDS_Shape solids = to_solids(sewing.SewedShape(), closed_faces);
        if (closed_faces > most_closed) {
            best = solids;
            most_closed = closed_faces;
        }
        if (closed_faces == count_of(solids, TopAbs_FACE)) break;
    }
    if (!best.IsSame(shape)) {
        warnings.push_back("the file holds no solid, so " + std::to_string(most_closed) +
                           " of its " + std::to_string(faces) + " faces are sewn into solids");
    }
    return best;
}
