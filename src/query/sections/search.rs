//! Everything that one pair of spans shares.
//!
//! Pairs of cells are halved, a level at a time, until each is proven empty or to hold one arc.
//! Those that resist are near a tangency, so `contact` is tried on some of them, and the cells in
//! its zone are set aside. The arcs are then traced. What is left at the limit of work is traced
//! without proof.

use super::border::{Border, with_turns};
use super::cell::Cell;
use super::contact::{self, Tangency};
use super::march::{Marcher, Track};
use super::node::{CurvePoint, Law, Segment};
use super::overlap::{self, Rim};
use super::pair::{Pair, Site, cofactors};
use super::proof::{Cells, Leaf, PairTopology, judge};
use super::seams::Seams;
use super::separator::Separator;
use super::zone::Zones;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Bounds;
use crate::geometry::vector::{self, cross, norm};

/// The most pairs of cells in one level, and in all levels of one pair of spans. They bound its
/// memory to about 60 MB, and its time to about a second at low degrees.
const MAX_LEVEL: usize = 50_000;
const MAX_CELLS: usize = 1_000_000;
/// A generous bound on the memory for one undecided pair of cells and its halves.
const BYTES_PER_CELL: usize = 1500;
/// The smallest cell, over the noise.
const SMALLEST_CELL: f64 = 1e3;
/// Tangency is sought from cells below this share of the span's size, at an angle below this sine.
const SMALL: f64 = 1.0 / 8.0;
const SHALLOW: f64 = 0.2;
/// It is sought whenever all four sides have been halved, from one in this many cells, up to a
/// limit.
const LEVELS_PER_TRIAL: usize = 4;
const CELLS_PER_TRIAL: usize = 48;
const MAX_TRIALS: usize = 24;
/// A level with this many cells suggests surfaces that nearly coincide.
const CROWDED: usize = 3000;
/// The most undecided cells from which a crossing is sought.
const MAX_SEEDS: usize = 4096;

/// What a pair of spans shares, in the shared coordinates.
#[derive(Default)]
pub(super) struct Findings {
    pub tracks: Vec<Track>,
    pub rims: Vec<Rim>,
    pub zones: Zones,
    /// Boxes round what is not proven.
    pub doubts: Vec<Bounds>,
    /// Whether the spans are tangent from border to border to within the tolerance, and miss each
    /// other somewhere on the way. The search has then stopped, to be repeated with a gap.
    pub needs_gap: bool,
}

struct CellSearch<'a> {
    pair: &'a Pair<'a>,
    seams: Option<Seams>,
    separator: Option<Separator>,
    found: Findings,
    leaves: Vec<Leaf>,
    /// Sites near which there may be a crossing that no leaf holds.
    hints: Vec<Site>,
    has_tried_near_miss: bool,
}

pub(super) fn search(pair: &Pair, control: &Control) -> Result<Findings> {
    let whole = |surface: usize| {
        let ends = [pair.extensions[2 * surface], pair.extensions[2 * surface + 1]];
        let middle = ends.map(|[below, above]| 0.5 * (1.0 + above - below));
        let half = ends.map(|[below, above]| 0.5 * (1.0 + above + below));
        pair.span(surface).map(|span| Cell::new(span, middle, half))
    };
    let root = Cells { first: whole(0).expect("the first surface is a span"), second: whole(1) };
    let seams = Seams::of(pair);
    if matches!(judge(pair, &root), PairTopology::Empty) {
        return Ok(Findings::default());
    }
    let mut search = CellSearch {
        pair,
        seams,
        separator: None,
        found: Findings::default(),
        leaves: Vec::new(),
        hints: Vec::new(),
        has_tried_near_miss: false,
    };
    if !search.find_overlap(&[], control)? {
        search.found.zones.balls = contact::poles(pair);
        search.divide(root, control)?;
        if search.found.needs_gap {
            return Ok(Findings { needs_gap: true, ..Findings::default() });
        }
        search.trace(control)?;
    }
    let Findings { zones, doubts, .. } = &mut search.found;
    doubts.extend(zones.balls.iter().map(|ball| ball.bounds()));
    doubts.extend(zones.sleeves.iter().filter_map(|sleeve| sleeve.bounds()));
    Ok(search.found)
}

impl CellSearch<'_> {
    fn divide(&mut self, root: Cells, control: &Control) -> Result<()> {
        let mut level = vec![root];
        let mut count = 0;
        let mut was_crowded = false;
        let mut abandoned = Vec::new();
        for depth in 0usize.. {
            count += level.len();
            let mut undecided = self.decide(level, control)?;
            if undecided.is_empty() {
                break;
            }
            if depth.is_multiple_of(LEVELS_PER_TRIAL) {
                self.find_contacts(&undecided, control)?;
                if self.found.needs_gap {
                    return Ok(());
                }
                undecided.retain(|(cells, _)| !self.found.zones.hide(cells));
            }
            if undecided.len() > CROWDED && !was_crowded {
                was_crowded = true;
                let sites: Vec<Site> =
                    some_of(&undecided, 256).map(|entry| entry.0.middle()).collect();
                if self.find_overlap(&sites, control)? {
                    return Ok(());
                }
                self.separator = Separator::find(self.pair, control)?;
            }

            let is_spent = count > MAX_CELLS || 2 * undecided.len() > MAX_LEVEL;
            // In a crowd, or at a shape's own poles, detail below the tolerance is not worth the
            // work.
            let is_hopeless = undecided.len() > CROWDED || self.seams.is_some();
            let smallest = if is_hopeless { self.pair.options.tolerance } else { 0.0 };
            memory::require(undecided.len() * BYTES_PER_CELL)?;
            level = memory::with_capacity(2 * undecided.len())?;
            for (index, (cells, _)) in undecided.into_iter().enumerate() {
                self.poll(index, control)?;
                if is_spent || cells.size() < smallest || self.is_too_small(&cells) {
                    memory::reserve(&mut abandoned, 1)?;
                    abandoned.push(cells);
                } else {
                    level.extend(self.halves(&cells));
                }
            }
        }
        self.hints.extend(some_of(&abandoned, MAX_SEEDS).map(Cells::middle));
        for cells in &abandoned {
            let bounds = cells.first.flat.map_or(self.pair.first.bounds, |flat| flat.bounds());
            add_doubt(&mut self.found.doubts, bounds);
        }
        Ok(())
    }

    /// A cell of high degree takes long enough to need a poll of its own.
    fn poll(&self, index: usize, control: &Control) -> Result<()> {
        let points: usize = self.pair.spans().map(|(_, span)| span.net.values.len()).sum();
        let is_costly = points > 200 || self.separator.is_some() || self.pair.span(1).is_none();
        if index.is_multiple_of(if is_costly { 4 } else { 256 }) { control.check() } else { Ok(()) }
    }

    /// Keeps the leaves of a level, and returns its undecided cells with their sines.
    fn decide(&mut self, level: Vec<Cells>, control: &Control) -> Result<Vec<(Cells, f64)>> {
        let mut undecided = memory::with_capacity(level.len())?;
        for (index, cells) in level.into_iter().enumerate() {
            self.poll(index + 1, control)?;
            match judge(self.pair, &cells) {
                PairTopology::Empty => {}
                _ if self.seams.as_ref().is_some_and(|seams| seams.explain(self.pair, &cells)) => {}
                PairTopology::Arc(leaf) => {
                    memory::reserve(&mut self.leaves, 1)?;
                    self.leaves.push(leaf);
                }
                _ if self.found.zones.hide(&cells) => {}
                _ if self.separator.as_mut().is_some_and(|other| other.excludes(&cells)) => {}
                PairTopology::Undecided(sine) => undecided.push((cells, sine)),
            }
        }
        Ok(undecided)
    }

    fn is_too_small(&self, cells: &Cells) -> bool {
        cells.size() <= SMALLEST_CELL * self.pair.noise
            || cells.half().iter().any(|&half| half < 16.0 * f64::EPSILON)
    }

    /// Halves the larger cell.
    fn halves(&self, cells: &Cells) -> [Cells; 2] {
        match cells.second.as_ref().zip(self.pair.span(1)) {
            Some((cell, span)) if cell.size() > cells.first.size() => {
                let with = |half| Cells { first: cells.first.clone(), second: Some(half) };
                cell.halves(span).clone().map(with)
            }
            _ => {
                let with = |first| Cells { first, second: cells.second.clone() };
                cells.first.halves(self.pair.first).clone().map(with)
            }
        }
    }

    /// If the spans coincide, makes that the whole of the findings.
    fn find_overlap(&mut self, hints: &[Site], control: &Control) -> Result<bool> {
        if self.seams.is_some() {
            return Ok(false);
        }
        let Some(rims) = overlap::outline(self.pair, hints, control)? else { return Ok(false) };
        let mut bounds = self.pair.first.bounds;
        if let Some(other) = self.pair.span(1) {
            bounds.lower = std::array::from_fn(|k| bounds.lower[k].max(other.bounds.lower[k]));
            bounds.upper = std::array::from_fn(|k| bounds.upper[k].min(other.bounds.upper[k]));
        }
        let doubts = vec![bounds.widened([self.pair.closeness(); 3])];
        self.found = Findings { rims, doubts, ..Findings::default() };
        self.leaves.clear();
        self.hints.clear();
        Ok(true)
    }

    fn find_contacts(&mut self, undecided: &[(Cells, f64)], control: &Control) -> Result<()> {
        let is_candidate = |(cells, sine): &&(Cells, f64)| {
            *sine < SHALLOW && cells.size() < SMALL * self.pair.scale
        };
        let candidates: Vec<_> = undecided.iter().filter(is_candidate).collect();
        let flattest = candidates.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let trials = (candidates.len() / CELLS_PER_TRIAL).min(MAX_TRIALS);
        for (cells, _) in flattest.into_iter().chain(some_of(&candidates, trials)) {
            control.check()?;
            let is_known = cells.flats().any(|flat| self.found.zones.hold(flat.centre, 0.0));
            if !is_known && !self.found.needs_gap {
                self.add_contact(cells.middle(), control)?;
            }
        }
        Ok(())
    }

    fn add_contact(&mut self, start: Site, control: &Control) -> Result<()> {
        let Findings { tracks, zones, .. } = &mut self.found;
        let is_new = |site, point| {
            let is_seam = self.seams.as_ref().is_some_and(|seams| seams.join(site));
            !is_seam && !zones.hold(point, 0.0)
        };
        match contact::find(self.pair, start) {
            Some(Tangency::Point(ball)) if is_new(ball.site, ball.point) => zones.balls.push(ball),
            Some(Tangency::Curve(seed)) if is_new(seed.site, seed.point) => {
                let mut marcher = Marcher::new(self.pair, &[], &zones.balls)?;
                if let Some(track) = marcher.track(Law::Valley, seed, control)? {
                    let (sleeve, crossings) = contact::sleeve(self.pair, &track.nodes);
                    zones.sleeves.push(sleeve);
                    self.hints.extend(crossings);
                    tracks.push(track);
                }
            }
            Some(Tangency::NearMiss(seed)) if !self.has_tried_near_miss => {
                self.has_tried_near_miss = true;
                self.found.needs_gap = is_whole_valley(self.pair, seed, control)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Traces the arc of every leaf, and then any crossing near a hint.
    fn trace(&mut self, control: &Control) -> Result<()> {
        let pair = self.pair;
        let Findings { tracks, zones, doubts, .. } = &mut self.found;
        let mut marcher = Marcher::new(pair, &self.leaves, &zones.balls)?;
        let mut follow = |marcher: &mut Marcher, seed: CurvePoint| -> Result<()> {
            let is_tangent = zones.sleeves.iter().any(|sleeve| {
                let is_shallow =
                    || pair.height(seed.site).is_some_and(|here| here.sine() < sleeve.sine);
                sleeve.holds(seed.point, 0.0) && is_shallow()
            });
            if !is_tangent {
                tracks.extend(marcher.track(Law::Crossing, seed, control)?);
            }
            Ok(())
        };

        for (number, leaf) in self.leaves.iter().enumerate() {
            control.check_at(64 * number + 63)?;
            let is_inner = (0..4).all(|k| (leaf.middle[k] - 0.5).abs() + leaf.half[k] <= 0.5);
            if is_inner && marcher.has_entered(number) {
                continue;
            }
            match seeds_of(pair, leaf, is_inner) {
                Some(seeds) => seeds.into_iter().try_for_each(|seed| follow(&mut marcher, seed))?,
                None => {
                    let point = pair.first.tangents([leaf.middle[0], leaf.middle[1]]).point;
                    add_doubt(doubts, Bounds::at(point));
                }
            }
        }
        for &hint in &self.hints {
            control.check()?;
            let is_seam =
                |seed: &CurvePoint| self.seams.as_ref().is_some_and(|seams| seams.join(seed.site));
            if let Some(seed) = crossing_near(pair, hint).filter(|seed| !is_seam(seed)) {
                follow(&mut marcher, seed)?;
            }
        }
        for &point in &marcher.dead_ends {
            add_doubt(doubts, Bounds::cube(3, point, pair.options.tolerance));
        }
        Ok(())
    }
}

/// Whether a valley stays within the tolerance until it closes or leaves the spans.
fn is_whole_valley(pair: &Pair, seed: CurvePoint, control: &Control) -> Result<bool> {
    let Some(loose) = pair.loosened() else { return Ok(false) };
    let mut marcher = Marcher::new(&loose, &[], &[])?;
    Ok(marcher.track(Law::Valley, seed, control)?.is_some() && marcher.dead_ends.is_empty())
}

/// Points of a leaf's arc, with one in each part of it that is within the spans.
fn seeds_of(pair: &Pair, leaf: &Leaf, is_inner: bool) -> Option<Vec<CurvePoint>> {
    let law = Law::Crossing;
    let node_at = |value: f64| law.node(pair, leaf.guess(value), [0.0; 4], leaf.axis);
    let middle = node_at(0.5 * (leaf.core.lower + leaf.core.upper))?;
    if is_inner {
        return Some(vec![middle]);
    }
    let mut ends = [node_at(leaf.core.lower)?, node_at(leaf.core.upper)?];
    if middle.heading[leaf.axis] < 0.0 {
        ends.reverse();
    }
    let mut nodes = vec![ends[0]];
    with_turns(pair, law, &ends[0], &middle, &mut nodes);
    with_turns(pair, law, &middle, &ends[1], &mut nodes);

    // Across a corner, the arc can pass through the spans between two nodes that are outside them.
    let mut cuts = Vec::new();
    for two in nodes
        .windows(2)
        .filter(|two| two.iter().all(|node| Border::passed_by(pair, node).is_some()))
    {
        let segment = Segment::new(&two[0], &two[1]);
        cuts.extend(Border::all().filter_map(|border| border.cut(pair, law, segment, 0.0)));
    }
    nodes.append(&mut cuts);
    Some(nodes)
}

/// A point near a site where the height clearly changes sign.
fn crossing_near(pair: &Pair, site: Site) -> Option<CurvePoint> {
    /// The sign is looked at this many times the slack away.
    const CLEAR: f64 = 16.0;
    let start = pair.height(site)?.site;
    let columns = pair.linear(start)?.columns;
    let kernel = cofactors(&columns);
    let speeds = pair.first.tangents([start[0], start[1]]).along.map(norm);
    let axis = usize::from((kernel[1] * speeds[1]).abs() > (kernel[0] * speeds[0]).abs());
    let node = Law::Crossing.node(pair, start, kernel, axis)?;

    let here = pair.height(node.site)?;
    let across = cross(here.normal, node.tangent);
    let beside =
        |sign: f64| pair.height_beside(&here, vector::scale(across, sign * CLEAR * node.slack));
    let [left, right] = [beside(-1.0)?.value, beside(1.0)?.value];
    (left * right < 0.0 && left.abs().min(right.abs()) > 2.0 * here.noise).then_some(node)
}

/// Up to `count` of the items, evenly spread.
fn some_of<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let taken = count.min(items.len());
    (0..taken).map(move |k| &items[(2 * k + 1) * items.len() / (2 * taken)])
}

/// Adds a box, or merges it into one that it meets. The boxes stay few.
pub(super) fn add_doubt(doubts: &mut Vec<Bounds>, bounds: Bounds) {
    const MOST: usize = 64;
    let met = doubts.iter().position(|other| other.meets(&bounds));
    match met.or((doubts.len() >= MOST).then_some(MOST - 1)) {
        Some(index) => doubts[index] = doubts[index].union(bounds),
        None => doubts.push(bounds),
    }
}
