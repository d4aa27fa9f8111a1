//! Preimages, from the left null space of the matrix at a point.
//!
//! That space holds the basis polynomials evaluated at each preimage, so the preimages are the
//! eigenvalues of its shifted row blocks. Each is then polished and confirmed on the net.

use super::place::{Evaluator, Place, group};
use super::shape::ROUNDINGS;
use super::space::{left_vectors, position, raised, sufficient_nu};
use super::{Representation, Syzygies};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, Points, vector};
use crate::linalg::{self, Matrix};
use crate::parametric::rational::PatchKind;

/// Singular vectors with values up to this many tolerances join the null space. An extra vector
/// only adds a candidate, while a missing one spoils the rest.
const NULL_MARGIN: f64 = 1e3;
/// A linear form in a group's coordinates that vanishes at no special place.
const DENOMINATOR: [f64; 3] = [0.8137, 1.1729, 0.9533];
/// Extra starting values where several preimages meet, in case they fill a curve.
const SEEDS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// Candidates that are polished, nearest first, for each null vector.
const CANDIDATES_PER_VECTOR: usize = 32;
/// Two places are one preimage if these points between them also are.
const CHECKPOINTS: [f64; 3] = [0.5, 0.2113, 0.7887];
/// The step by which a curve of preimages is told from a multiple one.
const FIBRE_STEP: f64 = 0.05;

/// Real parameters at which a shape passes through a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preimage {
    /// `[t, 0]` or `[u, v]`, as the caller wrote them. They may be infinite.
    pub parameters: [f64; 2],
    /// Whether they are in the shape's domain. That of samples is the box of their parameters.
    pub in_domain: bool,
    /// If not, a whole curve of parameters gives this point, as at the pole of a sphere, and
    /// this one stands for them all.
    pub isolated: bool,
}

impl Representation {
    /// For each point, all real preimages within `tolerance` (see [`Self::ranks`]), in order.
    /// A cusp has one, and an angle is listed in one period only.
    pub fn invert(
        &self,
        points: Points,
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Vec<Vec<Preimage>>> {
        let syzygies = self.for_inversion(control)?;
        let net = &Evaluator::new(&self.shape.whole.patch);
        self.for_each_point(points, tolerance, control, |target, tolerance, control| {
            Inversion { owner: self, syzygies, net, target, tolerance }.preimages(control)
        })
    }

    /// For each point, whether it has a real preimage in the domain.
    pub fn contains(
        &self,
        points: Points,
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Vec<bool>> {
        let syzygies = self.for_inversion(control)?;
        let net = &Evaluator::new(&self.shape.whole.patch);
        self.for_each_point(points, tolerance, control, |target, tolerance, control| {
            let found =
                Inversion { owner: self, syzygies, net, target, tolerance }.preimages(control)?;
            Ok(found.iter().any(|preimage| preimage.in_domain))
        })
    }

    fn for_inversion(&self, control: &Control) -> Result<&Syzygies> {
        let nu = raised(self.kind(), sufficient_nu(&self.shape.whole.patch));
        self.for_inversion.try_get(|| self.shape.syzygies(nu, control))
    }
}

/// One point to invert, in local units.
struct Inversion<'a> {
    owner: &'a Representation,
    syzygies: &'a Syzygies,
    net: &'a Evaluator,
    target: Point,
    tolerance: f64,
}

impl Inversion<'_> {
    fn preimages(&self, control: &Control) -> Result<Vec<Preimage>> {
        let mut confirmed = Vec::new();
        for (index, start) in self.candidates()?.into_iter().enumerate() {
            if (index + 1).is_multiple_of(CANDIDATES_PER_VECTOR) {
                control.check()?;
            }
            confirmed.extend(
                Some(self.net.polish(start, self.target)).filter(|found| found.1 <= self.tolerance),
            );
        }
        confirmed.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut kept: Vec<(Place, Preimage)> = Vec::new();
        for (place, miss) in confirmed {
            let preimage = self.describe(place, miss);
            let same = |other: &&mut (Place, Preimage)| {
                !(preimage.isolated || other.1.isolated) || self.joined(other.0, place)
            };
            match kept.iter_mut().find(same) {
                Some((_, other)) => {
                    let isolated = other.isolated && preimage.isolated;
                    let better =
                        if preimage.in_domain && !other.in_domain { preimage } else { *other };
                    *other = Preimage { isolated, ..better };
                }
                None => kept.push((place, preimage)),
            }
        }
        let mut all: Vec<Preimage> = kept.into_iter().map(|kept| kept.1).collect();
        all.sort_by(|Preimage { parameters: a, .. }, Preimage { parameters: b, .. }| {
            a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
        });
        Ok(all)
    }

    fn candidates(&self) -> Result<Vec<Place>> {
        let kind = self.owner.kind();
        let (values, vectors) =
            left_vectors(&self.syzygies.matrix(self.owner.dimension(), self.target, 1.0))?;
        let error = ROUNDINGS * self.owner.shape.precision * vector::norm(self.target).max(1.0);
        let rank = values.partition_point(|&value| value > NULL_MARGIN * self.tolerance.max(error));
        if rank == values.len() {
            return Ok(Vec::new());
        }
        let null = vectors.columns_range(rank..).into_owned();
        let along_u = self.ratios(&null, 0)?;
        let along_v = if kind == PatchKind::Curve { vec![0.0] } else { self.ratios(&null, 1)? };
        let pairs = along_u.iter().flat_map(|&u| along_v.iter().map(move |&v| [u, v]));
        let places = pairs.map(|ratios| self.net.normalized(place_of(kind, ratios)));
        let mut scored: Vec<_> =
            places.map(|place| (self.net.miss(place, self.target), place)).collect();
        scored.retain(|scored| scored.0.is_finite());
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(scored
            .into_iter()
            .take(CANDIDATES_PER_VECTOR * null.ncols())
            .map(|scored| scored.1)
            .collect())
    }

    /// Candidates for one parameter's numerator over [`DENOMINATOR`].
    fn ratios(&self, null: &Matrix, axis: usize) -> Result<Vec<f64>> {
        let kind = self.owner.kind();
        let nu = self.syzygies.nu;
        let mut lower = nu;
        let mut step = [0; 2];
        lower[axis] = nu[axis] - 1;
        step[axis] = 1;
        let mut shifts = vec![step, [0, 0]];
        if kind == PatchKind::Triangle {
            lower = [nu[0] - 1; 2];
            shifts = vec![[1, 0], [0, 1], [0, 0]];
        }
        let blocks: Vec<Matrix> =
            shifts.iter().map(|&shift| shifted(null, kind, nu, lower, shift)).collect();
        let (coordinates, numerator) = group(kind, axis);
        let top = &blocks[numerator - coordinates.start];
        let bottom: Matrix =
            blocks.iter().zip(DENOMINATOR).map(|(block, factor)| block * factor).sum();
        // Any projection to a square pencil keeps the eigenvalues of the tall one.
        let size = null.ncols().min(top.nrows());
        let rows = linalg::thin_svd(bottom.clone())?.u;
        let [a, b] =
            [top, &bottom].map(|block| rows.tr_mul(&block.columns_range(null.ncols() - size..)));
        let pairs =
            linalg::generalized_eigenvalues(a, b)?.into_iter().filter(|pair| pair.0.im >= 0.0);
        let mut ratios: Vec<f64> = pairs.map(|(alpha, beta)| alpha.re / beta).collect();
        if null.ncols() > 1 {
            ratios.extend(SEEDS.map(|seed| seed / DENOMINATOR[0]));
        }
        Ok(ratios)
    }

    fn joined(&self, a: Place, b: Place) -> bool {
        let on_target =
            |share| self.net.miss(self.net.between(a, b, share), self.target) <= self.tolerance;
        CHECKPOINTS.into_iter().all(on_target)
    }

    fn describe(&self, place: Place, miss: f64) -> Preimage {
        let whole = &self.owner.shape.whole;
        let fractions = self.net.fractions(place);
        let mut parameters = [0, 1].map(|axis| whole.parameters[axis].to_caller(fractions[axis]));
        let mut inside = [0, 1].map(|axis| {
            let [least, greatest] = whole.parameters[axis].domain;
            parameters[axis].clamp(least, greatest)
        });
        if whole.triangular && inside[0] + inside[1] > 1.0 {
            inside[0] /= inside[0] + inside[1];
            inside[1] = 1.0 - inside[0];
        }
        let edge = self.net.place([0, 1].map(|axis| whole.parameters[axis].to_local(inside[axis])));
        let in_domain = inside == parameters
            || (self.net.miss(edge, self.target) <= self.tolerance && self.joined(place, edge));
        if in_domain {
            parameters = inside;
        }
        let isolated = self.owner.kind() == PatchKind::Curve || !self.on_fibre(place, miss);
        Preimage { parameters: parameters.map(|value| value + 0.0), in_domain, isolated }
    }

    /// Whether polishing from a step away finds another preimage as good, and does not come back.
    fn on_fibre(&self, place: Place, miss: f64) -> bool {
        let as_good = (ROUNDINGS * (miss + self.owner.shape.precision)).min(self.tolerance);
        self.net.along_fibre(place, FIBRE_STEP).into_iter().all(|start| {
            let (end, miss) = self.net.polish(start, self.target);
            miss <= as_good && self.net.separation(end, start) < 0.5 * FIBRE_STEP
        })
    }
}

/// The place at which each parameter's numerator over [`DENOMINATOR`] has the given ratio.
fn place_of(kind: PatchKind, [u, v]: [f64; 2]) -> Place {
    let [a, b, c] = DENOMINATOR;
    match kind {
        PatchKind::Triangle => [u, v, (1.0 - a * u - b * v) / c, 1.0],
        _ => [u, (1.0 - a * u) / b, v, (1.0 - a * v) / b],
    }
}

/// From the values of the basis of degree `nu`, those of degree `lower` times one coordinate.
fn shifted(
    null: &Matrix,
    kind: PatchKind,
    nu: [usize; 2],
    lower: [usize; 2],
    shift: [usize; 2],
) -> Matrix {
    let low = kind.multinomials(lower);
    let high = kind.multinomials(nu);
    let sources: Vec<usize> = kind
        .indices(lower)
        .map(|[i, j]| position(kind, nu, [i + shift[0], j + shift[1]]))
        .collect();
    Matrix::from_fn(sources.len(), null.ncols(), |row, column| {
        null[(sources[row], column)] * low[row] / high[sources[row]]
    })
}
