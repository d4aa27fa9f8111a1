//! The report of a piecewise fit: its distances and its warnings, in the caller's units.

use super::distances::{Probes, WALKS};
use super::repair::Repaired;
use super::scan::Scan;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Cloud;
use crate::fit::loss::Loss;
use crate::fit::options::FitOptions;
use crate::geometry::Point;
use crate::implicit::Report;

/// A larger share of the zero set without points is warned of. Full scans stay under a tenth of it.
const NOTABLE_GAP: f64 = 0.01;
/// A point is left behind if it is farther than this many spacings, and this many times the noise.
const BEHIND_SPACINGS: f64 = 2.0;
const BEHIND_NOISE: f64 = 6.0;
/// More handles than this for each thousand points are taken for the work of outliers or of normals
/// that point the wrong way. The most intricate of the test bodies has 4.
const PLAUSIBLE_HANDLES: f64 = 10.0;

/// A distance over this fraction of the largest so far is not merely estimated.
const NEARLY_LARGEST: f64 = 0.9;

/// A fit, and how it ended.
pub(super) struct FinishedFit {
    pub fit: Repaired,
    /// The noise of the points, in the unit cube.
    pub noise: f64,
    pub is_cut_short: bool,
    /// Whether weights were raised to bring points within a distance.
    pub is_reweighed: bool,
}

/// Sums over the distances from some points to the zero set.
#[derive(Clone, Copy, Default)]
struct DistanceSums {
    mass: f64,
    squares: f64,
    largest: f64,
    behind: usize,
}

impl DistanceSums {
    fn plus(self, other: Self) -> Self {
        Self {
            mass: self.mass + other.mass,
            squares: self.squares + other.squares,
            largest: self.largest.max(other.largest),
            behind: self.behind + other.behind,
        }
    }
}

pub(super) fn describe(
    cloud: Cloud,
    options: &FitOptions,
    scan: &Scan,
    outcome: &FinishedFit,
    control: &Control,
) -> Result<Report> {
    let probes = Probes::new(&outcome.fit, scan, control)?;
    let near = (BEHIND_SPACINGS * scan.guides.median_spacing()).max(BEHIND_NOISE * outcome.noise);
    let count = |sum: DistanceSums, (point, weight): (Point, f64)| {
        let distance = probes.distance(point, NEARLY_LARGEST * sum.largest);
        let is_behind = distance > near && distance > scan.guides.spacing(point).min(4.0 * near);
        let squares = weight * distance * distance;
        sum.plus(DistanceSums {
            mass: weight,
            squares,
            largest: distance,
            behind: usize::from(is_behind),
        })
    };

    // The sorted samples are far quicker to walk from, if they are still the caller's points.
    let is_reweighed = options.loss != Loss::Squared || outcome.is_reweighed;
    let forward = if scan.is_unchanged && !is_reweighed {
        let parts = control.map(scan.samples.chunks(WALKS), |run, _| {
            let weighted = run.iter().map(|sample| (sample.point, f64::from(sample.weight)));
            Ok(weighted.fold(DistanceSums::default(), count))
        })?;
        parts.into_iter().fold(DistanceSums::default(), DistanceSums::plus)
    } else {
        let of_block = |block: &[(Point, f64)]| {
            let local = block.iter().map(|&(point, weight)| (scan.frame.to_local(point), weight));
            Ok(local.fold(DistanceSums::default(), count))
        };
        cloud.reduce(control, of_block, DistanceSums::plus)?.unwrap_or_default()
    };
    let reverse = probes.reverse(scan, control)?;

    let unit = scan.unit();
    let discounted = scan.samples.iter().filter(|sample| sample.weight == 0.0).count();
    let stop_reason = match (outcome.is_cut_short, options.within) {
        (true, _) => "the model has no room for a finer level",
        (false, Some(_)) => "every point is within the distance",
        (false, None) => "finer cells would not fit the points better",
    };
    let mut warnings = scan.warnings.clone();
    let behind = if options.loss == Loss::Squared { forward.behind } else { 0 };
    warnings.extend(faults(scan, outcome, reverse.unsupported_share, behind));
    let farthest = unit * reverse.largest;
    if reverse.unsupported_share > 0.0 && options.within.is_some_and(|limit| farthest > limit) {
        warnings.push(format!(
            "every point is within the distance, but in gaps the fit is up to {farthest:.3e} from \
             the points"
        ));
    }
    Ok(Report {
        converged: Some(!outcome.is_cut_short),
        stop_reason: Some(stop_reason.into()),
        rms_distance: Some(unit * (forward.squares / forward.mass).sqrt()),
        max_distance: Some(unit * forward.largest),
        rms_reverse_distance: Some(unit * reverse.rms),
        max_reverse_distance: Some(unit * reverse.largest),
        unsupported_share: Some(reverse.unsupported_share),
        outliers: (options.loss != Loss::Squared).then_some(scan.dropped + discounted),
        warnings,
        ..Report::new("piecewise fit")
    })
}

/// What the caller should know of a fit. `behind` counts the points that it does not come near.
fn faults(
    scan: &Scan,
    outcome: &FinishedFit,
    unsupported_share: f64,
    behind: usize,
) -> Vec<String> {
    let mut warnings = Vec::new();
    if unsupported_share > NOTABLE_GAP {
        let what = if scan.dimension == 2 { "curve" } else { "surface" };
        warnings.push(format!(
            "no point supports {:.0}% of the {what}, which closes gaps in the data by a guess",
            100.0 * unsupported_share
        ));
    }
    if behind > 0 {
        warnings.push(format!(
            "the fit leaves out {behind} of the points; if they are outliers use the Cauchy loss, \
             and if not, ask for a distance to be within"
        ));
    }
    let pieces = &outcome.fit.pieces.list;
    let handles: usize = pieces.iter().map(|piece| piece.genus).sum();
    if handles as f64 > PLAUSIBLE_HANDLES * (scan.samples.len() as f64 / 1000.0).max(1.0) {
        warnings.push(format!(
            "the fit has {handles} handles, more than so few points can show; check the normals, \
             or use the Cauchy loss if there are outliers"
        ));
    }
    if outcome.fit.longest_tube > BEHIND_SPACINGS * scan.guides.median_spacing() {
        warnings.push(format!(
            "the data has several pieces, which thin tubes up to {:.3e} long now join; do not ask \
             for one piece to keep them apart",
            outcome.fit.longest_tube * scan.unit()
        ));
    }
    if outcome.is_cut_short {
        warnings.push(
            "the points hold finer detail than a model has room for; fit them in parts".into(),
        );
    }
    warnings
}
