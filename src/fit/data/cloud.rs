//! The caller's points with their normals and weights, and samples of them.

use std::ops::Range;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, Points, spread, vector};

/// Points that one pass handles between two chances to cancel.
pub(crate) const BLOCK: usize = 1024;
/// A pass is cut into at most this many tasks, which bounds the memory of their results.
const MAX_TASKS: usize = 256;

/// Points to fit, with optional normals and weights. Nothing is copied.
#[derive(Clone, Copy, Debug)]
pub struct Cloud<'a> {
    points: Points<'a>,
    normals: Option<Points<'a>>,
    weights: Option<&'a [f64]>,
    /// The largest weight.
    pub(crate) heaviest: f64,
    /// The number of points whose weight is not zero.
    pub(crate) counted: usize,
}

/// A point with its outward unit normal, which is zero where unknown, and its weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Site {
    pub point: Point,
    pub normal: Point,
    pub weight: f64,
}

impl<'a> Cloud<'a> {
    /// Points of equal weight, with no normals.
    pub fn new(points: Points<'a>) -> Self {
        Self { points, normals: None, weights: None, heaviest: 1.0, counted: points.len() }
    }

    /// Adds an outward normal for each point. Their lengths do not matter; zero means unknown.
    pub fn with_normals(self, normals: Points<'a>) -> Result<Self> {
        let size = |points: Points| (points.len(), points.dimension());
        let ((count, dimension), (given, width)) = (size(self.points), size(normals));
        ensure!(
            (given, width) == (count, dimension),
            InvalidArgument,
            "normals: {given}×{width} numbers for {count}×{dimension} coordinates; give one each"
        );
        Ok(Self { normals: Some(normals), ..self })
    }

    /// Adds a weight for each point's squared distance. A point of weight zero is ignored.
    pub fn with_weights(self, weights: &'a [f64]) -> Result<Self> {
        let given = weights.len();
        let count = self.points.len();
        ensure!(
            given == count,
            InvalidArgument,
            "weights: {given} for {count} points; give one each"
        );
        let mut heaviest = f64::MIN_POSITIVE;
        let mut counted = 0;
        for (at, &weight) in weights.iter().enumerate() {
            ensure!(weight.is_finite(), NotFinite, "weights: point {at} has {weight}; repair it");
            ensure!(
                weight >= 0.0,
                InvalidArgument,
                "weights: point {at} has {weight}; use 0 or more"
            );
            heaviest = heaviest.max(weight);
            counted += usize::from(weight > 0.0);
        }
        Ok(Self { weights: Some(weights), heaviest, counted, ..self })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.points.dimension()
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub(crate) fn weight(&self, index: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[index])
    }

    /// The indices in `range` of the points that count.
    pub(crate) fn indices(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        range.filter(|&index| self.weight(index) > 0.0)
    }

    /// A point, and its weight as a fraction of the heaviest.
    #[inline]
    pub(crate) fn weighted(&self, index: usize) -> (Point, f64) {
        (self.points.get(index), self.weights.map_or(1.0, |weights| weights[index] / self.heaviest))
    }

    pub(crate) fn site(&self, index: usize) -> Site {
        let (point, weight) = self.weighted(index);
        let normal = self.normals.and_then(|normals| vector::unit(normals.get(index)));
        Site { point, normal: normal.unwrap_or_default(), weight }
    }

    /// All the points that count, in order.
    pub(crate) fn sites(&self) -> Result<Vec<Site>> {
        let mut sites = memory::with_capacity(self.counted)?;
        sites.extend(self.indices(0..self.len()).map(|index| self.site(index)));
        Ok(sites)
    }

    /// At most `size` of the points that count, in order and evenly spread over the list.
    pub(crate) fn sample(&self, size: usize) -> Vec<Site> {
        let ranks = spread(self.counted, size);
        if self.counted == self.len() {
            return ranks.map(|index| self.site(index)).collect();
        }
        let mut indices = self.indices(0..self.len());
        let mut next = 0;
        let take = |rank: usize| {
            let skipped = rank - next;
            next = rank + 1;
            indices.nth(skipped)
        };
        ranks.filter_map(take).map(|index| self.site(index)).collect()
    }

    /// Runs `work` on each block of points, on the caller's threads, and joins the results in an
    /// order that does not depend on them. `None` if no point counts.
    pub(crate) fn reduce<R: Send>(
        &self,
        control: &Control,
        work: impl Fn(&[(Point, f64)]) -> Result<R> + Sync,
        join: impl Fn(R, R) -> R + Sync,
    ) -> Result<Option<R>> {
        let count = self.len();
        let run = count.div_ceil(MAX_TASKS).next_multiple_of(BLOCK).max(BLOCK);
        let parts = control.map((0..count).step_by(run), |first, control| {
            let mut total = None;
            let mut block = Vec::with_capacity(BLOCK);
            for start in (first..count.min(first + run)).step_by(BLOCK) {
                if start > first {
                    control.check()?;
                }
                block.clear();
                block.extend(
                    self.indices(start..count.min(start + BLOCK)).map(|k| self.weighted(k)),
                );
                if !block.is_empty() {
                    total = total.into_iter().chain([work(&block)?]).reduce(&join);
                }
            }
            Ok(total)
        })?;
        Ok(parts.into_iter().flatten().reduce(&join))
    }

    /// Fails unless `sides` puts every point that counts inside.
    pub(crate) fn prove_inside(
        &self,
        sides: impl Fn(Points) -> Result<Vec<i8>>,
        control: &Control,
    ) -> Result<()> {
        let dimension = self.dimension();
        for (block, coordinates) in self.points.coordinates().chunks(dimension * BLOCK).enumerate()
        {
            control.check()?;
            let counts = |at: usize| self.weight(block * BLOCK + at) > 0.0;
            let counted = coordinates.chunks(dimension).enumerate().filter(|it| counts(it.0));
            let counted: Vec<f64> = counted.flat_map(|it| it.1).copied().collect();
            ensure!(
                sides(Points::new(&counted, dimension)?)?.iter().all(|&side| side < 0),
                NotCertified,
                "contain: a point cannot be proven inside; lower the degree"
            );
        }
        Ok(())
    }

    pub(crate) fn extent(&self, control: &Control) -> Result<Option<Bounds>> {
        let around = |block: &[(Point, f64)]| {
            Ok(Bounds::around(block.iter().map(|entry| entry.0)).expect("blocks are not empty"))
        };
        self.reduce(control, around, Bounds::union)
    }
}

/// The most points from which normals, the frame and the start are found.
pub(crate) fn sample_size(dimension: usize) -> usize {
    if dimension == 2 { 4096 } else { 16_384 }
}
