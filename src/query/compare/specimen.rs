//! What comparison needs of a shape: a mass that moves rigidly with it, and points on it.
//!
//! A closed shape's mass is its inside. `unbounded` has what stands in for that otherwise.

use super::unbounded::{centred, squares_on_spheres};
use crate::control::{Control, memory};
use crate::error::{ErrorKind, Result};
use crate::geometry::{Bounds, Point, vector};
use crate::implicit::Implicit;
use crate::poly::Polynomial;
use crate::query::integrals::Body;
use crate::zeroset::polynomial::bombieri;
use crate::zeroset::{GaussPoint, Locus, Prepared};

/// An unbounded shape is aligned within this many of its lengths. It is sampled further out, so that
/// a moved point still has a partner.
const ALIGNED: f64 = 2.0;
const SAMPLED: f64 = 3.0;
/// The tolerance of those samples on a surface, as a fraction of their reach. A curve takes its
/// square, which gives about as many.
const SAMPLE_TOLERANCE: f64 = 3e-3;

/// Everything is in unit coordinates.
pub(super) struct Specimen<'a> {
    pub prepared: &'a Prepared,
    pub centre: Point,
    /// The shape's own length.
    pub radius: f64,
    /// The length, area or volume of a closed shape, as a length; zero for an unbounded one.
    pub bulk: f64,
    /// Offsets from the centre, with shares that add up to one.
    pub masses: Vec<(Point, f64)>,
    extent: Extent,
}

enum Extent {
    Closed(Vec<GaussPoint>),
    /// The polynomial about the centre.
    Unbounded(Polynomial),
}

/// A point of a shape, as an offset from its centre.
#[derive(Clone, Copy)]
pub(super) struct Marker {
    pub offset: Point,
    /// The unit normal, or the tangent of a space curve.
    pub direction: Point,
}

impl<'a> Specimen<'a> {
    pub fn new(model: &'a Implicit, control: &Control) -> Result<Self> {
        let prepared = model.prepared()?;
        match Body::new(prepared, None, control) {
            Ok(body) => Self::closed(prepared, body),
            Err(error) if error.kind() == ErrorKind::Unavailable => {
                Self::unbounded(prepared, prepared.zeros.polynomial()?.ok_or(error)?, control)
            }
            Err(error) => Err(error),
        }
    }

    fn closed(prepared: &'a Prepared, body: Body) -> Result<Self> {
        let masses = memory::collect(body.cones())?;
        let squares = masses.iter().map(|&(offset, share)| share * vector::dot(offset, offset));
        Ok(Self {
            prepared,
            centre: body.centroid,
            radius: (body.cone_mean(2) * squares.sum::<f64>()).sqrt(),
            bulk: body.mass.abs().powf(1.0 / body.rank as f64),
            masses,
            extent: Extent::Closed(body.boundary.nodes),
        })
    }

    fn unbounded(prepared: &'a Prepared, given: Polynomial, control: &Control) -> Result<Self> {
        let (centre, polynomial) = centred(given)?;
        let radius = match bombieri::natural_size(&polynomial) {
            // A cone has no length of its own, so the caller's unit serves.
            0.0 => 1.0 / prepared.scale,
            size => size.max(prepared.zeros.finder(control)?(centre, control)?.distance),
        };
        let masses = squares_on_spheres(&polynomial, radius, control)?;
        let extent = Extent::Unbounded(polynomial);
        Ok(Self { prepared, centre, radius, bulk: 0.0, masses, extent })
    }

    pub fn locus(&self) -> Locus {
        self.prepared.zeros.locus()
    }

    /// How far from the centre the shape is aligned.
    pub fn aligned_reach(&self) -> f64 {
        match self.extent {
            Extent::Closed(_) => f64::INFINITY,
            Extent::Unbounded(_) => ALIGNED * self.radius,
        }
    }

    /// About `most` points spread over the shape.
    pub fn markers(&self, most: usize, control: &Control) -> Result<Vec<Marker>> {
        let stride = |count: usize| count.div_ceil(most).max(1);
        let offset = |point: Point| vector::sub(point, self.centre);
        match &self.extent {
            Extent::Closed(nodes) => {
                let picks = nodes.iter().step_by(stride(nodes.len()));
                Ok(picks
                    .map(|it| Marker { offset: offset(it.point), direction: it.direction })
                    .collect())
            }
            Extent::Unbounded(polynomial) => {
                let reach = SAMPLED * self.radius;
                let points = self.vertices_within(reach, control)?;
                let marker = |&point: &Point| {
                    let gradient = polynomial.value_and_gradient(offset(point)).1;
                    Marker {
                        offset: offset(point),
                        direction: vector::unit(gradient).unwrap_or_default(),
                    }
                };
                // The vertices that the box cut are not on the shape.
                let picks = points.iter().step_by(stride(points.len())).map(marker);
                Ok(picks.filter(|marker| vector::norm(marker.offset) < 0.99 * reach).collect())
            }
        }
    }

    /// Those of a contour or mesh in a cube about the centre.
    fn vertices_within(&self, reach: f64, control: &Control) -> Result<Vec<Point>> {
        let zeros = &self.prepared.zeros;
        let cube = Bounds::cube(self.prepared.dimension, self.centre, reach);
        let Some(scope) = zeros.scope(Some(cube), control)? else { return Ok(Vec::new()) };
        if self.locus() == Locus::Surface {
            return Ok(zeros.shell(&scope, SAMPLE_TOLERANCE * reach, control)?.shape.points);
        }
        let chains = zeros.chains(&scope, SAMPLE_TOLERANCE.powi(2) * reach, control)?.shape;
        Ok(chains.into_iter().flat_map(|chain| chain.points).collect())
    }
}
