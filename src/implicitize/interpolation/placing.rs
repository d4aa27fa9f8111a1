//! The frame of an exact equation, and its doubles there.
//!
//! The usual frame is `ξ = s·(x − o)`, for a power of two s and an origin with `o = m / (g·s)` for
//! whole m and the power of two g. With `η = g·ξ`, x is `(η + m) / (g·s)`. So the change of frame
//! takes only shifts of bits and Taylor's shift by small integers.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::times_power_of_two;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::implicit::{Form, Implicit, Report};
use crate::linalg::{Matrix, symmetric_eigen};
use crate::poly::rational::{AffineMap, RationalPolynomial};
use crate::poly::{Exponent, IntegerPolynomial, Polynomial, monomial};

/// The g above is two to this power.
const GRID_BITS: usize = 5;
/// An equation is sparse if it has fewer than one in this many of its degree's monomials, at a
/// degree where moving the origin would fill in more than a few hundred.
const SPARSE_SHARE: usize = 16;
const LEAST_SPARSE_DEGREE: usize = 13;
/// No axis of a fitted frame is shorter than this share of the longest: the distance from the
/// patch up to which its sides are checked.
const THINNEST: f64 = 1.0 / 1024.0;
/// A fitted axis is rounded to this many parts, which tilts it by far less than that share.
const AXIS_GRID: f64 = 65536.0;

/// A frame round the extent whose origin has few bits. A shape that is symmetric about a round
/// point then stays so, and an exact equation gains few digits on its way into the frame.
pub(super) fn frame_around(dimension: usize, extent: &Bounds) -> Result<Frame> {
    let frame = Frame::around(dimension, extent)?;
    let grid = frame.matrix()[0][0] * f64::from(1 << GRID_BITS);
    let origin = frame.origin().map(|entry| (entry * grid).round() / grid + 0.0);
    Frame::new(dimension, origin, *frame.matrix()).or(Ok(frame))
}

/// A frame that holds the extent and keeps the caller's origin, so that no monomial is added.
pub(super) fn frame_at_origin(dimension: usize, extent: &Bounds) -> Result<Frame> {
    let reach = extent.reach();
    Frame::around(dimension, &Bounds { lower: vector::scale(reach, -1.0), upper: reach })
}

pub(super) fn is_sparse(dimension: usize, equation: &IntegerPolynomial) -> bool {
    let degree = equation.degree();
    degree >= LEAST_SPARSE_DEGREE
        && SPARSE_SHARE * equation.terms().len() < monomial::count(dimension, degree)
}

/// The frame for exact equations of a shape with this extent.
pub(super) fn frame_for(
    dimension: usize,
    equations: &[IntegerPolynomial],
    extent: Option<Bounds>,
) -> Result<Frame> {
    let frame = extent.and_then(|extent| {
        let is_near_origin = extent.distance_to([0.0; 3]) <= extent.diagonal();
        let keeps_origin =
            is_near_origin && equations.iter().any(|equation| is_sparse(dimension, equation));
        if keeps_origin {
            frame_at_origin(dimension, &extent)
        } else {
            frame_around(dimension, &extent)
        }
        .ok()
    });
    frame.map_or_else(|| Frame::identity(dimension), Ok)
}

/// A frame along the principal axes of the points, in which they fill the unit cube. The equation of
/// a nearly flat patch is nearly a power of its plane, and in other frames its terms cancel.
pub(super) fn frame_fitted_to(dimension: usize, points: &[Point]) -> Result<Frame> {
    let mean = vector::scale(
        points.iter().copied().fold([0.0; 3], vector::add),
        1.0 / points.len() as f64,
    );
    let offsets: Vec<Point> = points.iter().map(|&point| vector::sub(point, mean)).collect();
    let radius = offsets.iter().map(|&offset| vector::norm(offset)).fold(0.0, f64::max);
    let moment = |i: usize, j: usize| {
        offsets.iter().map(|offset| (offset[i] / radius) * (offset[j] / radius)).sum()
    };
    let axes = symmetric_eigen(Matrix::from_fn(dimension, dimension, moment))?.1;

    let mut matrix = vector::IDENTITY;
    for (k, row) in matrix.iter_mut().enumerate().take(dimension) {
        let axis: Point = std::array::from_fn(|i| {
            axes.get((i, k)).map_or(0.0, |entry| (entry * AXIS_GRID).round() / AXIS_GRID)
        });
        let half = offsets
            .iter()
            .map(|&offset| vector::dot(axis, offset).abs())
            .fold(THINNEST * radius, f64::max);
        *row = vector::scale(axis, (-half.log2().ceil()).exp2());
    }
    let grid = AXIS_GRID / radius.log2().ceil().exp2();
    Frame::new(dimension, mean.map(|entry| (entry * grid).round() / grid), matrix)
}

/// The model of exact equations in the caller's coordinates, with their doubles in `frame`.
pub(super) fn model_of(
    frame: Frame,
    exact: Vec<IntegerPolynomial>,
    report: Report,
    control: &Control,
) -> Result<Implicit> {
    let mut system = exact
        .iter()
        .map(|equation| rounded_in(&frame, equation, control))
        .collect::<Result<Vec<_>>>()?;
    let form =
        if system.len() == 1 { Form::Polynomial(system.remove(0)) } else { Form::System(system) };
    Ok(Implicit { exact, ..Implicit::from_form(frame, form, report) })
}

/// The positive multiple of an equation in local coordinates whose largest coefficient is between
/// one half and one, rounded.
pub(super) fn rounded_in(
    frame: &Frame,
    equation: &IntegerPolynomial,
    control: &Control,
) -> Result<Polynomial> {
    let dimension = frame.dimension();
    let degree = equation.degree();
    monomial::check_degree(dimension, degree)?;
    let Some((bits, m)) = as_usual(frame) else {
        let local = RationalPolynomial::from(equation.clone())
            .compose(&AffineMap::to_local(frame).inverse()?, control)?;
        return local.normalized().rounded(dimension, control);
    };

    // Each term as an integer in η, and the power of two that it is still to be multiplied by.
    let total = |exponent: Exponent| monomial::degree(exponent) as i64;
    let terms: Vec<(Exponent, IBig, i64)> = if m == [0; 3] {
        equation
            .terms()
            .iter()
            .map(|(exponent, value)| (*exponent, value.clone(), -bits * total(*exponent)))
            .collect()
    } else {
        let shifted = taylor_shifted(dimension, equation, bits, m, control)?;
        let nonzero = monomial::exponents(dimension, degree)
            .into_iter()
            .zip(shifted)
            .filter(|term| !term.1.is_zero());
        nonzero.map(|(exponent, value)| (exponent, value, 0)).collect()
    };
    let size = |(exponent, value, twos): &(Exponent, IBig, i64)| {
        value.unsigned_abs().bit_len() as i64 + twos + GRID_BITS as i64 * total(*exponent)
    };
    let largest = terms.iter().map(size).max().unwrap_or(0);
    let mut coefficients = vec![0.0; monomial::count(dimension, degree)];
    for term in &terms {
        coefficients[monomial::index(dimension, term.0)] =
            times_power_of_two(significand(&term.1), size(term) - largest);
    }
    Polynomial::new(dimension, degree, coefficients)
}

/// The exponent of `g·s`, and m, if the frame has that form.
fn as_usual(frame: &Frame) -> Option<(i64, [i64; 3])> {
    let s = frame.matrix()[0][0];
    let is_uniform =
        (0..frame.dimension()).all(|k| frame.matrix()[k] == vector::scale(vector::IDENTITY[k], s));
    let m = frame.origin().map(|entry| entry * s * f64::from(1 << GRID_BITS));
    let is_whole = (0..3).all(|k| {
        m[k] == m[k] as i64 as f64
            && m[k].abs() < i64::MAX as f64
            && (m[k] == 0.0) == (frame.origin()[k] == 0.0)
    });
    let twos = s.log2().round();
    (is_uniform && is_whole && twos.exp2() == s)
        .then(|| (twos as i64 + GRID_BITS as i64, m.map(|entry| entry as i64)))
}

/// A power of two times the equation at `(η + m) / 2^bits`, in graded order.
fn taylor_shifted(
    dimension: usize,
    equation: &IntegerPolynomial,
    bits: i64,
    m: [i64; 3],
    control: &Control,
) -> Result<Vec<IBig>> {
    let degree = equation.degree();
    let count = monomial::count(dimension, degree);
    let longest = equation.terms().iter().map(|term| term.1.bit_len()).max().unwrap_or(0);
    let growth = degree * (bits.unsigned_abs() as usize + i64::BITS as usize);
    memory::require(2 * count * ((longest + growth) / 8 + size_of::<IBig>()))?;
    let mut dense = vec![IBig::ZERO; count];
    for (exponent, value) in equation.terms() {
        let times = if bits < 0 {
            monomial::degree(*exponent)
        } else {
            degree - monomial::degree(*exponent)
        };
        dense[monomial::index(dimension, *exponent)] =
            value << (times * bits.unsigned_abs() as usize);
    }

    // Horner's rule along each line of monomials that differ only in one variable.
    let exponents = monomial::exponents(dimension, degree);
    for axis in (0..dimension).filter(|&axis| m[axis] != 0) {
        let by = IBig::from(m[axis]);
        for start in exponents.iter().filter(|exponent| exponent[axis] == 0) {
            let place = |power: usize| {
                monomial::index(
                    dimension,
                    std::array::from_fn(|k| if k == axis { power } else { start[k] }),
                )
            };
            let last = degree - monomial::degree(*start);
            for done in 0..last {
                for power in (done..last).rev() {
                    let gain = &dense[place(power + 1)] * &by;
                    dense[place(power)] += gain;
                }
            }
            if degree >= LEAST_SPARSE_DEGREE {
                control.check()?;
            }
        }
    }
    Ok(dense)
}

/// The nearest double to the value over two to its number of bits.
fn significand(value: &IBig) -> f64 {
    let size = value.unsigned_abs();
    let dropped = size.bit_len().saturating_sub(u64::BITS as usize);
    // A lost bit that is not zero breaks a tie.
    let sticky = u64::from(size.trailing_zeros().is_some_and(|zeros| zeros < dropped));
    let leading = u64::try_from(&size >> dropped).expect("it has 64 bits") | sticky;
    let magnitude = leading as f64 / (1u128 << (size.bit_len() - dropped)) as f64;
    if *value < IBig::ZERO { -magnitude } else { magnitude }
}
