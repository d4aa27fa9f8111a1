//! Polynomials written as formulas, and what their topology comes to.

use std::ops::{Add, Mul, Sub};

use zerolocus::{Bounds, DoubtReason, Exponent, Frame, Implicit, Point, Polynomial, TopologyPiece};

use crate::common::CONTROL;

/// A sum of terms.
#[derive(Clone, Copy)]
pub struct Sum(&'static [(Exponent, f64)]);

pub const X: Sum = Sum(&[([1, 0, 0], 1.0)]);
pub const Y: Sum = Sum(&[([0, 1, 0], 1.0)]);
pub const Z: Sum = Sum(&[([0, 0, 1], 1.0)]);

impl Sum {
    fn of(terms: impl Iterator<Item = (Exponent, f64)>) -> Self {
        let mut sums = std::collections::BTreeMap::new();
        terms.for_each(|(exponent, value)| *sums.entry(exponent).or_insert(0.0) += value);
        Self(Vec::from_iter(sums).leak())
    }

    pub fn square(self) -> Self {
        self * self
    }

    pub fn in_frame(self, frame: Frame) -> Implicit {
        Implicit::new(frame, Polynomial::from_terms(frame.dimension(), self.0).unwrap()).unwrap()
    }

    pub fn model(self, dimension: usize) -> Implicit {
        self.in_frame(Frame::identity(dimension).unwrap())
    }
}

impl From<f64> for Sum {
    fn from(value: f64) -> Self {
        Self::of([([0; 3], value)].into_iter())
    }
}

impl<T: Into<Sum>> Add<T> for Sum {
    type Output = Self;

    fn add(self, other: T) -> Self {
        Self::of(self.0.iter().chain(other.into().0).copied())
    }
}

impl<T: Into<Sum>> Sub<T> for Sum {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + other.into() * -1.0
    }
}

impl<T: Into<Sum>> Mul<T> for Sum {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into().0;
        Self::of(self.0.iter().flat_map(|(a, p)| {
            other.iter().map(move |(b, q)| (std::array::from_fn(|k| a[k] + b[k]), p * q))
        }))
    }
}

pub fn circle(x: f64, y: f64, radius: f64) -> Sum {
    (X - x).square() + (Y - y).square() - radius * radius
}

pub fn sphere([x, y, z]: Point, radius: f64) -> Sum {
    circle(x, y, radius) + (Z - z).square()
}

/// Round the z axis, with radii 1 and 1/2.
pub fn torus() -> Sum {
    (sphere([0.0; 3], 0.0) + 0.75).square() - circle(0.0, 0.0, 0.0) * 4.0
}

pub fn cube(half: f64) -> Option<Bounds> {
    Some(Bounds { lower: [-half; 3], upper: [half; 3] })
}

#[track_caller]
pub fn pieces(model: &Implicit, bounds: Option<Bounds>) -> Vec<TopologyPiece> {
    model.topology(bounds, &CONTROL).unwrap().pieces().unwrap().to_vec()
}

/// Each piece's boundaries, depth of nesting and genus, sorted.
#[track_caller]
pub fn census(model: &Implicit, bounds: Option<Bounds>) -> Vec<[usize; 3]> {
    let pieces = pieces(model, bounds);
    let depth = |piece: &TopologyPiece| {
        std::iter::successors(piece.parent, |&at| pieces[at].parent).count()
    };
    let mut all: Vec<_> =
        pieces.iter().map(|piece| [piece.boundaries, depth(piece), piece.genus]).collect();
    all.sort_unstable();
    all
}

/// The places of an answer that must be undecided for `reason`.
#[track_caller]
pub fn doubts(model: &Implicit, bounds: Option<Bounds>, reason: DoubtReason) -> Vec<Point> {
    let topology = model.topology(bounds, &CONTROL).unwrap();
    assert!(topology.pieces().is_err());
    assert!(topology.doubts().iter().all(|doubt| doubt.reason == reason), "{topology:?}");
    topology.doubts().iter().map(|doubt| doubt.point).collect()
}

/// A closed piece of genus 0 that nothing surrounds.
pub const OVAL: [usize; 3] = [0, 0, 0];
/// A curve with two ends.
pub const ARC: [usize; 3] = [2, 0, 0];
