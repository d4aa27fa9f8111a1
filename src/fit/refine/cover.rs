//! Points that cover a fit's zero set, each with the length or area that it stands for.
//!
//! They are where the zero set crosses three families of lines along the axes, h apart. A unit of
//! area with the normal n meets `‖n‖₁/h²` of them (the Cauchy–Crofton formula), which gives the
//! weights. Each family also gives the volume, as h² times the length of line inside. An ellipsoid,
//! which may be far longer than any lattice, is covered by the image of a sphere instead.

use crate::error::{Result, attempted};
use crate::geometry::{Frame, Point, spread_direction, vector};
use crate::implicit::Implicit;
use crate::implicit::certificate::{Ellipsoid, Shape};
use crate::linalg::Op::Transposed;
use crate::linalg::{Matrix, product};
use crate::poly::Polynomial;

/// Values along a line, for each h. A fin thinner than their spacing is seen only in part.
const STEPS_PER_LINE: usize = 3;
/// The local half-width of the first lattice round a focus, which is at most 0.87 from a point of
/// the data; and its growth while the zero set runs out of it.
const FIRST_WIDTH: f64 = 1.25;
const GROWTH: f64 = 1.6;
const MAX_GROWTHS: usize = 12;

/// How closely to cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fineness {
    /// For a step: about eight points for each coefficient.
    Rough,
    /// For the report.
    Fine,
}

impl Fineness {
    /// The lines along each side of the lattice: a few to each wave of the polynomial.
    fn lines(self, dimension: usize, degree: usize) -> usize {
        let rough = if dimension == 2 { 4 * degree + 16 } else { degree + 16 };
        if self == Self::Rough { rough } else { 2 * rough }
    }

    /// Newton steps to a crossing. Each squares an error that starts near a hundredth.
    fn corrections(self) -> usize {
        if self == Self::Rough { 2 } else { 5 }
    }
}

/// A point of the zero set, in the polynomial's coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub point: Point,
    /// The metric unit normal, and the length of the metric gradient.
    pub normal: Point,
    pub slope: f64,
    /// Its share of the metric length or area.
    pub share: f64,
}

pub(crate) struct Cover {
    pub spots: Vec<Spot>,
    /// The local area or volume inside.
    pub volume: f64,
}

/// A change of sign between two values on a line.
struct SignChange {
    point: Point,
    axis: usize,
    /// The coordinates along the line at which the polynomial is negative, and is not.
    inside: f64,
    outside: f64,
}

impl Cover {
    /// `lengths` holds the metric length of a unit step along each axis. Of a separated fit, only
    /// what lies in the enclosure is covered.
    pub(crate) fn new(
        polynomial: &Polynomial,
        shape: Shape,
        lengths: Point,
        fineness: Fineness,
    ) -> Result<Self> {
        let dimension = polynomial.dimension();
        let lines = fineness.lines(dimension, polynomial.degree());
        let frame = Frame::identity(dimension)?;
        if let Some(ellipsoid) = ellipsoid_of(polynomial)?.filter(|_| shape != Shape::Separated) {
            return Ok(Self::of_ellipsoid(polynomial, &frame, ellipsoid, lengths, lines));
        }

        // Crossings, in a lattice that holds the zero set.
        let mut width = if shape.has_focus() { FIRST_WIDTH } else { 1.0 };
        let (mut crossings, mut is_cut_off) = scan(polynomial, width, lines)?;
        for _ in 0..MAX_GROWTHS {
            if !(is_cut_off && shape.has_focus()) {
                break;
            }
            width *= GROWTH;
            (crossings, is_cut_off) = scan(polynomial, width, lines)?;
        }
        if shape.has_ellipsoid() {
            crossings.retain(|it| vector::dot(it.point, it.point) < 1.0);
        }

        // Bring them onto the zero set.
        let mut tangents = Vec::new();
        for _ in 0..fineness.corrections() {
            tangents = polynomial.tangents(&frame, crossings.iter().map(|it| it.point));
            for (crossing, &(value, gradient)) in crossings.iter_mut().zip(&tangents) {
                crossing.correct(value, gradient);
            }
        }

        // Weigh them.
        let section = (2.0 * width / lines as f64).powi(dimension as i32 - 1);
        let mut volume = 0.0;
        let mut spots = Vec::with_capacity(crossings.len());
        for (crossing, (_, gradient)) in crossings.iter().zip(tangents) {
            let exit = (crossing.outside - crossing.inside).signum();
            volume += section * exit * crossing.point[crossing.axis] / dimension as f64;
            let lines_met: f64 = gradient.iter().map(|part| part.abs()).sum();
            spots.extend(Spot::new(crossing.point, gradient, lengths, 1.0 / lines_met));
        }
        Ok(Self::normalized(spots, volume))
    }

    fn of_ellipsoid(
        polynomial: &Polynomial,
        frame: &Frame,
        ellipsoid: Ellipsoid,
        lengths: Point,
        lines: usize,
    ) -> Self {
        let Ellipsoid { dimension, centre, semi_axes, directions } = ellipsoid;
        let count = if dimension == 2 { 4 * lines } else { 2 * lines * lines };
        let place = |index: usize| {
            let direction = spread_direction(dimension, index, count);
            let add = |sum, k: usize| vector::step(sum, semi_axes[k] * direction[k], directions[k]);
            (0..dimension).fold(centre, add)
        };
        // The map from the sphere stretches an area in proportion to the gradient of the quadric.
        let tangents = polynomial.tangents(frame, (0..count).map(place));
        let spot = |(index, (_, gradient))| Spot::new(place(index), gradient, lengths, 1.0);
        let spots = tangents.into_iter().enumerate().filter_map(spot).collect();
        let unit_ball = std::f64::consts::PI * if dimension == 2 { 1.0 } else { 4.0 / 3.0 };
        Self::normalized(spots, unit_ball * semi_axes[..dimension].iter().product::<f64>())
    }

    fn normalized(mut spots: Vec<Spot>, volume: f64) -> Self {
        let total: f64 = spots.iter().map(|spot| spot.share).sum();
        spots.iter_mut().for_each(|spot| spot.share /= total);
        Self { spots, volume }
    }
}

impl Spot {
    /// From the local gradient, and the local area over its length. `None` at a singular point.
    pub(crate) fn new(point: Point, gradient: Point, lengths: Point, weight: f64) -> Option<Self> {
        let metric: Point = std::array::from_fn(|k| gradient[k] / lengths[k]);
        let slope = vector::dot(metric, metric).sqrt();
        let normal = vector::scale(metric, 1.0 / slope);
        slope.is_normal().then_some(Self { point, normal, slope, share: weight * slope })
    }
}

impl SignChange {
    /// Newton's step along the line, or a bisection if that would leave the bracket.
    fn correct(&mut self, value: f64, gradient: Point) {
        let here = self.point[self.axis];
        let newton = here - value / gradient[self.axis];
        let far_end = if value < 0.0 { self.outside } else { self.inside };
        let is_bracketed = (newton - here) * (far_end - newton) >= 0.0;
        self.point[self.axis] = if is_bracketed { newton } else { 0.5 * (here + far_end) };
    }
}

/// The ellipse or ellipsoid that is a polynomial's zero set, if it is one.
pub(crate) fn ellipsoid_of(polynomial: &Polynomial) -> Result<Option<Ellipsoid>> {
    if polynomial.degree() != 2 {
        return Ok(None);
    }
    let frame = Frame::identity(polynomial.dimension())?;
    attempted(Implicit::new(frame, polynomial.clone()).and_then(|model| model.ellipsoid()))
}

/// The crossings of all lines in the cube of this half-width, and whether any line ends inside.
fn scan(polynomial: &Polynomial, width: f64, lines: usize) -> Result<(Vec<SignChange>, bool)> {
    let dimension = polynomial.dimension();
    let steps = STEPS_PER_LINE * lines;
    let tick = |at: f64, count: usize| width * (2.0 * at / count as f64 - 1.0);
    let along: Vec<f64> = (0..=steps).map(|at| tick(at as f64, steps)).collect();
    let across: Vec<f64> = (0..lines).map(|at| tick(at as f64 + 0.5, lines)).collect();
    let mut crossings = Vec::new();
    let mut is_cut_off = false;
    for axis in 0..dimension {
        let values = values_on_lines(polynomial, axis, &along, &across)?;
        for (index, line) in values.as_slice().chunks_exact(along.len()).enumerate() {
            is_cut_off |= line[0] < 0.0 || line[steps] < 0.0;
            for (at, pair) in line.windows(2).enumerate() {
                if (pair[0] < 0.0) == (pair[1] < 0.0) {
                    continue;
                }
                let mut point = [0.0; 3];
                point[(axis + 1) % dimension] = across[index % lines];
                if dimension == 3 {
                    point[(axis + 2) % 3] = across[index / lines];
                }
                point[axis] = along[at] + (along[1] - along[0]) * pair[0] / (pair[0] - pair[1]);
                let leaves = usize::from(pair[0] < 0.0);
                let inside = along[at + 1 - leaves];
                crossings.push(SignChange { point, axis, inside, outside: along[at + leaves] });
            }
        }
    }
    Ok((crossings, is_cut_off))
}

/// The values on the lines along `axis`, one line after another, the next axis varying fastest.
///
/// The coefficients form a cube. Each product sums over the powers of its first variable, and puts
/// that variable's ticks last.
fn values_on_lines(
    polynomial: &Polynomial,
    axis: usize,
    along: &[f64],
    across: &[f64],
) -> Result<Matrix> {
    let dimension = polynomial.dimension();
    let side = polynomial.degree() + 1;
    let mut cube = vec![0.0; side.pow(dimension as u32)];
    for (exponent, coefficient) in polynomial.terms() {
        let place = |k: usize| exponent[(axis + k) % dimension] * side.pow(k as u32);
        cube[(0..dimension).map(place).sum::<usize>()] = coefficient;
    }
    let mut values = Matrix::from_vec(cube.len(), 1, cube);
    for k in 0..dimension {
        let ticks = if k == 0 { along } else { across };
        let powers = Matrix::from_fn(ticks.len(), side, |row, power| ticks[row].powi(power as i32));
        let by_power = Matrix::from_vec(side, values.len() / side, values.data.into());
        values = product(&by_power, Transposed, &powers, Transposed)?;
    }
    Ok(values)
}
