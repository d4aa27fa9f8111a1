//! Points, with their normals and weights, from a file.

use crate::geometry::Points;

/// The points of a CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY or LAS file.
#[derive(Clone, Debug, PartialEq)]
pub struct PointFile {
    pub(super) dimension: usize,
    pub(super) coordinates: Vec<f64>,
    pub(super) normals: Option<Vec<f64>>,
    pub(super) weights: Option<Vec<f64>>,
    pub(super) notes: Vec<String>,
    pub(super) skipped: usize,
    pub(super) unsampled_faces: usize,
}

impl PointFile {
    /// The points, in the order of the file.
    pub fn points(&self) -> Points<'_> {
        Points::new(&self.coordinates, self.dimension).expect("checked on reading")
    }

    /// One normal for each point, as stored, if the file has them. An unknown one is zero.
    pub fn normals(&self) -> Option<Points<'_>> {
        Points::new(self.normals.as_ref()?, self.dimension).ok()
    }

    /// One weight for each point, if the file has them.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// What was assumed or passed over, such as titles and columns. Empty for a clean file.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The number of invalid points that were skipped.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The number of faces, if the points are the vertices of a mesh. Few vertices make a poor
    /// cloud, and `ReadOptions::face_samples` then gives a better one.
    pub fn unsampled_faces(&self) -> usize {
        self.unsampled_faces
    }
}
