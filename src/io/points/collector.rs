//! Gathers the rows that a reader finds into a point file, and deals with invalid ones.

use super::columns::Selection;
use super::faces::Faces;
use super::file::PointFile;
use super::options::ReadOptions;
use crate::control::limits::MAX_POINTS;
use crate::control::{Control, memory};
use crate::error::Result;

/// Takes rows in the order of a [`Selection`].
pub(super) struct Collector {
    file: PointFile,
    skips_invalid: bool,
    face_samples: usize,
    unknown_normals: usize,
}

impl Collector {
    /// `expected` must be bounded by the size of the file, whatever its header claims.
    pub(super) fn new(
        selection: &Selection,
        expected: usize,
        options: &ReadOptions,
    ) -> Result<Self> {
        let dimension = selection.dimension;
        let room = |width: usize| memory::with_capacity(expected.saturating_mul(width));
        let file = PointFile {
            dimension,
            coordinates: room(dimension)?,
            normals: selection.normals.then(|| room(dimension)).transpose()?,
            weights: selection.weights.then(|| room(1)).transpose()?,
            notes: Vec::new(),
            skipped: 0,
            unsampled_faces: 0,
        };
        Ok(Self {
            file,
            skips_invalid: options.skip_invalid,
            face_samples: options.face_samples,
            unknown_normals: 0,
        })
    }

    #[inline]
    pub(super) fn push(&mut self, row: &[f64]) -> Result<()> {
        let dimension = self.file.dimension;
        let normal_length = if self.file.normals.is_some() { dimension } else { 0 };
        let (point, rest) = row.split_at(dimension);
        let (normal, weight) = rest.split_at(normal_length);
        if !(is_finite(point) && is_finite(weight)) {
            return self.skip(row);
        }

        append(&mut self.file.coordinates, point)?;
        if let Some(normals) = &mut self.file.normals {
            let is_known = is_finite(normal);
            self.unknown_normals += usize::from(!is_known);
            append(normals, if is_known { normal } else { &[0.0; 3][..dimension] })?;
        }
        self.file.weights.as_mut().map_or(Ok(()), |weights| append(weights, weight))
    }

    #[cold]
    fn skip(&mut self, row: &[f64]) -> Result<()> {
        let index = self.file.coordinates.len() / self.file.dimension;
        ensure!(self.skips_invalid, NotFinite, "vertex {index} is {row:?}; repair or remove it");
        self.file.skipped += 1;
        Ok(())
    }

    /// Ends a file that has no faces.
    pub(super) fn finish(self, notes: Vec<String>) -> Result<PointFile> {
        ensure!(
            self.face_samples == 0,
            InvalidArgument,
            "the file has no faces to sample; read its points as they are"
        );
        self.into_file(notes)
    }

    /// Ends a mesh, whose vertices were pushed in the order in which its faces number them.
    pub(super) fn finish_mesh(
        self,
        faces: Faces,
        notes: Vec<String>,
        control: &Control,
    ) -> Result<PointFile> {
        if self.face_samples == 0 || faces.count() == 0 {
            return Ok(PointFile { unsampled_faces: faces.count(), ..self.finish(notes)? });
        }
        let count = self.face_samples;
        let vertices = self.into_file(notes)?;
        ensure!(
            vertices.skipped == 0,
            NotFinite,
            "{} vertices are invalid, so the faces cannot be sampled; repair the mesh",
            vertices.skipped
        );
        faces.sample(vertices.points(), count, control)
    }

    fn into_file(self, mut notes: Vec<String>) -> Result<PointFile> {
        let mut file = self.file;
        let count = file.coordinates.len() / file.dimension;
        let skipped = file.skipped;
        ensure!(count > 0 || skipped == 0, NotFinite, "all {skipped} points are invalid");
        ensure!(count > 0, Parse, "the file has no points");
        ensure!(
            count <= MAX_POINTS,
            LimitExceeded,
            "the file has over {MAX_POINTS} points; split it"
        );

        if skipped > 0 {
            notes.push(format!("{skipped} invalid point(s) were skipped, and {count} were read"));
        }
        if self.unknown_normals > 0 {
            let unknown = self.unknown_normals;
            notes.push(format!("{unknown} normal(s) are not finite, and were taken as unknown"));
        }
        // Mesh programs write zeros where they have computed no normals.
        if file.normals.as_ref().is_some_and(|normals| normals.iter().all(|&part| part == 0.0)) {
            file.normals = None;
            notes.push("the normals are all zero, and were left out".into());
        }
        Ok(PointFile { notes, ..file })
    }
}

#[inline]
fn is_finite(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite())
}

#[inline]
fn append(part: &mut Vec<f64>, values: &[f64]) -> Result<()> {
    memory::reserve(part, values.len())?;
    part.extend(values);
    Ok(())
}
