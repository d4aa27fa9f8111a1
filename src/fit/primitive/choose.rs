//! Picks the simplest kind that the noise allows.
//!
//! The noise is not known, so each kind is compared with every richer one. With sums of squares S
//! and S′, Δ more parameters and ν points to spare for the richer kind, `(ν + Δ/2 − 1)·ln(S/S′)` is
//! nearly χ² with Δ degrees of freedom if the simpler kind is right: the F test, in Bartlett's form.

use super::problem::{PrimitiveProblem, Weighted};
use super::robust::OUTLIER_MEDIANS;
use super::ties::normals_prefer;
use crate::fit::data::outliers::median;
use crate::primitive::PrimitiveKind;
use crate::primitive::estimate::Estimate;

/// The values that χ² passes once in 10,000 times, for 1 to 4 degrees of freedom.
const SIGNIFICANT: [f64; 4] = [15.14, 18.42, 21.11, 23.51];
/// The same for once in 100 times.
const SUGGESTIVE: [f64; 4] = [6.63, 9.21, 11.34, 13.28];
/// A richer kind must also divide the RMS distance by this. Among many points, the least error of
/// form is significant, and every scanned bore would be a torus.
const WORTHWHILE: f64 = 1.05;
/// With a point or two to spare hardly any gain is significant, and four probed points of a circle
/// would be a line. But no instrument's noise is this part of the points' spread, so a kind that
/// is so far off gives way to one that divides its RMS distance by `STRIKING`.
const GROSS_RMS: f64 = 0.01;
const STRIKING: f64 = 10.0;
/// A suggestive gain is worth a warning from here on.
const NOTABLE: f64 = 3.0;
/// Gaussian scatter is 2.6 times as far from its curve as from the nearest tube, in the median. Points
/// are taken for a curve up to twice that, if they are also within this part of their spread of it.
const SCATTER_RATIO: f64 = 5.0;
const THICKEST_CURVE: f64 = 0.02;

/// What the search found for one kind.
pub(super) struct KindFit {
    pub kind: PrimitiveKind,
    /// Distinct minima on the sample, best first. There is at least one.
    pub estimates: Vec<Estimate>,
    /// The median distance, if the loss is robust.
    pub median: Option<f64>,
}

/// The index of the one to take, and a warning if another may be right. The candidates are in
/// order, simplest first.
pub(super) fn simplest(
    problem: &PrimitiveProblem,
    candidates: &[KindFit],
) -> (usize, Option<String>) {
    let against_richer = |index: usize| {
        let compare = move |richer| Comparison::new(problem, &candidates[index], richer);
        candidates[index + 1..].iter().filter_map(compare)
    };
    let stands = |&index: &usize| !against_richer(index).any(|it| it.is_decisive());
    let chosen = (0..candidates.len()).find(stands).expect("nothing outdoes the last");
    (chosen, against_richer(chosen).find_map(|it| it.doubt()))
}

/// Whether a surface only follows the scatter of the points round a line or circle in space, as a
/// cylinder or torus does whose tube is as thin as the noise.
pub(super) fn is_scatter(problem: &PrimitiveProblem, surface: &KindFit, curve: &KindFit) -> bool {
    let [from_surface, from_curve] = [surface, curve].map(|candidate| {
        let distance = |at: &Weighted| candidate.estimates[0].residual(at.0).abs();
        median(&mut problem.sample.iter().map(distance).collect::<Vec<_>>()).max(problem.rounding)
    });
    let testable = problem.sample.len() > problem.fewest_points(curve.kind) + 1;
    testable && from_curve <= (SCATTER_RATIO * from_surface).min(THICKEST_CURVE)
}

/// A simpler kind and a richer one, on the points that neither takes for outliers.
struct Comparison {
    kinds: [PrimitiveKind; 2],
    /// Δ.
    extra: usize,
    /// The ratio of their RMS distances.
    gain: f64,
    chi_squared: f64,
    /// The simpler kind's RMS distance, in local units.
    rms: f64,
    /// For each, whether the normals are clearly its own and not the other's.
    normals_prefer: [bool; 2],
}

impl Comparison {
    /// `None` if the richer kind has no point to spare.
    fn new(problem: &PrimitiveProblem, simpler: &KindFit, richer: &KindFit) -> Option<Self> {
        let both = [simpler, richer];
        let best = both.map(|it| it.estimates[0]);
        let limits = both.map(|it| OUTLIER_MEDIANS * it.median.unwrap_or(f64::INFINITY));
        let mut count = 0;
        let mut total = 0.0;
        let mut sums = [0.0; 2];
        for &(point, weight) in &problem.sample {
            let distances = best.map(|estimate| estimate.residual(point).abs());
            if distances[0] <= limits[0] && distances[1] <= limits[1] {
                count += 1;
                total += weight;
                for (sum, distance) in sums.iter_mut().zip(distances) {
                    *sum += weight * (distance.powi(2) + problem.rounding.powi(2));
                }
            }
        }
        let [fewer, more] = both.map(|it| it.kind.freedoms(problem.dimension));
        let extra = more - fewer;
        let ratio = sums[0] / sums[1];
        let factor = count as f64 - more as f64 + 0.5 * extra as f64 - 1.0;
        (count > more).then(|| Self {
            kinds: both.map(|it| it.kind),
            extra,
            gain: ratio.sqrt(),
            chi_squared: factor * ratio.ln(),
            rms: (sums[0] / total).sqrt(),
            normals_prefer: [0, 1].map(|k| normals_prefer(problem, &best[k], &best[1 - k])),
        })
    }

    /// A cylinder or cone is no richer form of a sphere, so it cannot fit a sphere's noise as well
    /// unless the points are too few or too regular to tell them apart.
    fn is_nested(&self) -> bool {
        use PrimitiveKind::*;
        !matches!(self.kinds, [Sphere, Cylinder | Cone])
    }

    /// Whether the richer kind, though it is no form of the simpler, fits about as well.
    fn is_tie(&self) -> bool {
        let not_worse = self.gain > WORTHWHILE.recip()
            || (self.gain > NOTABLE.recip() && -self.chi_squared < SUGGESTIVE[self.extra - 1]);
        !self.is_nested() && not_worse
    }

    fn is_decisive(&self) -> bool {
        let threshold = if self.is_nested() { SIGNIFICANT } else { SUGGESTIVE }[self.extra - 1];
        let significant = self.gain > WORTHWHILE && self.chi_squared > threshold;
        let striking = self.rms > GROSS_RMS && self.gain > STRIKING;
        significant || striking || (self.is_tie() && self.normals_prefer[1])
    }

    /// A warning, if the simpler kind is taken and the richer one may be right.
    fn doubt(&self) -> Option<String> {
        let [simpler, richer] = self.kinds.map(PrimitiveKind::name);
        let suggestive = self.gain > NOTABLE && self.chi_squared > SUGGESTIVE[self.extra - 1];
        let cause = if self.normals_prefer[0] {
            return None;
        } else if suggestive || self.gain > STRIKING {
            format!("{:.0} times as near as the {simpler}, but on few points", self.gain)
        } else if self.is_tie() {
            format!("as near as the {simpler}")
        } else {
            return None;
        };
        Some(format!(
            "the data does not determine the kind: the best {richer} is {cause}; add points, or \
             name the kind"
        ))
    }
}
