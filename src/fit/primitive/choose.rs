//! Picks the simplest kind that the noise allows.
//!
//! The noise is not known, so each kind is compared with every richer one. With sums of squares S
//! and S′, Δ more parameters and ν points to spare for the richer kind, `(ν + Δ/2 − 1)·ln(S/S′)` is
//! nearly χ² with Δ degrees of freedom if the simpler kind is right: the F test, in Bartlett's form.

use super::problem::Problem;
use super::robust::OUTLIER_MEDIANS;
use crate::primitive::PrimitiveKind;
use crate::primitive::estimate::Estimate;

/// The values that χ² passes once in 10,000 times, for 1 to 4 degrees of freedom.
const SIGNIFICANT: [f64; 4] = [15.14, 18.42, 21.11, 23.51];
/// The same for once in 100 times. A cylinder is no richer form of a sphere, so it cannot fit a
/// sphere's noise better unless the points are too few to tell them apart.
const SIGNIFICANT_FOR_CYLINDER: f64 = 6.63;
/// A richer kind must also divide the RMS distance by this. Among many points, the least error of
/// form is significant, and every scanned bore would be a torus.
const WORTHWHILE: f64 = 1.05;

/// What the search found for one kind.
pub(super) struct Candidate {
    pub kind: PrimitiveKind,
    /// Distinct minima on the sample, best first. There is at least one.
    pub estimates: Vec<Estimate>,
    /// The median distance, if the loss is robust.
    pub median: Option<f64>,
}

/// The index of the one to take. The candidates are in order, simplest first.
pub(super) fn simplest(problem: &Problem, candidates: &[Candidate]) -> usize {
    let outdone = |index: usize| {
        candidates[index + 1..].iter().any(|richer| outdoes(problem, richer, &candidates[index]))
    };
    (0..candidates.len()).find(|&index| !outdone(index)).expect("nothing outdoes the last")
}

fn outdoes(problem: &Problem, richer: &Candidate, simpler: &Candidate) -> bool {
    // They are judged on the points that neither takes for outliers.
    let limits = [simpler, richer].map(|it| OUTLIER_MEDIANS * it.median.unwrap_or(f64::INFINITY));
    let mut count = 0;
    let mut sums = [0.0; 2];
    for &(point, weight) in &problem.sample {
        let distances = [simpler, richer].map(|it| it.estimates[0].residual(point).abs());
        if distances[0] <= limits[0] && distances[1] <= limits[1] {
            count += 1;
            for (sum, distance) in sums.iter_mut().zip(distances) {
                *sum += weight * (distance.powi(2) + problem.rounding.powi(2));
            }
        }
    }
    let ratio = sums[0] / sums[1];
    let [fewer, more] = [simpler, richer].map(|it| it.kind.freedoms(problem.dimension));
    let extra = more - fewer;
    let factor = count as f64 - more as f64 + 0.5 * extra as f64 - 1.0;
    let threshold = match (simpler.kind, richer.kind) {
        (PrimitiveKind::Sphere, PrimitiveKind::Cylinder) => SIGNIFICANT_FOR_CYLINDER,
        _ => SIGNIFICANT[extra - 1],
    };
    count > more && ratio > WORTHWHILE.powi(2) && factor * ratio.ln() > threshold
}
