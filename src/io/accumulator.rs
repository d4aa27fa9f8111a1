//! Saved accumulators.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::file;
use super::json::{self, Format};
use crate::control::limits::MAX_MODEL_BYTES;
use crate::error::Result;
use crate::fit::{Accumulator, Moments, Site, Summary, sample_size};
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Bounds, Frame, to_point};
use crate::poly::monomial;

const FORMAT: Format =
    Format { name: "zerolocus-accumulator", version: 1, noun: "saved accumulator" };
/// How far rounding may have taken a saved normal's length, or the mean of 1, from 1.
const UNIT_ERROR: f64 = 1e-6;

#[derive(Serialize, Deserialize)]
struct Saved {
    dimension: usize,
    degree: usize,
    summary: Option<SavedSummary>,
}

#[derive(Serialize, Deserialize)]
struct SavedSummary {
    count: u64,
    weight: f64,
    extent: [Vec<f64>; 2],
    origin: Vec<f64>,
    matrix: Vec<Vec<f64>>,
    moments: Vec<f64>,
    /// Each row is a point, its normal and its weight.
    sample: Vec<Vec<f64>>,
}

impl Accumulator {
    /// The contents of its file: JSON, which loses no bit.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let summary = self.summary.as_ref().map(SavedSummary::new);
        json::write(&FORMAT, &Saved { dimension: self.dimension(), degree: self.degree(), summary })
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let Saved { dimension, degree, summary } = json::read(&FORMAT, bytes)?;
        let damaged = || error!(Parse, "the saved accumulator is inconsistent; accumulate again");
        let mut accumulator = Self::new(dimension, degree).map_err(|_| damaged())?;
        let checked = |saved: SavedSummary| saved.checked(dimension, degree).ok_or_else(damaged);
        accumulator.summary = summary.map(checked).transpose()?;
        Ok(accumulator)
    }

    /// Writes its file. On failure, what was at `path` is still there.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        file::save_file(path, &self.to_bytes()?)
    }

    /// Reads its file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes(&file::read(path, MAX_MODEL_BYTES)?).map_err(|it| it.about(path.display()))
    }
}

impl SavedSummary {
    fn new(summary: &Summary) -> Self {
        let n = summary.frame.dimension();
        let row = |site: &Site| [&site.point[..n], &site.normal[..n], &[site.weight]].concat();
        Self {
            count: summary.count,
            weight: summary.weight,
            extent: [summary.extent.lower, summary.extent.upper].map(|corner| corner[..n].to_vec()),
            origin: summary.frame.origin()[..n].to_vec(),
            matrix: summary.frame.matrix()[..n].iter().map(|row| row[..n].to_vec()).collect(),
            moments: summary.moments.sums.clone(),
            sample: summary.sample.iter().map(row).collect(),
        }
    }

    fn checked(self, dimension: usize, degree: usize) -> Option<Summary> {
        let point = |numbers: &Vec<f64>| (numbers.len() == dimension).then(|| to_point(numbers));
        let is_unit = |length: f64| (length - 1.0).abs() <= UNIT_ERROR;
        let site = |row: &Vec<f64>| {
            let (&weight, vectors) = row.split_last().filter(|_| row.len() == 2 * dimension + 1)?;
            let point = to_point(&vectors[..dimension]);
            let normal = to_point(&vectors[dimension..]);
            let valid = weight > 0.0 && (normal == [0.0; 3] || is_unit(vector::norm(normal)));
            valid.then_some(Site { point, normal, weight })
        };
        let sized = self.matrix.len() == dimension
            && self.moments.len() == monomial::count(dimension, 2 * degree)
            && self.sample.len() as u64 == self.count.min(sample_size(dimension) as u64);
        if !(sized && self.count > 0 && self.weight > 0.0 && is_unit(self.moments[0])) {
            return None;
        }
        let mut matrix = IDENTITY;
        for (row, saved) in matrix.iter_mut().zip(&self.matrix) {
            *row = point(saved)?;
        }
        let extent = Bounds { lower: point(&self.extent[0])?, upper: point(&self.extent[1])? };
        Some(Summary {
            count: self.count,
            weight: self.weight,
            extent: (extent.union(Bounds { lower: extent.upper, ..extent }) == extent)
                .then_some(extent)?,
            frame: Frame::new(dimension, point(&self.origin)?, matrix).ok()?,
            moments: Moments { dimension, degree: 2 * degree, sums: self.moments },
            sample: self.sample.iter().map(site).collect::<Option<_>>()?,
        })
    }
}
