//! From discs to pieces, with their genus and nesting.
//!
//! Two discs are joined if their cubes share a face that the zero set crosses. The shared face is
//! a whole face of the smaller cube, so that cube's corners decide.
//!
//! Cubes without their upper faces tile space whatever their sizes, and the Euler characteristic
//! with compact support adds over any tiling. A disc in such a half-open cube adds
//!
//! ```text
//! χ = 1 − (upper faces crossed) + (edges between two upper faces crossed)
//! ```
//!
//! A piece is closed, since the function is positive round the unit cube, so its genus is 1 − χ/2.

use super::dissection::{Content, Disc, Dissection};
use super::octree::Cube;
use super::spline::Spline;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{DisjointSets, Point};
use crate::topology::{Doubt, DoubtReason, TopologyPiece};

/// The corners of the upper face across each axis.
const UPPER_FACES: [u8; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];
/// Bisections that put a piece's point on it to within rounding.
const BISECTIONS: usize = 52;

/// The pieces of a zero set, in the order of their first discs.
pub(crate) struct Pieces {
    pub(crate) list: Vec<TopologyPiece>,
    /// The piece of each disc.
    pub(crate) owners: Vec<u32>,
    /// With a doubt, nothing is listed.
    pub(crate) doubt: Option<Doubt>,
}

impl Pieces {
    pub(crate) fn new(spline: &Spline, dissection: &Dissection, control: &Control) -> Result<Self> {
        let doubtful = |doubt| Self { list: Vec::new(), owners: Vec::new(), doubt: Some(doubt) };
        if let Some(doubt) = dissection.doubt {
            return Ok(doubtful(doubt));
        }
        let dimension = spline.dimension();
        let mut classes = join_discs(dissection, dimension, control)?;

        // Number the pieces, and sum their Euler characteristics.
        let mut list: Vec<TopologyPiece> = Vec::new();
        let mut tallies: Vec<(&Disc, i64)> = Vec::new();
        let mut owners: Vec<u32> = memory::with_capacity(dissection.discs.len())?;
        for (index, disc) in dissection.discs.iter().enumerate() {
            control.check_at(index)?;
            let bounds = disc.cube.bounds(dimension);
            let first = classes.find(index);
            owners.push(if first == index { list.len() as u32 } else { owners[first] });
            if first == index {
                memory::reserve(&mut list, 1)?;
                memory::reserve(&mut tallies, 1)?;
                let point = disc.point(spline, BISECTIONS);
                list.push(TopologyPiece { point, bounds, boundaries: 0, parent: None, genus: 0 });
                tallies.push((disc, 0));
            }
            let piece = owners[index] as usize;
            list[piece].bounds = list[piece].bounds.union(bounds);
            tallies[piece].1 += euler_share(disc);
        }
        for (piece, &(_, euler)) in list.iter_mut().zip(&tallies).filter(|_| dimension == 3) {
            ensure!(
                euler <= 2 && euler % 2 == 0,
                Internal,
                "a surface has an impossible Euler characteristic; please report it with the input"
            );
            piece.genus = (1 - euler / 2) as usize;
        }

        // A piece lies in those that a ray from it crosses an odd number of times. Its parent is
        // the one of them that lies in the most others.
        let mut surrounders = memory::with_capacity(list.len())?;
        for (piece, (disc, _)) in tallies.iter().enumerate() {
            control.check()?;
            let mut ray =
                Ray { spline, dissection, start: disc.cube.corner(0), crossed: Vec::new() };
            if !ray.follow(dissection.root, Cube::ROOT) {
                return Ok(doubtful(Doubt::new(
                    DoubtReason::Singular,
                    disc.cube.bounds(dimension),
                )));
            }
            let mut met: Vec<usize> =
                ray.crossed.iter().map(|&disc| owners[disc] as usize).collect();
            met.retain(|&other| other != piece);
            met.sort_unstable();
            let odd = met.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
            surrounders.push(odd.map(|run| run[0]).collect::<Vec<_>>());
        }
        for (piece, around) in list.iter_mut().zip(&surrounders) {
            piece.parent = around.iter().copied().max_by_key(|&outer| surrounders[outer].len());
        }
        Ok(Self { list, owners, doubt: None })
    }
}

fn euler_share(disc: &Disc) -> i64 {
    let [x, y, z] = UPPER_FACES;
    let count =
        |parts: [u8; 3]| parts.map(|corners| i64::from(disc.crosses(corners))).iter().sum::<i64>();
    1 - count([x, y, z]) + count([x & y, y & z, z & x])
}

fn join_discs(
    dissection: &Dissection,
    dimension: usize,
    control: &Control,
) -> Result<DisjointSets> {
    let mut classes = DisjointSets::new(dissection.discs.len())?;
    for (index, fork) in dissection.forks.iter().enumerate() {
        control.check_at(index)?;
        for axis in 0..dimension {
            for octant in lower_octants(axis) {
                join_across(
                    dissection,
                    axis,
                    [fork[octant], fork[octant | (1 << axis)]],
                    &mut classes,
                );
            }
        }
    }
    Ok(classes)
}

fn lower_octants(axis: usize) -> impl Iterator<Item = usize> {
    (0..8).filter(move |octant| (octant >> axis) & 1 == 0)
}

/// Joins the discs that meet on the face between a lower and an upper cube.
fn join_across(
    dissection: &Dissection,
    axis: usize,
    pair: [Content; 2],
    classes: &mut DisjointSets,
) {
    match pair {
        [Content::Nothing, _] | [_, Content::Nothing] => {}
        [Content::Disc(lower), Content::Disc(upper)] => {
            let [below, above] = [lower, upper].map(|disc| &dissection.discs[disc as usize]);
            let is_crossed = match below.cube.level >= above.cube.level {
                true => below.crosses(UPPER_FACES[axis]),
                false => above.crosses(!UPPER_FACES[axis]),
            };
            if is_crossed {
                classes.join(lower as usize, upper as usize);
            }
        }
        [lower, upper] => {
            let part = |content: Content, octant: usize| match content {
                Content::Fork(fork) => dissection.forks[fork as usize][octant],
                whole => whole,
            };
            for octant in lower_octants(axis) {
                let halves = [part(lower, octant | (1 << axis)), part(upper, octant)];
                join_across(dissection, axis, halves, classes);
            }
        }
    }
}

/// A ray along x, with the discs that it crosses an odd number of times.
struct Ray<'a> {
    spline: &'a Spline,
    dissection: &'a Dissection,
    start: Point,
    crossed: Vec<usize>,
}

impl Ray<'_> {
    /// Follows the ray through a half-open cube. It fails if a sign on the way is in doubt.
    fn follow(&mut self, content: Content, cube: Cube) -> bool {
        let [lower, upper] = [cube.corner(0), cube.corner(7)];
        let [x, y, z] = self.start;
        if upper[0] <= x || !(lower[1]..upper[1]).contains(&y) || !(lower[2]..upper[2]).contains(&z)
        {
            return true;
        }
        match content {
            Content::Nothing => true,
            Content::Fork(fork) => {
                let parts = self.dissection.forks[fork as usize];
                (0..8).all(|octant| self.follow(parts[octant], cube.child(octant)))
            }
            Content::Disc(disc) => {
                let ends = [lower[0].max(x), upper[0]].map(|end| self.spline.value([end, y, z]));
                if (ends[0] < 0.0) != (ends[1] < 0.0) {
                    self.crossed.push(disc as usize);
                }
                ends.iter().all(|value| value.abs() > self.dissection.error)
            }
        }
    }
}
