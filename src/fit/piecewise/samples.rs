//! The points in Morton order, in which those of any dyadic cube are one run.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::geometry::Point;
use crate::implicit::piecewise::octree::{Cube, MAX_LEVEL};
use crate::implicit::piecewise::window::CELL_LEVELS;

/// The level of the smallest cell, whose index is a sample's key.
const KEY_LEVEL: u8 = MAX_LEVEL + CELL_LEVELS;
/// Samples are dealt into the cubes of this level, which are then sorted one by one.
const BUCKET_LEVEL: u8 = 4;

/// A [`Site`] in the unit cube, in less memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    key: u64,
    pub point: Point,
    normal: [f32; 3],
    /// The mean of the caller's weights is 1.
    pub weight: f32,
}

impl Sample {
    fn new(site: Site) -> Self {
        let mut sample = Self {
            key: morton_key(Cube::at(KEY_LEVEL, site.point)),
            point: site.point,
            normal: [0.0; 3],
            weight: site.weight as f32,
        };
        sample.set_normal(site.normal);
        sample
    }

    /// The outward unit normal, or zero.
    #[inline]
    pub(super) fn normal(&self) -> Point {
        self.normal.map(f64::from)
    }

    pub(super) fn set_normal(&mut self, normal: Point) {
        self.normal = normal.map(|entry| entry as f32);
    }

    /// A number that the samples in one cube of this level share.
    #[inline]
    pub(super) fn cube_key(&self, level: u8) -> u64 {
        self.key >> (3 * (KEY_LEVEL - level))
    }
}

/// The samples of sites in the unit cube, sorted.
pub(super) fn sorted(
    sites: impl Iterator<Item = Site> + Clone,
    control: &Control,
) -> Result<Vec<Sample>> {
    // Count the samples of each bucket, and find where it starts.
    let mut counts = vec![0; 1 << (3 * BUCKET_LEVEL)];
    for (at, site) in sites.clone().enumerate() {
        control.check_at(at)?;
        counts[morton_key(Cube::at(BUCKET_LEVEL, site.point)) as usize] += 1;
    }
    let mut next = Vec::with_capacity(counts.len());
    let mut samples = memory::with_capacity(counts.iter().sum())?;
    for &count in counts.iter() {
        next.push(samples.len());
        samples.resize(samples.len() + count, Sample::default());
        if count > 0 {
            control.check()?;
        }
    }

    // Deal them.
    for (at, site) in sites.enumerate() {
        control.check_at(at)?;
        let sample = Sample::new(site);
        let place = &mut next[sample.cube_key(BUCKET_LEVEL) as usize];
        samples[*place] = sample;
        *place += 1;
    }

    // Sort each bucket.
    let mut rest = &mut samples[..];
    let filled = counts.into_iter().filter(|&count| count > 0);
    let buckets: Vec<_> = filled.filter_map(|count| rest.split_off_mut(..count)).collect();
    control.map(buckets, |bucket, _| {
        bucket.sort_unstable_by_key(|sample| sample.key);
        Ok(())
    })?;
    Ok(samples)
}

/// Those of the sorted samples that lie in a cube.
pub(super) fn in_cube(samples: &[Sample], cube: Cube) -> &[Sample] {
    let key = morton_key(cube);
    let rest = &samples[samples.partition_point(|sample| sample.cube_key(cube.level) < key)..];
    // Doubling first keeps the second search within memory that is about to be read anyway.
    let mut bound = 1;
    while bound < rest.len() && rest[bound].cube_key(cube.level) == key {
        bound *= 2;
    }
    let near = &rest[..bound.min(rest.len())];
    &near[..near.partition_point(|sample| sample.cube_key(cube.level) == key)]
}

/// The bits of a cube's three indices, interleaved.
#[inline]
pub(super) fn morton_key(cube: Cube) -> u64 {
    const STEPS: [(u32, u64); 5] = [
        (32, 0x001f_0000_0000_ffff),
        (16, 0x001f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    let spread = |index: u32| {
        STEPS.iter().fold(u64::from(index), |bits, (shift, mask)| (bits | (bits << shift)) & mask)
    };
    let [x, y, z] = cube.index.map(spread);
    x | (y << 1) | (z << 2)
}
