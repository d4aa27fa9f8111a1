//! A NURBS curve or surface as its arrays, which is how a face keeps and saves it.

use serde::{Deserialize, Serialize};

use super::span::Span;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Points};
use crate::parametric::rational::{Parametric, Piece};
use crate::poly::bernstein::cartesian;

/// The degree of a face or a trimming curve in each parameter. OpenCASCADE has the same limit.
const MAX_DEGREE: usize = 25;
/// The least weight of a span, relative to its greatest.
const LEAST_WEIGHT: f64 = 1e-9;

/// A surface in space, or a curve in the plane.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NurbsArrays {
    /// One degree and one knot vector per parameter.
    pub degrees: Vec<usize>,
    pub knots: Vec<Vec<f64>>,
    /// Interleaved coordinates, along v first.
    pub points: Vec<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<f64>>,
}

impl NurbsArrays {
    /// The arrays of one patch, if it is a NURBS or a Bézier curve or tensor patch.
    pub(super) fn of_patch(shape: &Parametric, patch: usize) -> Result<Option<Self>> {
        let Some(spline) = shape.spline_arrays(patch)? else { return Ok(None) };
        let mut points = memory::with_capacity(spline.points.len() * shape.dimension())?;
        points.extend(spline.points.iter().flat_map(|point| &point[..shape.dimension()]));
        let weights = spline.weights.iter().any(|&weight| weight != 1.0).then_some(spline.weights);
        Ok(Some(Self { degrees: spline.degrees, knots: spline.knots, points, weights }))
    }

    /// The Bézier curve of one piece of a plane curve.
    pub(super) fn of_piece(piece: &Piece) -> Self {
        let net = &piece.patch.net;
        let degree = piece.patch.degree[0];
        let points = net.iter().map(|&entry| cartesian(entry)).flat_map(|[u, v, _]| [u, v]);
        Self {
            degrees: vec![degree],
            knots: vec![[vec![0.0; degree + 1], vec![1.0; degree + 1]].concat()],
            points: points.collect(),
            weights: Some(net.iter().map(|entry| entry[3] * net[0][3].signum()).collect()),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        // Weights and knots are fewer than coordinates.
        3 * size_of_val(&self.points[..]) + 4 * size_of::<Self>()
    }

    /// As a shape with this many parameters.
    pub(super) fn shape(&self, parameters: usize) -> Result<Parametric> {
        ensure!(
            self.degrees.len() == parameters,
            InvalidArgument,
            "there are {} degrees; give {parameters}",
            self.degrees.len()
        );
        for &degree in &self.degrees {
            ensure!(degree > 0, Degenerate, "a degree is 0; use at least 1");
            ensure!(
                degree <= MAX_DEGREE,
                LimitExceeded,
                "degree {degree} is past the limit of {MAX_DEGREE}"
            );
        }
        let knots: Vec<&[f64]> = self.knots.iter().map(Vec::as_slice).collect();
        let points = Points::named(&self.points, parameters + 1, "control points")?;
        Parametric::from_nurbs(points, self.weights.as_deref(), &self.degrees, &knots)
    }

    /// The Bézier pieces of that shape, along v first.
    pub(super) fn spans(&self, parameters: usize, control: &Control) -> Result<Vec<Span>> {
        let pieces = self.shape(parameters)?.pieces(control)?;
        let mut spans = memory::with_capacity(pieces.len())?;
        for Piece { patch, chart } in pieces {
            let mut net = patch.tensor_net();
            let weights = net.range(|entry| entry[3]);
            ensure!(
                weights.lower > LEAST_WEIGHT * weights.upper && weights.upper.is_normal(),
                InvalidArgument,
                "a weight is zero or negative, or nearly; use positive ones, and split wide arcs"
            );
            net.values.as_flattened_mut().iter_mut().for_each(|value| *value /= weights.upper);
            spans.push(Span { net, domain: Bounds::UNIT.mapped(|end| chart.to_caller(end)) });
        }
        Ok(spans)
    }
}
