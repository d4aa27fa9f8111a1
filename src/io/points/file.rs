//! Points, with their normals and weights, from a file.

use std::path::Path;

use super::columns::{COORDINATES, Columns, NORMALS, Selection};
use super::encoding::decode_with;
use super::rows::{BLANKS, Mark, Rows};
use super::{MAX_FILE_BYTES, ReadOptions, obj, off, ply, table_points};
use crate::control::limits::MAX_POINTS;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Points;

/// The points of a CSV, TSV, XYZ, PTS, PLY, OBJ or OFF file.
#[derive(Clone, Debug, PartialEq)]
pub struct PointFile {
    dimension: usize,
    coordinates: Vec<f64>,
    normals: Option<Vec<f64>>,
    weights: Option<Vec<f64>>,
    notes: Vec<String>,
}

impl PointFile {
    /// Reads a file with the default options.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &ReadOptions::default(), &Control::new())
    }

    /// Reads a file. The format is taken from its contents, not from its name.
    pub fn read_with(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        control: &Control,
    ) -> Result<Self> {
        let path = path.as_ref();
        let bytes = crate::io::file::read_with(path, MAX_FILE_BYTES, control)?;
        Self::from_bytes(&bytes, options, control).map_err(|error| error.about(path.display()))
    }

    /// Reads the contents of a file.
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions, control: &Control) -> Result<Self> {
        control.check()?;
        if let Some(file) = ply::read_binary(bytes, options, control)? {
            return Ok(file);
        }
        let text = &*decode_with(bytes, control)?;
        let mut rows = Rows::new(text, BLANKS, Mark::default());
        rows.skip_lines(options.skip_lines);
        let mut first = rows.clone();
        let keyword = if first.advance(control)? { first.cells[0] } else { "" };
        if keyword.eq_ignore_ascii_case("ply") {
            ply::read_text(rows, options, control)
        } else if off::is_keyword(keyword) {
            off::read(first, options, control)
        } else if obj::is_obj(rows.clone(), control)? {
            obj::read(rows, options, control)
        } else {
            table_points::read(text, options, control)
        }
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

    /// What was assumed or passed over, such as titles and columns. Empty for a clean file.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// The parts of a vertex that has x, y and z, and perhaps a normal, and no names of its own.
pub(super) fn vertex_selection(
    dimension: usize,
    has_normals: bool,
    options: &ReadOptions,
) -> Result<Selection> {
    let normals = if has_normals { &NORMALS[..dimension] } else { &[] };
    let names: Vec<_> = COORDINATES[..dimension].iter().chain(normals).map(|&n| n.into()).collect();
    let selection = Columns { names: &names, numeric: &[] }.points(options.columns.as_deref())?;
    Ok(selection.expect("x and y are named"))
}

/// Gathers rows of finite numbers, in the order of a [`Selection`].
pub(super) struct Collector(PointFile);

impl Collector {
    /// `expected` must be bounded by the size of the file, whatever its header claims.
    pub(super) fn new(selection: &Selection, expected: usize) -> Result<Self> {
        let dimension = selection.dimension;
        let room = |width: usize| memory::with_capacity(expected.saturating_mul(width));
        Ok(Self(PointFile {
            dimension,
            coordinates: room(dimension)?,
            normals: selection.normals.then(|| room(dimension)).transpose()?,
            weights: selection.weights.then(|| room(1)).transpose()?,
            notes: Vec::new(),
        }))
    }

    #[inline]
    pub(super) fn push(&mut self, mut row: &[f64]) -> Result<()> {
        let PointFile { dimension, coordinates, normals, weights, .. } = &mut self.0;
        let parts = [
            (Some(coordinates), *dimension),
            (normals.as_mut(), *dimension),
            (weights.as_mut(), 1),
        ];
        for (part, width) in parts {
            if let Some(part) = part {
                memory::reserve(part, width)?;
                part.extend(&row[..width]);
                row = &row[width..];
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, mut notes: Vec<String>) -> Result<PointFile> {
        let mut file = self.0;
        let count = file.coordinates.len() / file.dimension;
        ensure!(count > 0, Parse, "the file has no points");
        ensure!(
            count <= MAX_POINTS,
            LimitExceeded,
            "the file has over {MAX_POINTS} points; split it"
        );
        // Mesh programs write zeros where they have computed no normals.
        if file.normals.take_if(|normals| normals.iter().all(|&part| part == 0.0)).is_some() {
            notes.push("the normals are all zero, and were left out".into());
        }
        Ok(PointFile { notes, ..file })
    }
}
