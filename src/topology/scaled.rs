//! The polynomial under survey, scaled to the unit box, with the uncertainty of its coefficients.

use std::array::from_fn;

use crate::error::Result;
use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Bounds, Point};
use crate::poly::Polynomial;
use crate::poly::bernstein::Bernstein;

/// Past these degrees one cell takes so long that a call could not be cancelled promptly.
const MAX_PLANE_DEGREE: usize = 96;
const MAX_SPACE_DEGREE: usize = 24;
/// The fixed cost of a cell, in coefficients visited.
const WORK_PER_CELL: usize = 200;
/// A form is expanded afresh when its error passes this fraction of its values.
pub(super) const STALE: f64 = 1e-3;
/// Values within this many error bounds of zero are noise.
pub(super) const NOISE: f64 = 2.0;
/// Covers coefficients that underflow when they are scaled.
const UNDERFLOW: f64 = 1e-280;

/// How far the value and gradient can move when the coefficients move within their uncertainty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slack {
    pub(super) value: f64,
    pub(super) gradient: Point,
}

/// A polynomial and a box, in coordinates scaled by powers of two so that nothing overflows.
pub(crate) struct ScaledPolynomial {
    pub(super) polynomial: Polynomial,
    pub(super) bounds: Bounds,
    /// Each coefficient is uncertain by `uncertainty` times the same coefficient of `sizes`.
    sizes: Polynomial,
    uncertainty: f64,
    /// A bound on `sizes` in and near the box.
    largest: f64,
    /// The binary logarithm of the unit along each axis.
    units: [i32; 3],
}

impl ScaledPolynomial {
    /// Each coefficient may be the rounding of the true one.
    pub(crate) fn new(polynomial: &Polynomial, bounds: &Bounds) -> Result<Self> {
        check_degree(polynomial)?;
        Self::scaled(polynomial, &polynomial.map(f64::abs)?, f64::EPSILON, bounds)
    }

    /// The polynomial `u ↦ f(matrix · u + shift)`, with the rounding of that substitution.
    pub(crate) fn substituted(
        polynomial: &Polynomial,
        matrix: &Matrix3,
        shift: Point,
        bounds: &Bounds,
    ) -> Result<Self> {
        check_degree(polynomial)?;
        let positive = matrix.map(|row| row.map(f64::abs));
        let sizes = polynomial.map(f64::abs)?.substitute(&positive, shift.map(f64::abs))?;
        // A Horner step multiplies by a linear form and adds: a product and four sums.
        let uncertainty = 3.0 * (polynomial.degree() + 1) as f64 * f64::EPSILON;
        Self::scaled(&polynomial.substitute(matrix, shift)?, &sizes, uncertainty, bounds)
    }

    fn scaled(
        polynomial: &Polynomial,
        sizes: &Polynomial,
        uncertainty: f64,
        bounds: &Bounds,
    ) -> Result<Self> {
        let units = bounds.reach().map(binary_exponent);
        let lift = |powers: [usize; 3]| (0..3).map(|k| powers[k] as i32 * units[k]).sum::<i32>();
        let nonzero = sizes.terms().filter(|term| term.1 > 0.0);
        let top = nonzero.map(|(powers, size)| binary_exponent(size) + lift(powers)).max();
        let scale = |source: &Polynomial| {
            let terms =
                source.terms().map(|(powers, c)| shifted(c, lift(powers) - top.unwrap_or(0)));
            Polynomial::new(source.dimension(), source.degree(), terms.collect())
        };
        let sizes = scale(sizes)?;
        Ok(Self {
            polynomial: scale(polynomial)?,
            bounds: bounds.image(|point| from_fn(|k| shifted(point[k], -units[k]))),
            largest: sizes.value([1.01; 3]),
            sizes,
            uncertainty,
            units,
        })
    }

    pub(super) fn to_caller(&self, point: Point) -> Point {
        from_fn(|axis| shifted(point[axis], self.units[axis]))
    }

    pub(super) fn dimension(&self) -> usize {
        self.polynomial.dimension()
    }

    pub(super) fn work_per_cell(&self) -> usize {
        let count = self.polynomial.degree() + 1;
        count.pow(self.dimension() as u32) * count.div_ceil(16) + WORK_PER_CELL
    }

    /// The axes along which a box, face or edge is not flat.
    pub(super) fn free_axes(&self, bounds: &Bounds) -> impl Iterator<Item = usize> + Clone + use<> {
        let bounds = *bounds;
        (0..self.dimension()).filter(move |&axis| bounds.width(axis) > 0.0)
    }

    /// The sides of `outer`, numbered from 0 to 5, within which `inner` lies.
    pub(super) fn sides(
        &self,
        outer: &Bounds,
        inner: &Bounds,
    ) -> impl Iterator<Item = usize> + use<> {
        let [outer, inner] = [*outer, *inner];
        (0..2 * self.dimension()).filter(move |side| {
            let coordinate = [outer.lower, outer.upper][side % 2][side / 2];
            inner.lower[side / 2] == coordinate && inner.upper[side / 2] == coordinate
        })
    }

    pub(super) fn slack(&self, bounds: &Bounds) -> Slack {
        let (value, gradient) = self.sizes.value_and_gradient(bounds.reach());
        Slack {
            value: value * self.uncertainty + UNDERFLOW,
            gradient: vector::scale(gradient, self.uncertainty),
        }
    }

    /// The Bernstein form on a box, in twice the precision if doubles are not enough.
    pub(super) fn expand(&self, bounds: &Bounds) -> Bernstein {
        let form = Bernstein::new(&self.polynomial, bounds);
        let lasting = form.error() <= 0.1 * STALE * form.range().magnitude();
        if lasting { form } else { Bernstein::precise(&self.polynomial, bounds) }
    }

    pub(super) fn refresh(&self, form: &mut Bernstein) {
        if form.error() > STALE * form.range().magnitude() {
            *form = self.expand(form.bounds());
        }
    }

    /// Whether the coefficients' uncertainty hides the sign on all of a box, face, edge or corner.
    pub(super) fn is_noise(&self, bounds: &Bounds) -> bool {
        let form = Bernstein::precise(&self.polynomial, bounds);
        form.range().magnitude() <= NOISE * (self.slack(bounds).value + 2.0 * form.error())
    }

    /// The proven sign of the stored polynomial at a point of the box, or 0.
    pub(super) fn sign(&self, point: Point) -> i8 {
        let value = self.polynomial.value(point);
        let rounding = (self.polynomial.degree() + 4) as f64 * f64::EPSILON;
        let clears = |size: f64| value.abs() > rounding * size + UNDERFLOW;
        if clears(self.largest) || clears(self.sizes.value(point.map(f64::abs))) {
            return value.signum() as i8;
        }
        Bernstein::precise(&self.polynomial, &Bounds::at(point)).range().sign()
    }
}

pub(crate) fn check_degree(polynomial: &Polynomial) -> Result<()> {
    let dimension = polynomial.dimension();
    let degree = polynomial.degree();
    let limit = if dimension == 2 { MAX_PLANE_DEGREE } else { MAX_SPACE_DEGREE };
    ensure!(
        degree <= limit,
        LimitExceeded,
        "the model has degree {degree}, past topology's limit of {limit} in {dimension} variables"
    );
    Ok(())
}

fn binary_exponent(size: f64) -> i32 {
    if size > 0.0 { size.log2().ceil() as i32 } else { 0 }
}

/// `value · 2^shift`, also where the power itself is not a double.
fn shifted(value: f64, shift: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((1023 + exponent) as u64) << 52);
    let shift = shift.clamp(-3000, 3000);
    value * power(shift / 3) * power(shift / 3) * power(shift - 2 * (shift / 3))
}
