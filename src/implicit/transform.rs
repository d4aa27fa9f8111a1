//! Moving a model by an affine map.

use std::array::from_fn;

use super::model::Implicit;
use super::report::Report;
use crate::control::Control;
use crate::error::Result;
use crate::exact::number::decimal_value;
use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Frame, Point};
use crate::poly::rational::{AffineMap, RationalPolynomial};

/// A map whose rows are orthogonal and equally long to this relative error scales all distances
/// alike.
const SIMILARITY: f64 = 1e-12;

impl Implicit {
    /// The image of the shape under `point ↦ matrix · point + shift`, for any matrix that can be
    /// inverted. In the plane the third row, column and component are ignored.
    ///
    /// Only the frame changes, so a certificate stays valid. An exact equation is mapped exactly,
    /// with each number of the map read as its shortest decimal spelling.
    pub fn transformed(
        &self,
        matrix: [[f64; 3]; 3],
        shift: Point,
        control: &Control,
    ) -> Result<Self> {
        let dimension = self.dimension();
        let map =
            Frame::new(dimension, shift, matrix).map_err(|error| error.about("the transform"))?;
        // In the plane these have lost their third entries.
        let matrix = map.matrix();
        let shift = map.origin();
        let image = |point| vector::add(vector::apply(matrix, point), shift);
        let frame_matrix = vector::multiply(self.frame.matrix(), map.inverse());
        let frame = Frame::new(dimension, image(self.frame.origin()), frame_matrix)?;
        let report = moved_report(&self.report, matrix, dimension);
        let mut moved = if self.exact.is_empty() {
            Self {
                certificate: self.certificate.clone(),
                ..Self::from_form(frame, self.form.clone(), report)
            }
        } else {
            let rows = from_fn(|k| {
                [matrix[k][0], matrix[k][1], matrix[k][2], shift[k]].map(decimal_value)
            });
            let back = AffineMap(rows).inverse()?;
            let exact = self.exact.iter().map(|equation| {
                Ok(RationalPolynomial::from(equation.clone())
                    .compose(&back, control)?
                    .numerator
                    .primitive())
            });
            Self::from_exact(frame, exact.collect::<Result<_>>()?, report, control)?
        };
        moved.extent = self.extent.map(|extent| extent.image(image));
        let finite = moved.extent.is_none_or(|extent| extent.diagonal().is_finite());
        ensure!(finite, NotFinite, "the transform takes the shape past the largest double");
        Ok(moved)
    }
}

/// Distances and shares survive only a map that scales them all alike, and a support none.
fn moved_report(report: &Report, matrix: &Matrix3, dimension: usize) -> Report {
    let scale = vector::norm(matrix[0]);
    let rows = matrix.map(|row| row.map(|entry| entry / scale));
    let similar = (0..dimension).all(|a| {
        (0..=a).all(|b| (vector::dot(rows[a], rows[b]) - f64::from(a == b)).abs() <= SIMILARITY)
    });
    let scaled =
        |distance: Option<f64>| distance.map(|d| d * scale).filter(|d| similar && d.is_finite());
    Report {
        rms_distance: scaled(report.rms_distance),
        max_distance: scaled(report.max_distance),
        rms_reverse_distance: scaled(report.rms_reverse_distance),
        max_reverse_distance: scaled(report.max_reverse_distance),
        unsupported_share: report.unsupported_share.filter(|_| similar),
        centre_sd: Vec::new(),
        semi_axes_sd: report.semi_axes_sd.iter().filter_map(|&sd| scaled(Some(sd))).collect(),
        support: Vec::new(),
        ..report.clone()
    }
}
