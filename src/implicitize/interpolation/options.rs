//! What the caller can choose.

use super::reduced::MAX_SUPPORT;
use crate::error::Result;
use crate::poly::{Exponent, monomial};

/// How an implicit equation is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImplicitizeMode {
    /// Exact where that is possible and no tolerance is given; otherwise numeric. A net that lies
    /// within its rounding on a shape of lower degree gets that one.
    #[default]
    Auto,
    /// Coprime integers of the least degree, proven.
    Exact,
    /// Doubles, of the least degree that meets the tolerance on samples.
    Numeric,
}

/// Options of [`Implicit::from_parametric`](crate::Implicit::from_parametric) and its kin.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImplicitizeOptions {
    /// Exact or numeric.
    pub mode: ImplicitizeMode,
    /// The highest degree allowed. If it is too low, the exact mode fails, and the numeric mode
    /// returns an approximation of this degree with its error.
    pub degree: Option<usize>,
    /// The monomials allowed, in the caller's coordinates, in place of a degree or a prediction.
    /// Not for space curves.
    pub support: Option<Vec<Exponent>>,
    /// The largest distance from a sample that the numeric mode accepts, as a fraction of the
    /// diagonal of the samples' box. The default is 1e-9, or the coordinates' rounding if larger.
    pub tolerance: Option<f64>,
    /// A cloud in space lies on a curve, not a surface. Other input says so by its parameters.
    pub space_curve: bool,
}

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    ensure!(tolerance.is_finite(), NotFinite, "tolerance is {tolerance}; use a finite number");
    ensure!(
        tolerance > 0.0 && tolerance < 1.0,
        InvalidArgument,
        "tolerance is {tolerance:e}; use a fraction of the shape's size, between 0 and 1"
    );
    Ok(())
}

pub(crate) fn check_support_size(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_SUPPORT,
        LimitExceeded,
        "the support has {count} monomials, past the limit of {MAX_SUPPORT}; give fewer"
    );
    Ok(())
}

impl ImplicitizeOptions {
    /// Checks the options against a shape with this many coordinates and parameters.
    pub(super) fn check(&self, dimension: usize, parameters: usize) -> Result<()> {
        self.tolerance.map_or(Ok(()), check_tolerance)?;
        if let Some(degree) = self.degree {
            ensure!(degree > 0, InvalidArgument, "degree 0 holds no equation; use 1 or more");
            monomial::check_degree(dimension, degree)?;
        }
        let Some(support) = &self.support else { return Ok(()) };
        check_support_size(support.len())?;
        ensure!(self.degree.is_none(), InvalidArgument, "give a support or a degree, not both");
        ensure!(
            parameters + 1 == dimension,
            InvalidArgument,
            "a space curve has several equations, so it takes no support; give a degree or nothing"
        );
        ensure!(
            support.iter().any(|&exponent| exponent != [0; 3]),
            InvalidArgument,
            "the support holds no equation, since it has no variable; add monomials"
        );
        for &exponent in support {
            monomial::check_degree(dimension, monomial::degree(exponent))
                .map_err(|error| error.about("support"))?;
            ensure!(
                dimension == 3 || exponent[2] == 0,
                InvalidArgument,
                "the support has a power of z, but the shape is a plane curve; remove it"
            );
        }
        Ok(())
    }

    /// The caller's checked support, in graded order and without repeats.
    pub(super) fn graded_support(&self, dimension: usize) -> Option<Vec<Exponent>> {
        let mut support = self.support.clone()?;
        support.sort_by_key(|&exponent| monomial::index(dimension, exponent));
        support.dedup();
        Some(support)
    }
}
