//! What comparison needs of a shape: a mass that moves rigidly with it, and points on it.
//!
//! A closed shape's mass is its inside. An unbounded one has no such thing, so the square of its
//! polynomial stands in, on spheres about a centre that the coefficients define.

use std::f64::consts::TAU;

use crate::control::{Control, memory};
use crate::error::{ErrorKind, Result};
use crate::geometry::Point;
use crate::geometry::vector::{self, IDENTITY};
use crate::implicit::Implicit;
use crate::linalg::{Matrix, symmetric_eigen};
use crate::poly::{Polynomial, monomial};
use crate::query::measure::grid;
use crate::query::measure::integrals::Solid;
use crate::query::measure::locus::bombieri::product;
use crate::query::measure::locus::{Block, Equation, Geometry, Locus};
use crate::query::measure::quadrature::{Node, gauss};
use crate::query::measure::scope::Scope;

/// The radii of the spheres, in units of the shape's own length.
const SPHERES: [f64; 4] = [0.4, 0.8, 1.3, 2.0];
/// An unbounded shape is aligned within this many of its lengths, and sampled this far.
const ALIGNED: f64 = 2.0;
const SAMPLED: f64 = 3.0;
/// The tolerance of those samples, as a fraction of their reach.
const SAMPLE_TOLERANCE: f64 = 3e-3;
/// A part of the polynomial whose square is below this fraction of the whole's is rounding error.
const NEGLIGIBLE: f64 = 1e-14;

/// Everything is in unit coordinates.
pub(super) struct Shape {
    pub locus: Locus,
    pub centre: Point,
    /// The shape's own length.
    pub radius: f64,
    /// The length, area or volume of a closed shape, as a length; zero for an unbounded one.
    pub bulk: f64,
    /// Offsets from the centre, with shares that add up to one.
    pub masses: Vec<(Point, f64)>,
    nodes: Option<Vec<Node>>,
}

impl Shape {
    pub fn new(model: &Implicit, control: &Control) -> Result<Self> {
        let locus = Locus::new(model)?;
        let solid = match (Solid::new(&locus, None, control), &locus.geometry) {
            (Err(error), Geometry::Algebraic(variety))
                if error.kind() == ErrorKind::Unavailable && !variety.is_system() =>
            {
                let (centre, polynomial) =
                    centred(variety.polynomial().substitute(variety.frame.matrix(), [0.0; 3])?)?;
                // A cone has no length of its own, so the caller's unit serves.
                let radius = match Equation::new(&polynomial, 0.0)?.natural_size() {
                    0.0 => 1.0 / locus.scale,
                    size => size.max(locus.finder(control)?.nearest(centre, control)?.0.cost),
                };
                let masses = squares_on_spheres(&polynomial, radius, control)?;
                return Ok(Self { locus, centre, radius, bulk: 0.0, masses, nodes: None });
            }
            (solid, _) => solid?,
        };
        let masses = memory::collect(solid.cones())?;
        let squares: f64 =
            masses.iter().map(|&(offset, share)| share * vector::dot(offset, offset)).sum();
        let (radius, bulk) =
            ((solid.reach(2) * squares).sqrt(), solid.mass.abs().powf(1.0 / solid.rank as f64));
        Ok(Self {
            locus,
            centre: solid.centroid,
            radius,
            bulk,
            masses,
            nodes: Some(solid.boundary.nodes),
        })
    }

    /// How far from the centre the shape is aligned.
    pub fn aligned_reach(&self) -> f64 {
        if self.nodes.is_some() { f64::INFINITY } else { ALIGNED * self.radius }
    }

    /// About `most` points of the shape as offsets from its centre, with normals or tangents.
    pub fn samples(&self, most: usize, control: &Control) -> Result<Vec<(Point, Point)>> {
        let stride = |count: usize| count.div_ceil(most).max(1);
        let Some(nodes) = &self.nodes else {
            let Geometry::Algebraic(variety) = &self.locus.geometry else { return Ok(Vec::new()) };
            let (dimension, reach) = (self.locus.dimension, SAMPLED * self.radius);
            let scope = Scope::within(
                variety,
                Block { centre: self.centre, ..Block::cube(dimension, reach) }.bounds(),
            );
            let points = if dimension == 2 {
                let lines =
                    grid::lines(variety, &scope, SAMPLE_TOLERANCE.powi(2) * reach, control)?.shape;
                lines.into_iter().flat_map(|line| line.points).collect()
            } else {
                grid::surface(variety, &scope, SAMPLE_TOLERANCE * reach, control)?.shape.points
            };
            let picks = points.iter().step_by(stride(points.len()));
            let samples =
                picks.map(|&point| (vector::sub(point, self.centre), variety.normal(point)));
            return Ok(samples.filter(|sample| vector::norm(sample.0) < 0.99 * reach).collect());
        };
        let picks = nodes.iter().step_by(stride(nodes.len()));
        Ok(picks.map(|node| (vector::sub(node.point, self.centre), node.direction)).collect())
    }
}

/// The point about which each degree, from the top down, is as small as the freedom left by those
/// above allows; and the polynomial about it. For a central quadric this is the centre, and for a
/// parabola the vertex.
fn centred(mut polynomial: Polynomial) -> Result<(Point, Polynomial)> {
    let (dimension, top) = (polynomial.dimension(), polynomial.degree());
    let (mut centre, mut free) = ([0.0; 3], IDENTITY[..dimension].to_vec());
    let squares = |polynomial: &Polynomial| {
        (0..=top).map(|k| product(polynomial, polynomial, k)).collect::<Vec<_>>()
    };
    let mut whole: f64 = squares(&polynomial).iter().sum();
    for degree in (0..top).rev() {
        if free.is_empty() {
            break;
        }
        let slopes =
            (0..dimension).map(|axis| polynomial.derivative(axis)).collect::<Result<Vec<_>>>()?;
        let against = |other: &Polynomial| -> Point {
            std::array::from_fn(|k| {
                slopes.get(k).map_or(0.0, |slope| product(slope, other, degree))
            })
        };
        let gram = std::array::from_fn(|k| slopes.get(k).map_or([0.0; 3], against));
        let (values, vectors) =
            symmetric_eigen(Matrix::from_fn(free.len(), free.len(), |a, b| {
                vector::dot(free[a], vector::apply(&gram, free[b]))
            }))?;
        let (pull, floor) = (
            against(&polynomial),
            NEGLIGIBLE
                * (top * top) as f64
                * squares(&polynomial)[degree + 1..].iter().sum::<f64>(),
        );
        let (axes, mut shift) = (std::mem::take(&mut free), [0.0; 3]);
        for (column, value) in values.into_iter().enumerate() {
            let axis = axes.iter().enumerate().fold([0.0; 3], |sum, (row, &axis)| {
                vector::step(sum, vectors[(row, column)], axis)
            });
            if value > floor {
                shift = vector::step(shift, -vector::dot(pull, axis) / value, axis);
            } else {
                free.push(axis);
            }
        }
        (centre, polynomial) =
            (vector::add(centre, shift), polynomial.substitute(&IDENTITY, shift)?);
        whole = whole.max(squares(&polynomial).iter().sum());
    }
    let sizes = squares(&polynomial);
    let kept = |degree: usize| degree == top || sizes[degree] > NEGLIGIBLE.powi(2) * whole;
    let terms: Vec<_> = polynomial.terms().filter(|term| kept(monomial::degree(term.0))).collect();
    Ok((centre, Polynomial::from_terms(dimension, &terms)?))
}

/// Nodes of rules that integrate the square exactly against every harmonic of the invariants.
fn squares_on_spheres(
    polynomial: &Polynomial,
    radius: f64,
    control: &Control,
) -> Result<Vec<(Point, f64)>> {
    let order = polynomial.degree() + super::invariants::PLANE_ORDER / 2 + 1;
    let heights = if polynomial.dimension() == 2 { vec![(0.5, 1.0)] } else { gauss(order) };
    let mut masses = Vec::new();
    for (sphere, &(height, weight)) in
        SPHERES.iter().flat_map(|&sphere| heights.iter().map(move |node| (sphere, node)))
    {
        control.check()?;
        let (z, fade) = (2.0 * height - 1.0, sphere.hypot(1.0).powi(-(polynomial.degree() as i32)));
        masses.extend((0..2 * order).map(|k| {
            let ((sine, cosine), ring) =
                ((TAU * k as f64 / (2 * order) as f64).sin_cos(), (1.0 - z * z).sqrt());
            let offset = vector::scale([ring * cosine, ring * sine, z], sphere * radius);
            (offset, weight.sqrt() * fade * polynomial.value(offset))
        }));
    }
    let norm = masses.iter().fold(0.0, |norm: f64, mass| norm.hypot(mass.1));
    ensure!(
        norm.is_normal(),
        NotFinite,
        "the polynomial overflows at the shape's own size; use another unit"
    );
    Ok(masses.into_iter().map(|(offset, value)| (offset, (value / norm).powi(2))).collect())
}
