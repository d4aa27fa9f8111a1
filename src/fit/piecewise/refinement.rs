//! Where one more level is worth its cost.
//!
//! Each misfit is scored as its square over the variance that noise and the tolerance explain. A
//! cube is refined if one of its scores is high, or if their sum fails a χ² test; but never into
//! cells much smaller than the spacing of the points.

use std::array::from_fn;

use super::clusters::{Cluster, Merger};
use super::guides::CELL_OVER_SPACING;
use super::problem::SplineProblem;
use super::samples::{self, morton_key};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::piecewise::octree::{Cube, MAX_LEVEL};
use crate::implicit::piecewise::spline::Spline;
use crate::implicit::piecewise::window::CELLS;

/// A misfit of this many standard deviations counts by itself: noise gives it to one point in two
/// million. Without noise, it is the tolerance.
const HIGH: f64 = 5.0;
/// The standard deviations by which a sum of scores must pass its mean.
const SIGNIFICANT: f64 = 2.5;
/// Then the scores over this ask for the finer level.
const RAISED: f64 = 2.0;
/// A slope is taken as at least this, where the function is flat inside a thin wall.
const LEAST_SLOPE: f64 = 0.1;
/// A tilted normal is scored by the height that it makes over this fraction of a cell.
const LEVER: f64 = 0.3;
/// A finer level reaches this many of its cells beyond the places that ask for it.
const MARGIN: f64 = 2.5;
/// No cell is narrower than this fraction of the width that suits the local spacing. It is under
/// 1/√2, so that chance in the spacing does not leave some places a level short.
const FINEST: f64 = 0.6;
/// Nor is it narrower than this many times the noise, or cells would cut the noise into layers.
const CELL_OVER_NOISE: f64 = 3.0;
/// Blocks in one task.
const TESTED_BLOCKS: usize = 8;

/// The blocks of the next level, in Morton order, given those of the spline's finest.
pub(super) fn wanted(
    problem: &SplineProblem,
    merger: &Merger,
    spline: &Spline,
    blocks: &[usize],
    control: &Control,
) -> Result<Vec<Cube>> {
    if spline.tree().cube(blocks[0]).level == MAX_LEVEL {
        return Ok(Vec::new());
    }
    let test = Test { problem, merger, spline };
    let mut cubes =
        test.each_octant(blocks, control, |block, cube, _| Ok(test.by_clusters(block, cube)))?;

    // A mean can hide detail, so every point is looked at before its cube is left as it is.
    let more = test.each_octant(blocks, control, |block, cube, control| {
        match cubes.binary_search_by_key(&morton_key(cube), |&asked| morton_key(asked)) {
            Ok(_) => Ok(0),
            Err(_) => test.by_points(block, cube, control),
        }
    })?;
    memory::reserve(&mut cubes, more.len())?;
    cubes.extend(more);
    Ok(in_order(cubes))
}

fn in_order(mut cubes: Vec<Cube>) -> Vec<Cube> {
    cubes.sort_unstable_by_key(|&cube| morton_key(cube));
    cubes.dedup();
    cubes
}

/// A bit for each of the 27 cubes round one, itself included, with x fastest.
type Neighbours = u32;

struct Test<'a> {
    problem: &'a SplineProblem<'a>,
    merger: &'a Merger<'a>,
    spline: &'a Spline,
}

impl Test<'_> {
    /// The cubes that `ask` names round the octants of some blocks.
    fn each_octant(
        &self,
        blocks: &[usize],
        control: &Control,
        ask: impl Fn(usize, Cube, &Control) -> Result<Neighbours> + Sync,
    ) -> Result<Vec<Cube>> {
        let tree = self.spline.tree();
        let cubes = control.map_chunks(blocks.len(), TESTED_BLOCKS, |run, control| {
            let mut cubes = Vec::new();
            for &block in &blocks[run] {
                if samples::in_cube(self.problem.samples, tree.cube(block)).is_empty() {
                    continue;
                }
                for cube in (0..tree.octants()).map(|octant| tree.cube(block).child(octant)) {
                    let asked = ask(block, cube, control)?;
                    let bits = (0..27).filter(|bit| (asked >> bit) & 1 == 1);
                    cubes.extend(
                        bits.filter_map(|bit| cube.neighbour([bit % 3, bit / 3 % 3, bit / 9])),
                    );
                }
            }
            memory::collect(in_order(cubes).into_iter())
        })?;
        Ok(in_order(cubes))
    }

    /// What the clusters in one octant of a block ask for, where the spline is off by more than chance.
    fn by_clusters(&self, block: usize, cube: Cube) -> Neighbours {
        let width = cube.width() / CELLS as f64;
        let mut clusters = Vec::new();
        self.merger.in_block(cube, &mut clusters);
        let scores: Vec<f64> = clusters.iter().map(|it| self.score(block, it, width)).collect();
        let count = scores.len() as f64;
        let chance = count + SIGNIFICANT * (2.0 * count).sqrt();
        let is_misfit = !self.problem.is_frugal && scores.iter().sum::<f64>() > chance;
        let limit = if is_misfit { RAISED } else { HIGH * HIGH };
        let raised = clusters.iter().zip(scores).filter(|(_, score)| *score > limit);
        let places: Vec<Point> = raised.map(|(cluster, _)| cluster.centre).collect();
        if places.get(places.len() / 2).is_some_and(|&place| self.is_resolved(place, width)) {
            return 0;
        }
        places.into_iter().fold(0, |asked, place| asked | self.around(cube, place))
    }

    /// What its single points ask for.
    fn by_points(&self, block: usize, cube: Cube, control: &Control) -> Result<Neighbours> {
        let width = cube.width() / CELLS as f64;
        let SplineProblem { samples, noise, tolerance, bound, .. } = *self.problem;
        // Cells narrower than the bound gain nothing.
        let bound = bound.filter(|&bound| width > bound).unwrap_or(f64::INFINITY);
        let mut is_resolved = None;
        let mut asked = 0;
        for (at, sample) in samples::in_cube(samples, cube).iter().enumerate() {
            control.check_at(at)?;
            let jet = self.spline.jet_in::<1>(block, sample.point);
            let slope_squared = vector::dot(jet.gradient, jet.gradient);
            let square = jet.value * jet.value;
            let chance = (HIGH * noise.position).powi(2) / f64::from(sample.weight);
            let is_far = sample.weight > 0.0 && square > bound * bound * slope_squared;
            let is_off = square
                > (chance + tolerance * tolerance) * slope_squared.max(LEAST_SLOPE * LEAST_SLOPE);
            if is_off && is_resolved.is_none() {
                is_resolved = Some(self.is_resolved(sample.point, width));
            }
            if is_far || (is_off && is_resolved == Some(false)) {
                asked |= self.around(cube, sample.point);
            }
        }
        Ok(asked)
    }

    /// Whether cells of this width would be finer than the points near a place can shape.
    fn is_resolved(&self, place: Point, width: f64) -> bool {
        width < CELL_OVER_NOISE * self.problem.noise.position
            || width < FINEST * CELL_OVER_SPACING * self.problem.guides.spacing(place)
    }

    /// The larger of the scores of a cluster's distance and of its normal.
    #[inline]
    fn score(&self, block: usize, cluster: &Cluster, width: f64) -> f64 {
        let SplineProblem { noise, tolerance, .. } = *self.problem;
        let variance = |noise: f64| noise * noise / cluster.mass + (tolerance / HIGH).powi(2);
        let jet = self.spline.jet_in::<1>(block, cluster.centre);
        let slope_squared = vector::dot(jet.gradient, jet.gradient).max(LEAST_SLOPE * LEAST_SLOPE);
        let of_distance =
            (jet.value - cluster.value).powi(2) / (slope_squared * variance(noise.position));
        let length_squared = vector::dot(cluster.gradient, cluster.gradient);
        if length_squared == 0.0 {
            return of_distance;
        }
        // A tilt moves the surface within the cell. This is its mean square along one tangent.
        let cosine =
            vector::dot(jet.gradient, cluster.gradient) / (slope_squared * length_squared).sqrt();
        let tilt_squared = 2.0 * (1.0 - cosine) / (self.problem.dimension - 1) as f64;
        let lever = LEVER * width;
        of_distance.max(lever * lever * tilt_squared / variance(lever * noise.normal))
    }

    /// The cubes round `cube` that come within the margin of a place in it.
    fn around(&self, cube: Cube, place: Point) -> Neighbours {
        let corner = cube.corner(0);
        let margin = MARGIN / CELLS as f64;
        let [xs, ys, zs] = from_fn(|k| {
            let fraction = (place[k] - corner[k]) / cube.width();
            let is_used = k < self.problem.dimension;
            u32::from(!(is_used && fraction < margin))
                ..=1 + u32::from(is_used && fraction > 1.0 - margin)
        });
        let line: u32 = xs.map(|x| 1 << x).sum();
        let layer: u32 = ys.map(|y| line << (3 * y)).sum();
        zs.map(|z| layer << (9 * z)).sum()
    }
}
