//! The spline of some samples, found level by level from coarse to fine.
//!
//! The cost is that of Calakli and Taubin, *SSD: Smooth Signed Distance Surface Reconstruction*
//! (2011): values near zero, gradients near the normals, and little bending. Each level minimizes it
//! over its own details (`system`), on a band round the places that still need it (`refinement`).

use super::band::Band;
use super::clusters::{Cluster, Merger};
use super::observation::{Observation, Weights};
use super::pace::Pace;
use super::problem::SplineProblem;
use super::refinement;
use super::system::System;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::piecewise::octree::{Cube, MAX_BLOCKS, MAX_LEVEL};
use crate::implicit::piecewise::spline::{STEPS_PER_CELL, Spline};
use crate::implicit::piecewise::window::{self, CELL_LEVELS, CELLS};

/// The function outside the unit cube: about the distance from there to the data.
const BACKGROUND: f64 = 0.25;
/// Levels down to this one cover the whole cube. They close the gaps in the data.
const FULL_LEVEL: u8 = 2;
/// How far, in cells, the function may miss a point without noise for the cost of one unit of
/// bending; and the part of the noise that adds to it. They were set together with `Trust`.
const VALUE_ERROR: f64 = 0.045;
const NOISE_SHARE: f64 = 0.7;
/// The standard deviations of noise that a point may be off by.
const NOISE_REACH: f64 = 3.0;
/// In a fit with a bound, weights over 1 count only in cells of at most this many spacings. In wider
/// ones, a point that is insisted on would throw up a horn.
const INSISTING_WIDTH: f64 = 1.5;
/// Blocks whose samples one task merges.
const MERGED_BLOCKS: usize = 32;

/// Blocks that are left for repairs.
const SPARE_BLOCKS: usize = MAX_BLOCKS / 16;

pub(super) struct SolvedSpline {
    pub spline: Spline,
    /// Whether a level was wanted for which a model has no room.
    pub is_cut_short: bool,
}

pub(super) fn solve(
    problem: &SplineProblem,
    pace: &Pace,
    control: &Control,
) -> Result<SolvedSpline> {
    let mut spline = Spline::new(problem.dimension, BACKGROUND);
    let merger = Merger::new(problem.samples, control)?;
    let mut cubes = vec![Cube::ROOT];
    for level in 0..=MAX_LEVEL {
        // The work doubles or more with each level, until the blocks are as fine as the points.
        pace.report(problem.guides.median_spacing() * f64::from(1u32 << level))?;
        for (at, &cube) in cubes.iter().enumerate() {
            control.check_at(64 * at + 63)?;
            spline.insert(cube)?;
        }
        let band = Band::new(&spline, level, control)?;
        correct(problem, &merger, &mut spline, &band, level, control)?;
        cubes = if level < FULL_LEVEL {
            let octants = 0..spline.tree().octants();
            cubes.iter().flat_map(|cube| octants.clone().map(|it| cube.child(it))).collect()
        } else {
            refinement::wanted(problem, &merger, &spline, &band.blocks, control)?
        };
        if cubes.is_empty() || spline.tree().len() + cubes.len() + SPARE_BLOCKS > MAX_BLOCKS {
            break;
        }
    }
    pace.finish_cascade()?;
    Ok(SolvedSpline { spline, is_cut_short: !cubes.is_empty() })
}

/// Finds the details of one level.
fn correct(
    problem: &SplineProblem,
    merger: &Merger,
    spline: &mut Spline,
    band: &Band,
    level: u8,
    control: &Control,
) -> Result<()> {
    let width = Cube { level: level + CELL_LEVELS, index: [0; 3] }.width();
    let observations = control.map_chunks(band.blocks.len(), MERGED_BLOCKS, |run, _| {
        let mut observations = Vec::new();
        let mut clusters = Vec::new();
        for number in run {
            let cube = spline.tree().cube(band.blocks[number]);
            merger.in_block(cube, &mut clusters);
            let anchors = problem.anchors.iter().filter(|it| Cube::at(level, it.point) == cube);
            clusters.extend(anchors.map(|it| Cluster::of_value(it.point, it.value)));
            memory::reserve(&mut observations, clusters.len())?;
            observations
                .extend(clusters.iter().map(|it| observe(problem, spline, band, number, it)));
        }
        Ok(observations)
    })?;
    let bending = band.laplacian_of_spline(spline, width)?;
    let details = System::new(band, &observations)?.solve(bending, control)?;

    for (rows, &block) in details.chunks(band.rows()).zip(&band.blocks) {
        let stored = spline.details_mut(block);
        for [x, y, z] in window::cells(band.dimension) {
            let steps = f64::from(rows[CELLS * z + y].to_array()[x]) * STEPS_PER_CELL;
            stored[z][y][x] = (steps + 0.5f64.copysign(steps)) as i32;
        }
    }
    spline.refresh(level, control)
}

/// The term of a cluster in the band's block of this `number`.
fn observe(
    problem: &SplineProblem,
    spline: &Spline,
    band: &Band,
    number: usize,
    cluster: &Cluster,
) -> Observation {
    let block = band.blocks[number];
    let cube = spline.tree().cube(block);
    let width = cube.width() / CELLS as f64;
    let jet = spline.jet_in::<1>(block, cluster.centre);
    let [x, y, z] = vector::sub(jet.gradient, cluster.gradient);
    let misfit = [(jet.value - cluster.value) / width, x, y, z];

    // Each weight is an inverse variance. Merging averages the noise, but not the spline's own error.
    let count = cluster.count as f64;
    let weight = |mass: f64, own_error: f64, noise: f64| {
        (mass / (count * own_error * own_error + noise * noise)) as f32
    };
    let plain_mass = if problem.bound.is_some() { cluster.mass.min(count) } else { cluster.mass };
    let is_fine = width
        <= INSISTING_WIDTH * problem.guides.median_spacing().max(problem.bound.unwrap_or(0.0));
    let value_mass = if is_fine { cluster.mass } else { plain_mass };
    let normal = vector::unit(cluster.gradient);
    let known = f32::from(u8::from(normal.is_some()));
    let SplineProblem { trust, noise, .. } = problem;
    let weights = Weights {
        value: weight(value_mass, VALUE_ERROR, NOISE_SHARE * noise.position / width),
        slope: known * weight(plain_mass, trust.slope, 0.0),
        tilt: known * weight(plain_mass, trust.tilt, NOISE_SHARE * noise.normal),
    };

    // Noise in a place would count against the slope there, and flatten the function. So the term
    // acts at the foot, as in orthogonal regression, as far as noise explains the distance.
    let reach = NOISE_REACH * noise.position;
    let slope = vector::norm(jet.gradient).max(f64::MIN_POSITIVE);
    let back = (jet.value / slope).clamp(-reach, reach) / slope;
    let in_cells = |point: Point| vector::scale(vector::sub(point, cube.corner(0)), 1.0 / width);
    let at_foot = band.locate(number, in_cells(vector::step(cluster.centre, -back, jet.gradient)));
    let (holder, place) = at_foot.unwrap_or_else(|| (number, in_cells(cluster.centre)));
    Observation::new(band, holder, place, normal.unwrap_or_default(), weights, misfit)
}
