// Reads a STEP, IGES or BREP file with OpenCASCADE.
#pragma once

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

/// The whole of a file, with assemblies placed and lengths in millimetres. The contents tell the
/// format, not the name. What cannot be read is added to `warnings`. Throws std::runtime_error.
TopoDS_Shape read_part(const std::string &path, std::vector<std::string> &warnings);

/// The solids that loose faces bound, as IGES files often hold them. If most of the faces bound
/// none, it is the shape itself.
TopoDS_Shape sew_into_solids(const TopoDS_Shape &shape, std::vector<std::string> &warnings);
