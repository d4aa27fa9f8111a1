//! The points in Morton order, in which those of any dyadic cube are one run.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::geometry::{Point, spread};
use crate::implicit::piecewise::octree::{Cube, MAX_LEVEL};
use crate::implicit::piecewise::window::CELL_LEVELS;

/// The level of the smallest cell, whose index is a sample's key.
const KEY_LEVEL: u8 = MAX_LEVEL + CELL_LEVELS;
/// Samples are dealt into the cubes of this level, which are then sorted one by one.
const BUCKET_LEVEL: u8 = 4;
/// The most samples of one cube that a search round a place looks at.
const CROWD: usize = 256;

/// The Morton key of the smallest cell that holds a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(u64);

impl Key {
    /// The Morton key of the cube of this level that holds the point.
    #[inline]
    pub(super) fn at(self, level: u8) -> u64 {
        self.0 >> (3 * (KEY_LEVEL - level))
    }
}

/// What can be kept in Morton order.
pub(super) trait Keyed {
    fn key(&self) -> Key;
}

/// A [`Site`] in the unit cube, in less memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    key: Key,
    pub point: Point,
    normal: [f32; 3],
    /// The mean of the caller's weights is 1.
    pub weight: f32,
}

impl Sample {
    fn new(site: Site) -> Self {
        let mut sample = Self {
            key: Key(morton_key(Cube::at(KEY_LEVEL, site.point))),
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

    pub(super) fn site(&self) -> Site {
        Site { point: self.point, normal: self.normal(), weight: f64::from(self.weight) }
    }
}

impl Keyed for Sample {
    #[inline]
    fn key(&self) -> Key {
        self.key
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
        let place = &mut next[sample.key.at(BUCKET_LEVEL) as usize];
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

/// Those of some sorted items that lie in a cube.
pub(super) fn in_cube<T: Keyed>(items: &[T], cube: Cube) -> &[T] {
    let key = morton_key(cube);
    let rest = &items[items.partition_point(|item| item.key().at(cube.level) < key)..];
    // Doubling first keeps the second search within memory that is about to be read anyway.
    let mut bound = 1;
    while bound < rest.len() && rest[bound].key().at(cube.level) == key {
        bound *= 2;
    }
    let near = &rest[..bound.min(rest.len())];
    &near[..near.partition_point(|item| item.key().at(cube.level) == key)]
}

/// The sorted samples within `radius` of a place, and others. Crowded cubes are thinned.
pub(super) fn around(
    samples: &[Sample],
    place: Point,
    radius: f64,
) -> impl Iterator<Item = &Sample> {
    // Cubes that are as wide as the ball: it meets at most two along each axis.
    let level = ((-(2.0 * radius).log2()) as u8).min(KEY_LEVEL);
    let [first, last] = [-radius, radius].map(|by| Cube::at(level, place.map(|x| x + by)).index);
    let cubes = (0..8).filter_map(move |octant: u32| {
        let index = [0, 1, 2].map(|k| first[k] + ((octant >> k) & 1));
        (0..3).all(|k| index[k] <= last[k]).then_some(Cube { level, index })
    });
    cubes.flat_map(move |cube| {
        let inside = in_cube(samples, cube);
        spread(inside.len(), CROWD).map(move |at| &inside[at])
    })
}

/// The finest level at which the cubes that hold samples have `mean` of them, or else 0.
pub(super) fn finest_level_with(samples: &[Sample], mean: usize, control: &Control) -> Result<u8> {
    // Neighbours in the order part at the level of the highest bit in which their keys differ.
    let mut partings = [0; KEY_LEVEL as usize + 1];
    for (at, pair) in samples.windows(2).enumerate() {
        control.check_at(at)?;
        if let Some(bit) = (pair[0].key.0 ^ pair[1].key.0).checked_ilog2() {
            partings[usize::from(KEY_LEVEL) - bit as usize / 3] += 1;
        }
    }
    let cubes = |level: u8| 1 + partings[..=usize::from(level)].iter().sum::<usize>();
    Ok((0..=KEY_LEVEL).rfind(|&level| mean * cubes(level) <= samples.len()).unwrap_or(0))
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
    let dilated = |index: u32| {
        STEPS.iter().fold(u64::from(index), |bits, (shift, mask)| (bits | (bits << shift)) & mask)
    };
    let [x, y, z] = cube.index.map(dilated);
    x | (y << 1) | (z << 2)
}
