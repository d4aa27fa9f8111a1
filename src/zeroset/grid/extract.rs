//! From a zero set to polylines or triangles that agree with its proven topology.

use super::crossings::Vertex;
use super::division::{Division, Rigour};
use super::refine::{Purpose, Refinement, Start};
use super::subdivide::Subdivision;
use super::tree::Tree;
use super::{clip, tidy};
use crate::control::{Control, memory};
use crate::error::{Result, attempted};
use crate::geometry::Frame;
use crate::topology::{Survey, TopologyPiece};
use crate::zeroset::answers::{Chain, Scope, Traced};
use crate::zeroset::function::SimpleCube;
use crate::zeroset::level::LevelSet;
use crate::zeroset::shell::{Shell, Signature};

/// The cells that the proof of the topology may visit. Fits of degree 12 to scans take about 10,000.
const SURVEY_CELLS: usize = 100_000;
/// Cheap normals in one task.
const TASK: usize = 4096;

/// One way to choose the first cells.
#[derive(Clone, Copy)]
enum Attempt {
    /// The function's own cubes, refined to this fraction of the tolerance.
    OwnCubes(f64),
    Uniform,
    Enclosed(Rigour),
}

/// The attempts in each case. A later one is made only if the earlier disagrees with the proof.
const WITH_OWN_CUBES: &[Attempt] = &[Attempt::OwnCubes(1.0), Attempt::OwnCubes(0.3)];
const WITH_PROOF: &[Attempt] = &[
    Attempt::Uniform,
    Attempt::Enclosed(Rigour { cone: 0.95, effort: 3 }),
    Attempt::Enclosed(Rigour { cone: 0.5, effort: 9 }),
];
const WITHOUT_PROOF: &[Attempt] = &[Attempt::Enclosed(Rigour { cone: 0.95, effort: 1 })];

/// The branches of a plane curve, with the negative side on their left.
pub(crate) fn chains(
    set: &LevelSet,
    scope: &Scope,
    tolerance: f64,
    purpose: Purpose,
    control: &Control,
) -> Result<Traced<Vec<Chain>>> {
    let extraction = Extraction::new(set, scope, tolerance, purpose, control)?;
    let mut traced = extraction.run(false, control, |vertices, corners| {
        let chains = join_segments(&vertices, &corners)?;
        let mut signature: Signature = chains.iter().map(|it| it.closed.then_some(0)).collect();
        signature.sort_unstable();
        Ok((chains, signature))
    })?;
    traced.shape = clip::chains(traced.shape, scope.window, 2)?;
    Ok(traced)
}

/// The triangles of a surface, facing its positive side.
pub(crate) fn shell(
    set: &LevelSet,
    scope: &Scope,
    tolerance: f64,
    purpose: Purpose,
    control: &Control,
) -> Result<Traced<Shell>> {
    let extraction = Extraction::new(set, scope, tolerance, purpose, control)?;
    let mut traced = match extraction.subdivided_shell(control)? {
        Some(traced) => traced,
        None => extraction.shell(false, control)?,
    };
    let shell = &mut traced.shape;
    tidy::improve(shell, set, tolerance, false, control)?;
    clip::shell(shell, scope.window, control)?;
    shell.drop_unused_points()?;
    shell.normals =
        control.map_chunks(shell.points.len(), set.cost().batch(TASK), |range, _| {
            let local: Vec<_> =
                shell.points[range].iter().map(|&at| set.frame.to_local(at)).collect();
            let found = set.function().values_and_gradients(&local);
            Ok(found.into_iter().map(|(_, gradient)| set.normal(gradient)).collect())
        })?;
    Ok(traced)
}

struct Extraction<'a> {
    set: &'a LevelSet,
    scope: &'a Scope,
    tolerance: f64,
    purpose: Purpose,
    proof: Option<Survey>,
    cubes: Option<Vec<SimpleCube>>,
}

impl<'a> Extraction<'a> {
    fn new(
        set: &'a LevelSet,
        scope: &'a Scope,
        tolerance: f64,
        purpose: Purpose,
        control: &Control,
    ) -> Result<Self> {
        let proof = prove(set, scope, control)?;
        let cubes = set.function().simple_cubes(control)?;
        Ok(Self { set, scope, tolerance, purpose, proof, cubes })
    }

    /// The quick way to a surface that is proven smooth, unless it fails.
    fn subdivided_shell(&self, control: &Control) -> Result<Option<Traced<Shell>>> {
        if self.proof.is_none() || self.purpose != Purpose::Export {
            return Ok(None);
        }
        let Self { set, tolerance, .. } = *self;
        let mut traced = self.shell(true, control)?;
        tidy::improve(&mut traced.shape, set, tolerance, true, control)?;
        let trusts_normals = self.cubes.is_some();
        let subdivision = Subdivision { set, tolerance, window: self.scope.window, trusts_normals };
        Ok(subdivision.run(&mut traced.shape, control)?.then_some(traced))
    }

    fn shell(&self, is_lenient: bool, control: &Control) -> Result<Traced<Shell>> {
        self.run(is_lenient, control, |vertices, corners| {
            let shell = Shell {
                points: memory::collect(vertices.iter().map(|vertex| vertex.point))?,
                normals: memory::collect(vertices.iter().map(|vertex| vertex.normal))?,
                triangles: memory::collect(corners.as_chunks().0.iter().copied())?,
            };
            let signature = shell.signature(control)?;
            Ok((shell, signature))
        })
    }

    /// `assemble` takes vertices and the corners of segments or triangles.
    fn run<T>(
        &self,
        is_lenient: bool,
        control: &Control,
        assemble: impl Fn(Vec<Vertex>, Vec<u32>) -> Result<(T, Signature)>,
    ) -> Result<Traced<T>> {
        let Self { set, scope, tolerance, purpose, .. } = *self;
        let proof = self.proof.as_ref();
        let expected = proof.map(|proof| signature(&proof.pieces));
        let attempts = match (&self.cubes, proof, purpose) {
            (Some(_), ..) => WITH_OWN_CUBES,
            (None, None, _) => WITHOUT_PROOF,
            (None, Some(_), Purpose::Export) => WITH_PROOF,
            // An integral must not lose a fin or a spike, however thin.
            (None, Some(_), Purpose::Charts) => &WITH_PROOF[1..],
        };

        for (index, &attempt) in attempts.iter().enumerate() {
            let mut refinement = Refinement {
                set,
                tolerance,
                purpose,
                window: scope.window,
                proof,
                start: Start::Enclosed,
                is_lenient: is_lenient && index == 0,
            };
            let Division { tree, unresolved } = match attempt {
                Attempt::OwnCubes(share) => {
                    refinement.start = Start::OwnCubes;
                    refinement.tolerance *= share;
                    let cubes = self.cubes.as_deref().unwrap_or_default();
                    Division {
                        tree: Tree::of_cubes(set.dimension(), cubes, control)?,
                        unresolved: 0.0,
                    }
                }
                Attempt::Uniform => {
                    refinement.start = Start::Uniform;
                    Division::uniform(set, &scope.root, control)?
                }
                Attempt::Enclosed(rigour) => {
                    Division::by_enclosures(set, &scope.root, tolerance, rigour, control)?
                }
            };
            let (vertices, corners) = refinement.run(tree, control)?;
            let (shape, found) = assemble(vertices, corners)?;
            let agrees = expected == Some(found);
            if agrees || expected.is_none() || index + 1 == attempts.len() {
                return Ok(Traced { shape, certified: agrees && scope.complete, unresolved });
            }
        }
        fail!(Internal, "no attempt was made to divide the region")
    }
}

fn prove(set: &LevelSet, scope: &Scope, control: &Control) -> Result<Option<Survey>> {
    let local = Frame::identity(set.dimension())?;
    let survey = set.function().survey(&local, &scope.root, SURVEY_CELLS, control);
    // A degree or box past the survey's limits can still be drawn.
    Ok(attempted(survey)?.filter(|survey| survey.doubts.is_empty()))
}

fn signature(pieces: &[TopologyPiece]) -> Signature {
    let mut signature: Signature =
        pieces.iter().map(|piece| piece.is_closed().then_some(piece.genus)).collect();
    signature.sort_unstable();
    signature
}

/// Joins directed segments, starting with the branches that have an end.
fn join_segments(vertices: &[Vertex], corners: &[u32]) -> Result<Vec<Chain>> {
    let mut next = memory::filled(None, vertices.len())?;
    let mut is_entered = memory::filled(false, vertices.len())?;
    for &[from, to] in corners.as_chunks().0 {
        next[from as usize] = Some(to as usize);
        is_entered[to as usize] = true;
    }
    let mut chains = Vec::new();
    for start in (0..vertices.len()).filter(|&k| !is_entered[k]).chain(0..vertices.len()) {
        if next[start].is_none() {
            continue;
        }
        let mut points = vec![vertices[start].point];
        let mut at = start;
        while let Some(following) = next[at].take() {
            memory::reserve(&mut points, 1)?;
            points.extend((following != start).then_some(vertices[following].point));
            at = following;
        }
        chains.push(Chain { points, closed: at == start });
    }
    Ok(chains)
}
