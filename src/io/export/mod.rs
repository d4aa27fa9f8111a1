//! Meshes and contours as files, and pictures of a model.

mod geometry;
mod plane;
mod plot;
mod primitive;
mod raster;
mod section;
mod solid;
mod space;
mod svg;

use std::path::Path;

pub use plot::PlotOptions;

use super::file::save_file;
use crate::error::Result;
use crate::query::{Contours, Mesh};

/// A file format for a mesh or contours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// A picture.
    Svg,
    /// Wavefront text, with faces or lines.
    Obj,
    /// Binary PLY in double precision, with faces or edges.
    Ply,
    /// Triangles only. It is binary, unless single precision would break the mesh's tolerance.
    Stl,
}

impl ExportFormat {
    /// The format that a file's extension names, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("obj") => Ok(Self::Obj),
            Some("ply") => Ok(Self::Ply),
            Some("stl") => Ok(Self::Stl),
            _ => fail!(
                InvalidArgument,
                "path {} names no format; end it in .svg, .obj, .ply or .stl",
                path.display()
            ),
        }
    }
}

impl Mesh {
    /// The contents of a file.
    pub fn to_bytes(&self, format: ExportFormat) -> Result<Vec<u8>> {
        let count = self.vertices.len();
        let valid = self.normals.len() == count
            && self.triangles.as_flattened().iter().all(|&corner| (corner as usize) < count);
        ensure!(
            valid,
            InvalidArgument,
            "the mesh's triangles or normals do not match its vertices"
        );
        match format {
            ExportFormat::Svg => plot::of_mesh(self).map(String::into_bytes),
            ExportFormat::Obj => geometry::mesh_obj(self),
            ExportFormat::Ply => geometry::mesh_ply(self),
            ExportFormat::Stl => geometry::mesh_stl(self),
        }
    }

    /// Saves the mesh in the format of the path's extension.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        save_file(&path, &self.to_bytes(ExportFormat::from_path(&path)?)?)
    }
}

impl Contours {
    /// The contents of a file. An SVG file of a plane curve keeps the caller's units.
    pub fn to_bytes(&self, format: ExportFormat) -> Result<Vec<u8>> {
        match format {
            ExportFormat::Svg if self.dimension == 2 => geometry::contours_svg(self),
            ExportFormat::Svg => plot::of_space_curve(self).map(String::into_bytes),
            ExportFormat::Obj => geometry::contours_obj(self),
            ExportFormat::Ply => geometry::contours_ply(self),
            ExportFormat::Stl => {
                fail!(Unavailable, "STL holds only surfaces; save a curve as .svg, .obj or .ply")
            }
        }
    }

    /// Saves the polylines in the format of the path's extension.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        save_file(&path, &self.to_bytes(ExportFormat::from_path(&path)?)?)
    }
}
