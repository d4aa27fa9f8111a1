//! The invariants of a model, and its comparison with another.

use super::pose::{self, Alignment};
use super::specimen::Specimen;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::Implicit;

/// How one shape relates to another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The Euclidean distance between their [invariants](Implicit::invariants): a length that is
    /// zero for two copies of a shape.
    pub distance: f64,
    /// The rows of the rotation in `rotation · point + translation`, the rigid motion that best
    /// carries the first shape onto the second.
    pub rotation: [[f64; 3]; 3],
    /// The translation of that motion.
    pub translation: Point,
    /// The RMS distance from points spread over the moved first shape to the second.
    pub residual: f64,
    /// Whether another rotation does as well, as it does for a symmetric shape.
    pub symmetric: bool,
}

impl Implicit {
    /// Lengths that describe a shape and do not change when it is moved or turned. Their number
    /// depends only on the dimension. The first is its size: the RMS radius, if it is closed.
    ///
    /// Those of a closed shape come from its geometry. Those of an unbounded curve or surface come
    /// from its coefficients, which suits exact models but not fits to noisy data.
    pub fn invariants(&self, control: &Control) -> Result<Vec<f64>> {
        let control = &control.nested();
        Specimen::new(self, control)?.invariants(control)
    }

    /// The distance between two shapes of one kind, and the pose that aligns them.
    pub fn compare(&self, other: &Self, control: &Control) -> Result<Comparison> {
        let control = &control.nested();
        let first = self.prepared()?.zeros.locus().name();
        let second = other.prepared()?.zeros.locus().name();
        ensure!(
            first == second,
            InvalidArgument,
            "model is a {first} but other is a {second}; compare shapes of one kind"
        );
        let from = Specimen::new(self, control).map_err(|error| error.about("model"))?;
        let to = Specimen::new(other, control).map_err(|error| error.about("other"))?;
        let gaps = from.invariants(control)?.into_iter().zip(to.invariants(control)?);
        let distance = gaps.fold(0.0, |sum: f64, (a, b)| sum.hypot(a - b));
        let Alignment { rotation, translation, residual, symmetric } =
            pose::align(&from, &to, control)?;
        let finite = translation.iter().chain([&distance, &residual]).all(|it| it.is_finite());
        ensure!(finite, NotFinite, "the comparison overflows; use a larger unit");
        Ok(Comparison { distance, rotation, translation, residual, symmetric })
    }
}
