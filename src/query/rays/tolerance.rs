//! A ray's meetings with a zero set, to a modelling tolerance.
//!
//! The places that matter are the true meetings, the ray's ends, and its nearest approaches, which
//! show as tangencies when the beam is widened. Those whose true distance is within the tolerance
//! are kept. Neighbours between which the ray stays within it form a run, and each run is one hit.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector;
use crate::zeroset::{Beam, Finder, Meeting, ZeroSet, is_in_range};

/// The beam is widened by this many tolerances, since it judges nearness only to first order.
const WIDENING: f64 = 2.0;
/// The stretch between two places is tested at this many points, less one. Between two neighbours
/// the function has no root, so it usually has one bulge, and the middle is tested first.
const PARTS: usize = 16;

/// A place on the ray that is within the tolerance.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub meeting: Meeting,
    /// Its distance from the zero set.
    pub gap: f64,
    /// Whether the ray truly meets the zero set there.
    is_true: bool,
}

impl Approach {
    pub fn exact(meeting: Meeting) -> Self {
        Self { meeting, gap: 0.0, is_true: true }
    }

    fn at(&self) -> f64 {
        self.meeting.span().lower
    }
}

/// Everything is in unit coordinates.
pub(super) struct Tolerant<'a> {
    pub zeros: &'a dyn ZeroSet,
    pub finder: Finder<'a>,
    pub tolerance: f64,
    pub control: &'a Control,
}

impl Tolerant<'_> {
    pub fn meet(&mut self, beam: &Beam) -> Result<Vec<Approach>> {
        let exact = self.zeros.meet(beam);
        let mut places: Vec<_> = exact.iter().copied().map(Approach::exact).collect();
        if let [Meeting::Overlap(_)] = exact[..] {
            return Ok(places);
        }

        // Add the near misses.
        let wide =
            self.zeros.meet(&Beam { drift: beam.drift + WIDENING * self.tolerance, ..*beam });
        let ends = [beam.range.lower, beam.range.upper];
        let turns = wide.iter().copied().filter(|it| matches!(it, Meeting::Tangent(_)));
        for meeting in turns.chain(ends.map(Meeting::Crossing)) {
            let at = meeting.span().lower.clamp(ends[0], ends[1]);
            if let Some(gap) = self.gap(beam, at)? {
                places.push(Approach { meeting, gap, is_true: false });
            }
        }
        places.sort_by(|a, b| a.at().total_cmp(&b.at()));

        // An endless ray overlaps only if a parallel line lies in the zero set.
        let is_endless = !ends.iter().all(|end| end.is_finite());
        if is_endless && matches!(wide[..], [Meeting::Overlap(_)]) {
            let nearest_start = 0f64.clamp(ends[0], ends[1]);
            if let Some(gap) = self.gap(beam, nearest_start)? {
                return Ok(vec![Approach {
                    meeting: Meeting::Overlap(beam.range),
                    gap,
                    is_true: false,
                }]);
            }
        }

        // Gather runs.
        let mut hits = Vec::new();
        let mut first = 0;
        let mut widest: f64 = 0.0;
        for last in 0..places.len() {
            widest = widest.max(places[last].gap);
            if let Some(next) = places.get(last + 1)
                && let Some(gap) = self.widest_gap(beam, places[last].at(), next.at())?
            {
                widest = widest.max(gap);
                continue;
            }
            let is_whole = places[first].at() <= ends[0] && places[last].at() >= ends[1];
            hits.push(if is_whole && ends[0] < ends[1] {
                Approach { meeting: Meeting::Overlap(beam.range), gap: widest, is_true: false }
            } else {
                condense(&places[first..=last])
            });
            first = last + 1;
            widest = 0.0;
        }
        Ok(hits)
    }

    /// The distance of a place on the beam, if it is within the tolerance.
    fn gap(&mut self, beam: &Beam, at: f64) -> Result<Option<f64>> {
        let point = vector::step(beam.start, at, beam.heading);
        if !is_in_range(point) {
            return Ok(None);
        }
        self.control.check()?;
        let distance = (self.finder)(point, self.control)?.distance;
        Ok((distance <= self.tolerance).then_some(distance))
    }

    /// The greatest distance between two places, if it is within the tolerance.
    fn widest_gap(&mut self, beam: &Beam, from: f64, to: f64) -> Result<Option<f64>> {
        let mut widest: f64 = 0.0;
        for part in (PARTS / 2..PARTS).chain(1..PARTS / 2) {
            let at = from + (to - from) * part as f64 / PARTS as f64;
            let Some(gap) = self.gap(beam, at)? else { return Ok(None) };
            widest = widest.max(gap);
        }
        Ok(Some(widest))
    }
}

/// One hit for a run. It is a crossing if the ray leaves the run on the other side.
fn condense(run: &[Approach]) -> Approach {
    let is_crossing = |it: &&Approach| it.is_true && matches!(it.meeting, Meeting::Crossing(_));
    let crossings: Vec<&Approach> = run.iter().filter(is_crossing).collect();
    if crossings.len() % 2 == 1 {
        return *crossings[crossings.len() / 2];
    }
    let by_gap = |a: &&Approach, b: &&Approach| a.gap.total_cmp(&b.gap);
    let turns = run.iter().filter(|it| matches!(it.meeting, Meeting::Tangent(_)));
    match (turns.min_by(by_gap), crossings.first()) {
        (Some(turn), _) => *turn,
        (None, Some(first)) => Approach::exact(Meeting::Tangent(first.at())),
        (None, None) => *run.iter().min_by(by_gap).unwrap_or(&run[0]),
    }
}
