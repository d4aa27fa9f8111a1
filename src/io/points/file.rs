//! Points, with their normals and weights, from a file.

use std::path::Path;

use super::{ReadOptions, Table};
use crate::control::Control;
use crate::error::Result;
use crate::poly::Points;

/// The points of a CSV, TSV, XYZ, PTS, PLY, OBJ or OFF file.
#[derive(Clone, Debug, PartialEq)]
pub struct PointFile {
    dimension: usize,
    coordinates: Vec<f64>,
    normals: Option<Vec<f64>>,
    weights: Option<Vec<f64>>,
}

impl PointFile {
    /// Reads a file with the default options.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &ReadOptions::default(), &Control::new())
    }

    /// Reads a file. The format is taken from its contents.
    pub fn read_with(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        control: &Control,
    ) -> Result<Self> {
        let table = Table::read_with(path, options)?;
        let dimension = if table.has(&["x", "y", "z"]) { 3 } else { 2 };
        let coordinates = table.select(&["x", "y", "z"][..dimension], control)?;
        let named = table.width() > dimension;
        let normals =
            table.select(&["nx", "ny", "nz"][..dimension], control).ok().filter(|_| named);
        Ok(Self {
            dimension,
            coordinates,
            normals,
            weights: table.select(&["weight"], control).ok(),
        })
    }

    /// The points, in the order of the file.
    pub fn points(&self) -> Points<'_> {
        Points::new(&self.coordinates, self.dimension).expect("checked on reading")
    }

    /// One normal for each point, as stored, if the file has them.
    pub fn normals(&self) -> Option<Points<'_>> {
        Points::new(self.normals.as_ref()?, self.dimension).ok()
    }

    /// One weight for each point, if the file has them.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }
}
