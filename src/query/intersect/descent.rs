//! The nearest point of a piece by Newton's method, with a proof that no other is nearer.
//!
//! For a piece `S = X/w` and a point p, let `f = |S − p|²`. `solve::nearest` finds a local minimum,
//! of value m. It is the global one if the polynomial
//!
//! ```text
//! g = w²·(f − m) = X·X − 2·p·wX + (p·p − m)·w²
//! ```
//!
//! is nowhere negative. The square is cut at the minimum, so that g vanishes only at a corner of
//! each part, and the parts are halved until their Bernstein coefficients are not negative. At that
//! corner `g ≈ a·u² − 2b·uv + c·v²` has a negative coefficient for any `b > 0`, so the square
//! `(αu − βv)²` with `αβ = b` is taken out first.
//!
//! This settles most points. `nearest` finds every critical point for the rest.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, dot};
use crate::geometry::{Bounds, Point};
use crate::poly::bernstein::{Degrees, Lanes, Net, head};
use crate::solve::nearest::local_minimum;
use crate::solve::zeros::Site;

/// The rounding of g, per degree and relative to the square of the distances in it.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Cells for one proof, and new starts from a nearer place. Both together cost about as much as
/// the search for every critical point.
const MAX_CELLS: usize = 96;
const MAX_STARTS: usize = 4;
/// Within this many radii of the piece, a square is too coarse to tell two sheets apart.
const CLOSE: f64 = 1e-3;
/// There, g must be this many roundings above zero away from the minimum.
const CLEARANCE: f64 = 1e6;

/// What the squared distance from a piece needs, whatever the point.
pub(super) struct Moments {
    /// `wX` and `w²`.
    first: Net<Lanes, 2>,
    /// `X·X`.
    second: Vec<f64>,
}

/// What a piece has to offer.
pub(super) enum Descent {
    /// All of it is farther than the limit.
    Beyond,
    /// No site is nearer than both this one and the limit. So many borders hold it back.
    Least {
        at: Site<2>,
        borders: u8,
    },
    Undecided,
}

enum Proof {
    Holds,
    /// g is negative here.
    Refuted(Site<2>),
    Undecided,
}

/// A part of the square, and for each axis whether the minimum is at its upper end, if the minimum
/// is one of its corners.
type Part = (Bounds<2>, Option<[bool; 2]>);

/// The parts still to be proven, with their coefficients end to end. One serves many points.
#[derive(Default)]
pub(super) struct Pending {
    parts: Vec<Part>,
    nets: Vec<f64>,
}

impl Moments {
    pub fn new(net: &Net<Lanes, 2>, control: &Control) -> Result<Self> {
        let first = net.times(&net.map(|[.., w]| [w; 4]), control)?;
        let squares = net.times(net, control)?.values;
        let second = memory::collect(squares.iter().map(|[x, y, z, _]| x + y + z))?;
        Ok(Self { first, second })
    }

    /// For the `net` with positive weights that these moments were made of. Distances below `noise`
    /// count as zero.
    pub fn descend(
        &self,
        net: &Net<Lanes, 2>,
        point: Point,
        limit: f64,
        noise: f64,
        pending: &mut Pending,
    ) -> Result<Descent> {
        let degrees = self.first.degrees;
        let reach = 1.0 + vector::norm(point);
        let rounding = ROUNDING * degrees.total() as f64 * reach * reach;

        // The coefficients of f bound it, and the least of them is near its minimum.
        let ratios = self.coefficients(point, 0.0).zip(&self.first.values).map(|(g, w)| g / w[3]);
        let mut least = (0, f64::INFINITY);
        for (index, ratio) in ratios.enumerate() {
            if ratio < least.1 {
                least = (index, ratio);
            }
        }
        let ceiling = limit * limit + 2.0 * rounding;
        if least.1 > ceiling {
            return Ok(Descent::Beyond);
        }
        let [n, m] = degrees.0;
        let mut start =
            [(least.0 % (n + 1)) as f64 / n as f64, (least.0 / (n + 1)) as f64 / m.max(1) as f64];

        for _ in 0..MAX_STARTS {
            let minimum = local_minimum(net, point, &Bounds::unit(degrees.axes()), start);
            if !minimum.has_converged {
                break;
            }
            let at = minimum.at;
            let borders = minimum.multipliers.iter().filter(|&&slope| slope > rounding).count();
            let found = Descent::Least { at, borders: borders as u8 };
            if minimum.distance <= noise {
                return Ok(found);
            }
            let square = minimum.distance * minimum.distance;
            let is_close = minimum.distance < CLOSE;
            let level = if is_close { square } else { square.min(ceiling) };
            let floor = if is_close { CLEARANCE * rounding } else { 0.0 };
            pending.start(degrees, self.coefficients(point, level - rounding), at)?;
            match pending.prove(degrees, floor)? {
                Proof::Holds => return Ok(found),
                Proof::Refuted(nearer) => start = nearer,
                Proof::Undecided => break,
            }
        }
        Ok(Descent::Undecided)
    }

    /// The coefficients of g, with `level` for m.
    fn coefficients(&self, point: Point, level: f64) -> impl Iterator<Item = f64> {
        let constant = dot(point, point) - level;
        let both = self.first.values.iter().zip(&self.second);
        both.map(move |(&first, second)| {
            second - 2.0 * dot(point, head(first)) + constant * first[3]
        })
    }
}

impl Pending {
    /// Takes the coefficients of g, and cuts the square at `at`.
    fn start(
        &mut self,
        degrees: Degrees<2>,
        coefficients: impl Iterator<Item = f64>,
        at: Site<2>,
    ) -> Result<()> {
        let count = degrees.count();
        self.make_room(4 * count)?;
        self.nets.iter_mut().zip(coefficients).for_each(|(slot, value)| *slot = value);
        self.parts.clear();
        self.parts.push((Bounds::unit(degrees.axes()), Some(at.map(|x| x == 1.0))));
        for axis in (0..2).filter(|&axis| 0.0 < at[axis] && at[axis] < 1.0) {
            let known = self.parts.len();
            for number in 0..known {
                let (upper, lower) = self.nets[number * count..].split_at_mut(known * count);
                degrees.split(&mut upper[..count], &mut lower[..count], axis, at[axis]);
                let mut below = self.parts[number];
                below.0.upper[axis] = at[axis];
                below.1.iter_mut().for_each(|corner| corner[axis] = true);
                self.parts[number].0.lower[axis] = at[axis];
                self.parts.push(below);
            }
        }
        Ok(())
    }

    /// Shows that g is at least `floor`, or beside the minimum at least zero.
    fn prove(&mut self, degrees: Degrees<2>, floor: f64) -> Result<Proof> {
        let count = degrees.count();
        for _ in 0..MAX_CELLS {
            let Some((region, corner)) = self.parts.pop() else { return Ok(Proof::Holds) };
            let start = self.parts.len() * count;
            let values = &self.nets[start..][..count];
            let is_settled = match corner {
                Some(corner) => rises_from(corner, degrees, values, floor),
                None => values.iter().all(|&value| value >= floor),
            };
            if is_settled {
                continue;
            }

            // A corner's coefficient is a value of g.
            let corners = [[false, false], [false, true], [true, false], [true, true]];
            if let Some(upper) = corners.into_iter().find(|&at| values[degrees.corner(at)] < 0.0) {
                return Ok(Proof::Refuted(region.site(upper.map(f64::from))));
            }

            let axis = usize::from(bend(degrees, values, 1) > bend(degrees, values, 0));
            self.make_room(start + 2 * count)?;
            let (upper, lower) = self.nets[start..].split_at_mut(count);
            degrees.halve(upper, &mut lower[..count], axis);
            let [below, above] = region.halves(axis);
            self.parts.push((above, corner.filter(|corner| corner[axis])));
            self.parts.push((below, corner.filter(|corner| !corner[axis])));
        }
        Ok(Proof::Undecided)
    }

    fn make_room(&mut self, length: usize) -> Result<()> {
        if let Some(more @ 1..) = length.checked_sub(self.nets.len()) {
            memory::reserve(&mut self.nets, more)?;
            self.nets.resize(length, 0.0);
        }
        Ok(())
    }
}

/// Whether g, less a square that vanishes at a corner, has no coefficient below `floor`, or among
/// the four at that corner below zero.
fn rises_from(corner: [bool; 2], degrees: Degrees<2>, values: &[f64], floor: f64) -> bool {
    let [n, m] = degrees.0;
    let coefficient = |i: usize, j: usize| {
        values[if corner[0] { n - i } else { i } + (n + 1) * if corner[1] { m - j } else { j }]
    };

    // (αu − βv)² has the coefficients `along[0]·C(i,2) − across·ij + along[1]·C(j,2)`.
    let across = if m > 0 { (coefficient(0, 0) - coefficient(1, 1)).max(0.0) } else { 0.0 };
    let mut along = [0.0; 2];
    if across > 0.0 {
        let pairs = [n * (n - 1), m * (m - 1)].map(|twice| 0.5 * twice as f64);
        let product = 0.5 * across * (n * m) as f64;
        let ratio = (coefficient(2, 0) * pairs[0] / (coefficient(0, 2) * pairs[1])).sqrt();
        along = [product * ratio / pairs[0], product / ratio / pairs[1]];
    }
    let own = |axis: usize, index: usize| along[axis] * 0.5 * (index * index - index) as f64;
    (0..=m).all(|j| {
        (0..=n).all(|i| {
            let square = own(0, i) - across * (i * j) as f64 + own(1, j);
            coefficient(i, j) - square >= if i < 2 && j < 2 { 0.0 } else { floor }
        })
    })
}

/// The sum of the second differences along an axis: what halving it can gain.
fn bend(degrees: Degrees<2>, values: &[f64], axis: usize) -> f64 {
    let stride = degrees.stride(axis);
    let mut sum = 0.0;
    for block in values.chunks_exact(degrees.stride(axis + 1)) {
        for k in 2 * stride..block.len() {
            sum += (block[k] - 2.0 * block[k - stride] + block[k - 2 * stride]).abs();
        }
    }
    sum
}
