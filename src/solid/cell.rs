//! The cells of a face: the whole of a primitive, or the nearly flat pieces of a NURBS.
//!
//! Where the face has an implicit equation, lines and points are solved against that, and the NURBS
//! only supplies the parameters for trimming.

use super::arc::EdgeArc;
use super::contact::{Contact, ContactSource, Place};
use super::foot::nearest_on_span;
use super::line::Line;
use super::piece::FlatPiece;
use super::pierce::{Piercing, is_interior, pierce};
use super::placed::PlacedPrimitive;
use super::scales::Scales;
use super::span::Span;
use super::surface::{Carrier, SpanGrid, normal_of_span};
use super::trimmed::TrimmedFace;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};

/// The most that a row of a piece's control points sags, as a share of the row's length.
const FLATNESS: f64 = 0.08;
/// Halvings of one span. Flatness only saves time, so a span that stays bent does no harm.
const MOST_HALVINGS: usize = 8;
/// A point of a recognized primitive is on a piece within this many times its deviation.
const ON_PIECE: f64 = 2.0;

#[derive(Clone, Debug)]
pub(crate) struct FaceCell {
    pub face: usize,
    pub bounds: Bounds,
    /// There is none if the cell is a whole face on a primitive.
    pub piece: Option<Box<FlatPiece>>,
}

/// The cells of the face with this number and these arcs.
pub(super) fn cells_of(
    face: &TrimmedFace,
    number: usize,
    arcs: &[EdgeArc],
    scales: &Scales,
    control: &Control,
) -> Result<Vec<FaceCell>> {
    let margin = 2.0 * ON_PIECE * scales.accuracy.max(face.deviation);
    let grid = match &face.carrier {
        Carrier::Nurbs(grid) => grid,
        Carrier::Primitive(placed) => {
            let edges = arcs.iter().flat_map(|arc| arc.curve.control_points());
            let extremes = placed.extremes().filter_map(|at| face.trim(at));
            let points = edges.chain(extremes.map(|at| face.carrier.point(at)));
            let bounds = Bounds::around(points).expect("a face has an arc").widened([margin; 3]);
            return Ok(vec![FaceCell { face: number, bounds, piece: None }]);
        }
    };
    let mut cells = Vec::new();
    for whole in grid.spans.iter().filter_map(|span| cropped(span, grid, &face.region.extent)) {
        control.check()?;
        let positive = whole.net.range(|entry| entry[3]).lower > 0.0;
        ensure!(positive, InvalidArgument, "its loops leave its surface too far to continue it");
        let mut pending = vec![(whole, 0)];
        while let Some((span, halvings)) = pending.pop() {
            let is_cut = face.region.cuts(&span.domain);
            if !is_cut && !face.region.contains(span.domain.site([0.5; 2])) {
                continue;
            }
            let bends = [0, 1].map(|axis| bend(&span, axis, scales.accuracy));
            if bends[0].max(bends[1]) > FLATNESS && halvings < MOST_HALVINGS {
                let axis = usize::from(bends[1] > bends[0]);
                pending.extend(span.halves(axis).map(|half| (half, halvings + 1)));
                continue;
            }
            let bounds = span.bounds().widened([margin; 3]);
            let piece = Some(Box::new(FlatPiece::new(span, is_cut, margin)));
            memory::reserve(&mut cells, 1)?;
            cells.push(FaceCell { face: number, bounds, piece });
        }
    }
    Ok(cells)
}

/// The part of a span within the extent of the loops. An end span is continued up to it.
fn cropped(span: &Span, grid: &SpanGrid, extent: &Bounds<2>) -> Option<Span> {
    let whole = grid.domain();
    let mut domain = *extent;
    for k in 0..2 {
        if span.domain.lower[k] != whole.lower[k] {
            domain.lower[k] = domain.lower[k].max(span.domain.lower[k]);
        }
        if span.domain.upper[k] != whole.upper[k] {
            domain.upper[k] = domain.upper[k].min(span.domain.upper[k]);
        }
    }
    (0..2).all(|k| domain.width(k) > 0.0).then(|| span.over(domain))
}

/// The sag along an axis, relative to the longest of three chords along it.
fn bend(span: &Span, axis: usize, accuracy: f64) -> f64 {
    let chord = |across: f64| {
        let end =
            |along: f64| span.point(if axis == 0 { [along, across] } else { [across, along] });
        vector::distance(end(0.0), end(1.0))
    };
    span.sag(axis) / [0.0, 0.5, 1.0].map(chord).into_iter().fold(accuracy, f64::max)
}

/// The local parameters on a piece of a point of the primitive that was recognized in its NURBS.
fn locate(
    piece: &FlatPiece,
    face: &TrimmedFace,
    placed: &PlacedPrimitive,
    point: Point,
    scales: &Scales,
) -> Option<[f64; 2]> {
    let normal = || placed.normal(placed.parameters(point));
    piece.locate(point, normal, ON_PIECE * face.deviation, scales)
}

impl FaceCell {
    /// Calls `found` for each meeting with a range of a line. Returns whether it is certain that
    /// those are all the crossings, and that no other cell has any of them too.
    pub(super) fn meet(
        &self,
        face: &TrimmedFace,
        line: &Line,
        range: [f64; 2],
        scales: &Scales,
        found: &mut impl FnMut(Contact),
    ) -> bool {
        let Some(range) = line.clip(&self.bounds, range) else { return true };
        if self.piece.as_ref().is_some_and(|piece| !piece.may_meet(line, range)) {
            return true;
        }
        let mut report = |t: f64, parameters: [f64; 2], normal: Point, is_root: bool| {
            let normal = vector::unit(normal).unwrap_or_default();
            found(Contact {
                t,
                place: Place { face: self.face, parameters, point: line.point(t) },
                cosine: face.sign * vector::dot(normal, line.direction),
                source: if is_root { ContactSource::Root } else { ContactSource::Touch },
            });
        };
        let mut certain = true;
        match (&face.equation, &self.piece) {
            (Some(placed), None) => placed.meet(line, range, scales.noise, |t, touches| {
                if let Some(at) = face.trim(placed.parameters(line.point(t))) {
                    report(t, at, placed.normal(at), !touches);
                }
            }),
            (Some(placed), Some(piece)) => placed.meet(line, range, scales.noise, |t, touches| {
                let Some(local) = locate(piece, face, placed, line.point(t), scales) else {
                    return;
                };
                certain &= is_interior(local);
                if let Some(at) = piece.trim(face, local) {
                    report(t, at, normal_of_span(&piece.span, local), !touches);
                }
            }),
            (None, Some(piece)) => {
                let on_root = |Piercing { local, is_root, is_certain }| {
                    let t = line.along(piece.span.point(local));
                    if let Some(at) =
                        piece.trim(face, local).filter(|_| range[0] <= t && t <= range[1])
                    {
                        certain &= is_certain;
                        report(t, at, normal_of_span(&piece.span, local), is_root);
                    }
                };
                let decided =
                    pierce(&piece.span, line, range, [scales.noise, scales.accuracy], on_root);
                certain &= decided;
            }
            (None, None) => unreachable!("a cell without a piece is on a primitive"),
        }
        certain
    }

    /// The nearest point and its distance, if that is below `limit`. A nearest point on an edge of
    /// the face is left to the arcs.
    pub(super) fn nearest(
        &self,
        face: &TrimmedFace,
        point: Point,
        limit: f64,
        scales: &Scales,
    ) -> Option<(Place, f64)> {
        if self.piece.as_ref().is_some_and(|piece| piece.squared_gap(point) >= limit * limit) {
            return None;
        }
        let place = |parameters, point| Place { face: self.face, parameters, point };
        let Some(placed) = &face.equation else {
            // The nearest point of a crease has no normal through the point.
            let piece =
                self.piece.as_ref().filter(|piece| face.is_creased || piece.may_face(point))?;
            let wanted = |window: &Bounds<2>| {
                let window = window.mapped(|corner| piece.span.domain.site(corner));
                match window.lower == window.upper {
                    _ if !piece.is_cut => true,
                    true => face.region.contains(window.lower),
                    false => !face.region.misses(&window),
                }
            };
            let foot = nearest_on_span(&piece.span, point, limit, scales.noise, wanted)?;
            let at = piece.span.domain.site(foot.at);
            return Some((place(at, piece.span.point(foot.at)), foot.distance));
        };
        let distance = placed.distance(point);
        if distance >= limit {
            return None;
        }
        let on_primitive = placed.parameters(point);
        let foot = || placed.tangents(on_primitive).point;
        let at = match &self.piece {
            None => face.trim(on_primitive)?,
            Some(piece) => piece.trim(face, locate(piece, face, placed, foot(), scales)?)?,
        };
        Some((place(at, foot()), distance))
    }
}
