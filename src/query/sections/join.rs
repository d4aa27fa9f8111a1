//! Joins strands end to end into branches, nearest ends first.

use super::result::{Branch, BranchKind, Section, SectionSpline};
use super::strand::{Station, Strand};
use crate::control::memory;
use crate::error::Result;
use crate::geometry::{Bounds, Hierarchy, Point, vector};

/// A crack below this share of the tolerance is closed without starting a new spline.
const SEAMLESS: f64 = 0.05;

/// Distances between ends that differ by this share of the reach count as equal.
const TIE: f64 = 1e-6;

/// A point where the surfaces are tangent, and the radius within which a strand ends at it.
#[derive(Clone, Copy)]
pub(super) struct Singularity {
    pub point: Point,
    pub radius: f64,
}

/// End `2k` is the start of strand `k`, and end `2k + 1` its finish.
pub(super) fn join(
    mut strands: Vec<Strand>,
    singularities: &[Singularity],
    tolerance: f64,
    reach: f64,
) -> Result<Section> {
    let vertices: usize =
        strands.iter().map(|strand| strand.vertices.len() + strand.knots.len()).sum();
    memory::require(2 * strands.len() * Hierarchy::BYTES_PER_ITEM + 256 * vertices)?;
    let points: Vec<Point> = strands
        .iter()
        .flat_map(|s| [s.knots[0].point(), s.knots[s.knots.len() - 1].point()])
        .collect();
    let of_curves = (0..points.len()).filter(|end| strands[end / 2].knots.len() > 1);
    let index = Hierarchy::new(of_curves.map(|end| (end, Bounds::at(points[end]))));
    let ends_near = |point: Point, radius: f64| -> Result<Vec<usize>> {
        let mut ends = Vec::new();
        index.search(
            |bounds: &Bounds| (bounds.distance_to(point) <= radius).then_some(0.0),
            |end| {
                ends.push(end);
                Ok(f64::INFINITY)
            },
        )?;
        Ok(ends)
    };

    // Branches stop at a junction, since which of them goes on as which is a matter of taste.
    let mut junctions = Vec::new();
    let mut is_taken = vec![false; points.len()];
    for &Singularity { point, radius } in singularities {
        let mut ends = ends_near(point, radius)?;
        ends.retain(|end| strands[end / 2].kind != BranchKind::Overlap);
        let is_crossing = ends.iter().any(|end| strands[end / 2].kind == BranchKind::Crossing);
        if (is_crossing || ends.len() > 2) && !ends.iter().any(|&end| is_taken[end]) {
            junctions.push(point);
            for end in ends {
                is_taken[end] = true;
                let vertices = &mut strands[end / 2].vertices;
                let last = vertices.len() - 1;
                vertices[end % 2 * last].is_junction = true;
            }
        }
    }

    let mut offers = Vec::new();
    for end in (0..points.len()).filter(|end| strands[end / 2].knots.len() > 1) {
        for other in ends_near(points[end], reach)?.into_iter().filter(|&other| other > end) {
            let distance = vector::distance(points[end], points[other]);
            memory::reserve(&mut offers, 1)?;
            offers.extend(
                cost(&strands, [end, other], distance, reach).map(|cost| (cost, end, other)),
            );
        }
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    let mut partners = vec![None; points.len()];
    for (_, end, other) in offers {
        if !is_taken[end] && !is_taken[other] {
            is_taken[end] = true;
            is_taken[other] = true;
            partners[end] = Some(other);
            partners[other] = Some(end);
        }
    }

    let mut unused: Vec<Option<Strand>> = strands.into_iter().map(Some).collect();
    let mut branches = Vec::new();
    for first in 0..unused.len() {
        if unused[first].is_some() {
            let (chain, closed) = chain_through(first, &partners, &mut unused);
            branches.push(Branch::from_strands(&chain, closed, tolerance));
        }
    }
    Ok(Section { junctions, ..Section::new(branches, tolerance) })
}

/// The cost of joining two ends, if they may be joined.
fn cost(strands: &[Strand], [end, other]: [usize; 2], distance: f64, reach: f64) -> Option<f64> {
    let [a, b] = [&strands[end / 2], &strands[other / 2]];
    let is_stub = end / 2 == other / 2 && a.length() <= 4.0 * distance;
    if a.kind != b.kind || is_stub {
        return None;
    }
    let station = |strand: &Strand, end: usize| strand.knots[end % 2 * (strand.knots.len() - 1)];
    if a.kind != BranchKind::Overlap {
        // Of ends that coincide, prefer one that goes straight on, and one on the same patches.
        let sense = if end % 2 == other % 2 { -1.0 } else { 1.0 };
        let turn =
            1.0 - sense * vector::dot(station(a, end).tangent(), station(b, other).tangent());
        let changes = (0..2).filter(|&k| a.patches[k] != b.patches[k]).count();
        return Some(distance + TIE * reach * (4.0 * turn + changes as f64));
    }
    // Each pair of patches has its own outline, which follows its parameters where it can.
    let is_smooth = are_one_place(&station(a, end), &station(b, other), 4.0 * reach);
    (a.patches == b.patches).then_some(distance + if is_smooth { 0.0 } else { reach })
}

/// Takes the strands that are linked to one, in order and directed, and says whether they close.
fn chain_through(
    first: usize,
    partners: &[Option<usize>],
    unused: &mut [Option<Strand>],
) -> (Vec<Strand>, bool) {
    // Walk back to a loose end, or all the way round.
    let mut start = 2 * first;
    let mut closed = false;
    while let Some(before) = partners[start] {
        start = before ^ 1;
        closed = start == 2 * first;
        if closed {
            break;
        }
    }
    let mut chain = Vec::new();
    let mut next = Some(start);
    while let Some(entry) = next {
        let Some(strand) = unused[entry / 2].take() else { break };
        chain.push(if entry % 2 == 0 { strand } else { strand.reversed() });
        next = partners[entry ^ 1];
    }
    (chain, closed)
}

/// Whether two stations agree in space and in both planes of parameters, to within a distance.
fn are_one_place(a: &Station, b: &Station, distance: f64) -> bool {
    let agree = |k: usize| {
        let rate = |station: &Station| station.slopes[k].hypot(station.slopes[k + 1]);
        (a.values[k] - b.values[k]).hypot(a.values[k + 1] - b.values[k + 1])
            <= distance * rate(a).min(rate(b))
    };
    vector::distance(a.point(), b.point()) <= distance && agree(3) && agree(5)
}

impl Branch {
    /// The branch of one or more strands, each of which ends about where the next starts.
    pub(crate) fn from_strands(chain: &[Strand], closed: bool, tolerance: f64) -> Self {
        let continues = |before: &Strand, after: &Strand| {
            let last = &before.knots[before.knots.len() - 1];
            before.patches == after.patches
                && are_one_place(last, &after.knots[0], SEAMLESS * tolerance)
        };
        let mut vertices = Vec::new();
        let mut splines = Vec::new();
        let mut length = 0.0;
        for run in chain.chunk_by(continues) {
            vertices.push(run[0].vertices[0]);
            vertices.extend(run.iter().flat_map(|strand| &strand.vertices[1..]));
            splines.extend((run[0].knots.len() > 1).then(|| spline(run, length)));
            length = run.iter().fold(length, |sum, strand| sum + strand.length());
        }
        if closed {
            if continues(&chain[chain.len() - 1], &chain[0]) {
                vertices.pop();
            }
            vertices.push(vertices[0]);
        }
        Self { kind: chain[0].kind, closed, vertices, splines }
    }
}

/// The B-spline form of Hermite cubics. A knot is double where the slopes agree, as they do within
/// a strand, and triple between strands.
fn spline(run: &[Strand], start: f64) -> SectionSpline {
    let mut knots = vec![start; 4];
    let mut controls = vec![run[0].knots[0].values];
    let mut offset = start;
    for strand in run {
        for two in strand.knots.windows(2) {
            let third = (two[1].length - two[0].length) / 3.0;
            let inner = |knot: &Station, step: f64| {
                std::array::from_fn(|k| knot.values[k] + step * knot.slopes[k])
            };
            controls.extend([inner(&two[0], third), inner(&two[1], -third)]);
            knots.extend([offset + two[1].length; 2]);
        }
        offset += strand.length();
        controls.push(strand.knots[strand.knots.len() - 1].values);
        knots.push(offset);
    }
    knots.push(offset);
    SectionSpline {
        patches: run[0].patches,
        knots,
        points: controls.iter().map(|values| [values[0], values[1], values[2]]).collect(),
        parameters: [3, 5]
            .map(|k| controls.iter().map(|values| [values[k], values[k + 1]]).collect()),
    }
}
