//! Segments and triangles from adaptive cells, checked against the certified topology.
//!
//! `cells` divides the region until the gradient turns little in each cell. `lattice` finds the
//! rings in which the zero set meets a cell's boundary; neighbours see the same rings, so the
//! result has no cracks. `facets` fills the rings, and splits cells until they fit.

mod cells;
pub(super) mod clip;
mod facets;
mod lattice;
pub(super) mod shell;
mod tidy;

use super::locus::{Line, Variety};
use super::scope::Scope;
use crate::control::{Control, memory};
use crate::error::{Result, attempted};
use crate::geometry::Point;
use crate::topology::{self, TopologyPiece};
use shell::Shell;

/// The cells that the certified topology may visit.
const SURVEY_CELLS: usize = 100_000;
/// Each attempt to agree with it: how far the gradient may stray in a cell, relative to its
/// length, and a multiple of the work.
const ATTEMPTS: [(f64, usize); 2] = [(0.95, 1), (0.5, 3)];

/// An approximation of the zero set, in unit coordinates.
pub(super) struct Traced<T> {
    pub shape: T,
    /// Whether it has the pieces, and their genus, that the zero set is proven to have.
    pub certified: bool,
    /// About how much length or area lies in cells too near a singular point to resolve.
    pub unresolved: f64,
}

/// For each piece, whether it is closed and its genus if so; sorted.
type Signature = Vec<(bool, usize)>;

/// The branches of a plane curve, with the negative side on their left.
pub(super) fn lines(
    variety: &Variety,
    scope: &Scope,
    tolerance: f64,
    control: &Control,
) -> Result<Traced<Vec<Line>>> {
    let mut traced = checked(variety, scope, tolerance, control, |points, corners| {
        let lines = chain(&points, &corners)?;
        let signature = lines.iter().map(|line| (line.closed, 0)).collect();
        Ok((lines, signature))
    })?;
    if let Some(window) = &scope.window {
        traced.shape = clip::lines(traced.shape, window, 2)?;
    }
    Ok(traced)
}

/// The triangles of a surface, facing its positive side.
pub(super) fn surface(
    variety: &Variety,
    scope: &Scope,
    tolerance: f64,
    control: &Control,
) -> Result<Traced<Shell>> {
    let mut traced = checked(variety, scope, tolerance, control, |points, corners| {
        let triangles = memory::collect(corners.as_chunks().0.iter().copied())?;
        let shell = Shell { points, triangles };
        let signature = shell.pieces(control)?;
        Ok((shell, signature))
    })?;
    tidy::improve(&mut traced.shape, variety, tolerance, control)?;
    if let Some(window) = &scope.window {
        clip::shell(&mut traced.shape, window, control)?;
    }
    traced.shape.drop_unused_points()?;
    Ok(traced)
}

/// `assemble` takes points and the corners of segments or triangles.
fn checked<T>(
    variety: &Variety,
    scope: &Scope,
    tolerance: f64,
    control: &Control,
    assemble: impl Fn(Vec<Point>, Vec<u32>) -> Result<(T, Signature)>,
) -> Result<Traced<T>> {
    let pieces = proven_pieces(variety, scope, control)?;
    let expected = pieces.as_ref().map(|pieces| {
        let describe = |piece: &TopologyPiece| {
            (piece.is_closed(), if piece.is_closed() { piece.genus } else { 0 })
        };
        sorted(pieces.iter().map(describe).collect())
    });
    let mut attempts = ATTEMPTS.into_iter().peekable();
    while let Some((cone, effort)) = attempts.next() {
        let effort = if pieces.is_some() { 3 * effort } else { effort };
        let division = cells::divide(variety, scope, tolerance, cone, effort, control)?;
        let unresolved = division.unresolved;
        let marks = pieces.as_deref().unwrap_or_default();
        let (points, corners) =
            facets::extract(variety, scope, division, marks, tolerance, control)?;
        let (shape, signature) = assemble(points, corners)?;
        let agrees = expected == Some(sorted(signature));
        if agrees || expected.is_none() || attempts.peek().is_none() {
            return Ok(Traced { shape, certified: agrees && scope.complete, unresolved });
        }
    }
    fail!(Internal, "no attempt was made to divide the region")
}

fn sorted(mut signature: Signature) -> Signature {
    signature.sort_unstable();
    signature
}

fn proven_pieces(
    variety: &Variety,
    scope: &Scope,
    control: &Control,
) -> Result<Option<Vec<TopologyPiece>>> {
    let survey =
        topology::survey(variety.polynomial(), &scope.root.bounds(), SURVEY_CELLS, control);
    // A degree or box past the survey's limits can still be drawn.
    Ok(attempted(survey)?.filter(|survey| survey.doubts.is_empty()).map(|survey| survey.pieces))
}

/// Joins directed segments, starting with the branches that have an end.
fn chain(points: &[Point], corners: &[u32]) -> Result<Vec<Line>> {
    let mut next = memory::filled(None, points.len())?;
    let mut entered = memory::filled(false, points.len())?;
    for &[from, to] in corners.as_chunks().0 {
        (next[from as usize], entered[to as usize]) = (Some(to as usize), true);
    }
    let mut lines = Vec::new();
    for start in (0..points.len()).filter(|&k| !entered[k]).chain(0..points.len()) {
        let (mut line, mut at) = (vec![points[start]], start);
        while let Some(following) = next[at].take() {
            memory::reserve(&mut line, 1)?;
            line.extend((following != start).then_some(points[following]));
            at = following;
        }
        if line.len() > 1 {
            lines.push(Line { points: line, closed: at == start });
        }
    }
    Ok(lines)
}
