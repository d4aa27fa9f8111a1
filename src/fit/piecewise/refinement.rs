//! Where one more level is worth its cost.
//!
//! Each misfit is scored as its square over the variance that noise and the tolerance explain. A
//! cube is refined if one of its scores is high, or if their sum fails a χ² test; but never into
//! cells much smaller than the spacing of the points.

use std::array::from_fn;

use super::clusters::{self, Cluster};
use super::guides::CELL_OVER_SPACING;
use super::problem::Problem;
use super::samples::{self, Sample, morton_key};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::piecewise::octree::{Cube, MAX_LEVEL};
use crate::implicit::piecewise::spline::Spline;
use crate::implicit::piecewise::window::{CELL_LEVELS, CELLS};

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
/// Nor is it narrower than this many times the noise, where sheets are no longer distinct.
const CELL_OVER_NOISE: f64 = 1.0;
/// Blocks in one task.
const TESTED_BLOCKS: usize = 8;

/// The blocks of the next level, in Morton order, given those of the spline's finest.
pub(super) fn wanted(
    problem: &Problem,
    spline: &Spline,
    blocks: &[usize],
    control: &Control,
) -> Result<Vec<Cube>> {
    if spline.tree().cube(blocks[0]).level == MAX_LEVEL {
        return Ok(Vec::new());
    }
    let in_order = |mut cubes: Vec<Cube>| {
        cubes.sort_unstable_by_key(|&cube| morton_key(cube));
        cubes.dedup();
        cubes
    };
    let cubes = control.map_chunks(blocks.len(), TESTED_BLOCKS, |run, _| {
        let mut test = Test { problem, spline, clusters: Vec::new() };
        let mut cubes = Vec::new();
        for &block in &blocks[run] {
            let parent = spline.tree().cube(block);
            let samples = samples::in_cube(problem.samples, parent);
            for octant in 0..spline.tree().octants() {
                let cube = parent.child(octant);
                let asked = test.neighbours(block, cube, samples::in_cube(samples, cube));
                memory::reserve(&mut cubes, asked.count_ones() as usize)?;
                let offsets = (0..27).filter(|bit| (asked >> bit) & 1 == 1);
                cubes.extend(
                    offsets.filter_map(|bit| cube.neighbour([bit % 3, bit / 3 % 3, bit / 9])),
                );
            }
        }
        Ok(in_order(cubes))
    })?;
    Ok(in_order(cubes))
}

struct Test<'a> {
    problem: &'a Problem<'a>,
    spline: &'a Spline,
    clusters: Vec<Cluster>,
}

impl Test<'_> {
    /// A bit for each of the 27 cubes round one octant of a block that its samples ask for.
    fn neighbours(&mut self, block: usize, cube: Cube, samples: &[Sample]) -> u32 {
        if samples.is_empty() {
            return 0;
        }
        let width = cube.width() / CELLS as f64;
        let Problem { noise, guides, within, tolerance, .. } = *self.problem;
        let mut places = self.misfits(block, cube, samples);
        let is_resolved = |place: &Point| {
            width < CELL_OVER_NOISE * noise.position
                || width < FINEST * CELL_OVER_SPACING * guides.spacing(*place)
        };
        if places.get(places.len() / 2).is_some_and(is_resolved) {
            places.clear();
        }
        if within && width > tolerance {
            let is_far = |sample: &&Sample| {
                let jet = self.spline.jet_in::<1>(block, sample.point);
                let reach = tolerance * vector::norm(jet.gradient);
                sample.weight > 0.0 && jet.value.abs() > reach
            };
            places.extend(samples.iter().filter(is_far).map(|sample| sample.point));
        }
        places.into_iter().fold(0, |asked, place| asked | self.around(cube, place))
    }

    /// The places in one octant of a block where the spline is off by more than chance.
    fn misfits(&mut self, block: usize, cube: Cube, samples: &[Sample]) -> Vec<Point> {
        let width = cube.width() / CELLS as f64;
        clusters::merge(samples, cube.level + CELL_LEVELS, &mut self.clusters);
        let scores: Vec<f64> =
            self.clusters.iter().map(|it| self.score(block, it, width)).collect();
        let count = scores.len() as f64;
        let chance = count + SIGNIFICANT * (2.0 * count).sqrt();
        let is_misfit = !self.problem.within && scores.iter().sum::<f64>() > chance;
        let limit = if is_misfit { RAISED } else { HIGH * HIGH };
        let raised = self.clusters.iter().zip(scores).filter(|(_, score)| *score > limit);
        let places: Vec<Point> = raised.map(|(cluster, _)| cluster.centre).collect();
        if !places.is_empty() || samples.len() == self.clusters.len() || self.problem.within {
            return places;
        }

        // A mean can hide detail, so every point is looked at before its cube is left as it is.
        let is_off = |sample: &&Sample| {
            let alone = Cluster {
                centre: sample.point,
                value: 0.0,
                gradient: [0.0; 3],
                mass: f64::from(sample.weight),
                count: 1,
            };
            self.score(block, &alone, width) > HIGH * HIGH
        };
        samples.iter().filter(is_off).map(|sample| sample.point).collect()
    }

    /// The larger of the scores of a cluster's distance and of its normal.
    #[inline]
    fn score(&self, block: usize, cluster: &Cluster, width: f64) -> f64 {
        let Problem { noise, tolerance, .. } = *self.problem;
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
    fn around(&self, cube: Cube, place: Point) -> u32 {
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
