//! Checks that faces bound a solid, from their geometry alone.
//!
//! Seen from outside, each face lies on the left of its edges. So the faces close if every edge
//! has a *mate* within the tolerance that runs the other way. That could still hide a missing face
//! where solids touch, so the vector area `½∮ x × dx` of each shell's edges must vanish too. Last,
//! no shell may wind negatively round the points outside it.

use super::arc::EdgeArc;
use super::skin::Skin;
use super::winding::Shells;
use crate::control::{Control, memory};
use crate::error::{Error, Result, attempted};
use crate::geometry::{DisjointSets, Point, vector};
use crate::poly::gauss;

/// Where each arc looks for its mate.
const SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];
/// An edge shorter than this many tolerances needs no mate: it is a pole, or lost in the gaps.
const SHORTEST_EDGE: f64 = 2.0;
/// Arcs in one task.
const BATCH: usize = 256;
/// The points of a shell that vote on whether it is inside out, and the tries to find them.
const VOTES: usize = 5;
const TRIES: usize = 200;
/// They are this many tolerances off their faces.
const VOTER_OFFSET: f64 = 2.0;

/// The widest gap along one arc.
#[derive(Clone, Copy)]
struct Gap {
    width: f64,
    at: Point,
}

/// The shells of faces that close. The tolerance grows up to `max_tolerance` if gaps need it.
pub(super) fn close(skin: &mut Skin, max_tolerance: f64, control: &Control) -> Result<Shells> {
    let control = &control.nested();
    let widest_allowed = max_tolerance.max(skin.scales.tolerance);
    let gaps = gaps(skin, widest_allowed, control)?;
    let widest = gaps.iter().map(|gap| gap.width).fold(0.0, f64::max);
    if widest > widest_allowed {
        return Err(unmated(skin, &gaps, widest_allowed)?);
    }
    skin.widen(widest, max_tolerance, control)?;

    let (sets, surpluses) = neighbours(skin, control)?;
    let shells = Shells::new(skin, sets)?;
    check_vector_areas(skin, &shells, &surpluses, control)?;
    check_outsides(skin, &shells, control)?;
    Ok(shells)
}

/// The chord of an arc, with the face on its left when seen from outside.
fn heading(skin: &Skin, arc: &EdgeArc) -> Point {
    vector::scale(vector::sub(arc.chord[1], arc.chord[0]), skin.faces[arc.source.face].sign)
}

/// The distance to the nearest `wanted` arc and that arc, if it is within `limit`.
fn nearest_arc(
    skin: &Skin,
    point: Point,
    mut limit: f64,
    wanted: impl Fn(&EdgeArc) -> bool,
) -> Result<Option<(f64, usize)>> {
    let mut best = None;
    skin.for_arcs_near(point, limit, |number, arc| {
        let foot = wanted(arc).then(|| arc.nearest(point, limit));
        if let Some((_, distance)) = foot.flatten() {
            limit = distance;
            best = Some((distance, number));
        }
        limit
    })?;
    Ok(best)
}

/// The gap of each arc. It is infinite past `widest_allowed`.
fn gaps(skin: &Skin, widest_allowed: f64, control: &Control) -> Result<Vec<Gap>> {
    let mut needs_mate = memory::with_capacity(skin.arcs.len())?;
    for edge in skin.arcs.chunk_by(EdgeArc::shares_edge) {
        let length: f64 = edge.iter().map(EdgeArc::length).sum();
        let is_long = length > SHORTEST_EDGE * skin.scales.tolerance;
        // The direction of an arc as short as its own error means nothing.
        let counts =
            |arc: &EdgeArc| arc.source.edge.is_some() && arc.length() > skin.scales.accuracy;
        needs_mate.extend(edge.iter().map(|arc| is_long && counts(arc)));
    }
    let gap_of = |number: usize| {
        let arc = &skin.arcs[number];
        let own = heading(skin, arc);
        let mut widest = Gap { width: 0.0, at: arc.chord[0] };
        for share in SAMPLES.into_iter().filter(|_| needs_mate[number]) {
            let at = arc.curve.point([share, 0.0]);
            let opposes = |other: &EdgeArc| vector::dot(own, heading(skin, other)) < 0.0;
            let mate = nearest_arc(skin, at, widest_allowed.next_up(), opposes)?;
            let width = mate.map_or(f64::INFINITY, |(distance, _)| distance);
            if width > widest.width {
                widest = Gap { width, at };
            }
        }
        Ok(widest)
    };
    control.map_chunks(skin.arcs.len(), BATCH, |range, _| range.map(gap_of).collect())
}

fn spelled([x, y, z]: Point) -> String {
    let rounded = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    format!("({:?}, {:?}, {:?})", rounded(x), rounded(y), rounded(z))
}

/// Blames the face that has the greatest share of its edges without a mate.
fn unmated(skin: &Skin, gaps: &[Gap], tolerance: f64) -> Result<Error> {
    let mut lengths = memory::filled([0.0; 2], skin.faces.len())?;
    for (arc, gap) in skin.arcs.iter().zip(gaps) {
        lengths[arc.source.face][usize::from(gap.width > tolerance)] += arc.length();
    }
    let blame = |number: usize| {
        let [mated, free] = lengths[skin.arcs[number].source.face];
        [free / (mated + free), skin.arcs[number].length()]
    };
    let free = (0..gaps.len()).filter(|&number| gaps[number].width > tolerance);
    let worst =
        free.reduce(|a, b| if blame(b) > blame(a) { b } else { a }).expect("an arc is free");
    let arc = &skin.arcs[worst];
    let face = arc.source.face;
    let at = gaps[worst].at;

    let alignment = |other: &EdgeArc| {
        vector::dot(heading(skin, arc), heading(skin, other)) / (arc.length() * other.length())
    };
    let runs_alike = |other: &EdgeArc| other.source.face != face && alignment(other) > 0.5;
    if let Some((_, other)) = nearest_arc(skin, at, tolerance.next_up(), runs_alike)? {
        return Ok(error!(
            InvalidArgument,
            "face {face} is reversed: it and face {} run the same way along their edge at {}; \
             reverse one of them",
            skin.arcs[other].source.face,
            spelled(at)
        ));
    }
    let nearest = nearest_arc(skin, at, f64::MAX, |other| {
        other.source.face != face && alignment(other) < -0.5
    })?;
    let nearest = nearest.map_or(String::new(), |(distance, other)| {
        format!(" (face {} is {distance:.3e} away)", skin.arcs[other].source.face)
    });
    Ok(error!(
        InvalidArgument,
        "face {face} has an edge at {} that no face meets within the tolerance of \
         {tolerance:.3e}{nearest}; add the missing face, raise the tolerance above the gap, or \
         make an open shell",
        spelled(at)
    ))
}

/// The sets of faces that hang together, and for each arc by how many the edges along it that run
/// one way outnumber those that run the other.
fn neighbours(skin: &Skin, control: &Control) -> Result<(DisjointSets, Vec<i32>)> {
    let tolerance = skin.scales.tolerance.next_up();
    let near_to = |number: usize, control: &Control| {
        control.check()?;
        let arc = &skin.arcs[number];
        let middle = arc.curve.point([0.5, 0.0]);
        let mut edges = Vec::new();
        skin.for_arcs_near(middle, tolerance, |_, other| {
            if other.nearest(middle, tolerance).is_some() {
                let alike = vector::dot(heading(skin, arc), heading(skin, other)) > 0.0;
                edges.push((other.source.face, other.source.edge, if alike { 1 } else { -1 }));
            }
            tolerance
        })?;
        edges.sort_unstable();
        edges.dedup();
        let surplus: i32 = edges.iter().filter(|edge| edge.1.is_some()).map(|edge| edge.2).sum();
        Ok((surplus, edges))
    };
    let mut sets = DisjointSets::new(skin.faces.len())?;
    let mut surpluses = memory::with_capacity(skin.arcs.len())?;
    // In rounds, so that few lists of neighbours are held at once.
    for first in (0..skin.arcs.len()).step_by(64 * BATCH) {
        let count = (skin.arcs.len() - first).min(64 * BATCH);
        let found = control.map_chunks(count, BATCH, |range, control| {
            range.map(|k| near_to(first + k, control)).collect()
        })?;
        for (surplus, edges) in found {
            sets.join_all(edges.iter().map(|edge| edge.0));
            surpluses.push(surplus);
        }
    }
    Ok((sets, surpluses))
}

fn check_vector_areas(
    skin: &Skin,
    shells: &Shells,
    surpluses: &[i32],
    control: &Control,
) -> Result<()> {
    let rule = gauss(7);
    let mut areas = memory::filled([0.0; 3], shells.boxes.len())?;
    let mut lengths = memory::filled(0.0, shells.boxes.len())?;
    for (number, arc) in skin.arcs.iter().enumerate() {
        control.check_at(16 * number + 15)?;
        let shell = shells.of_face[arc.source.face];
        for &(share, weight) in &rule {
            let tangents = arc.curve.tangents([share, 0.0]);
            let arm = vector::sub(tangents.point, shells.boxes[shell].centre());
            let factor = 0.5 * weight * skin.faces[arc.source.face].sign;
            areas[shell] =
                vector::step(areas[shell], factor, vector::cross(arm, tangents.along[0]));
        }
        lengths[shell] += arc.length();
    }
    let leaks = |shell: usize| vector::norm(areas[shell]) > skin.scales.tolerance * lengths[shell];
    let arcs = skin.arcs.iter().zip(surpluses);
    let suspects =
        arcs.filter(|(arc, surplus)| **surplus != 0 && leaks(shells.of_face[arc.source.face]));
    match suspects.max_by(|a, b| a.0.length().total_cmp(&b.0.length())) {
        None => Ok(()),
        Some((arc, _)) => fail!(
            InvalidArgument,
            "face {} has an edge at {} where the faces do not pair up; add the missing face, or \
             remove one that is there twice",
            arc.source.face,
            spelled(arc.curve.point([0.5, 0.0]))
        ),
    }
}

fn check_outsides(skin: &Skin, shells: &Shells, control: &Control) -> Result<()> {
    let mut by_shell = memory::collect(0..skin.faces.len())?;
    by_shell.sort_unstable_by_key(|&face| (shells.of_face[face], face));
    let mut groups = memory::with_capacity(shells.boxes.len())?;
    groups.extend(by_shell.chunk_by(|&a, &b| shells.of_face[a] == shells.of_face[b]));
    control.map(groups, |faces, control| {
        let mut random = fastrand::Rng::with_seed(0);
        let mut against = Vec::new();
        let mut votes = 0;
        for _ in 0..TRIES {
            let number = faces[random.usize(..faces.len())];
            let face = &skin.faces[number];
            let at = face.region.extent.site([random.f64(), random.f64()]);
            let offset = VOTER_OFFSET * skin.scales.tolerance;
            let outside = vector::step(face.carrier.point(at), offset, face.normal(at));
            if !face.region.contains(at) || skin.nearest(outside, skin.scales.tolerance)?.is_some()
            {
                continue;
            }
            let Some(winding) = attempted(shells.winding(skin, outside, control))? else {
                continue;
            };
            against.extend((winding < 0).then_some(number));
            votes += 1;
            if votes == VOTES {
                break;
            }
        }
        ensure!(
            2 * against.len() <= votes,
            InvalidArgument,
            "face {} and the shell that it belongs to are inside out; reverse all of its faces",
            against[0]
        );
        Ok(())
    })?;
    Ok(())
}
