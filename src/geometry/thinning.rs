//! A few items that stand for many.

/// Up to `size` ascending indices below `count`, one from each of as many equal runs. The place
/// within a run varies, so that data stored in rows of a grid does not alias.
pub(crate) fn spread(count: usize, size: usize) -> impl Iterator<Item = usize> {
    let runs = size.min(count);
    let mut random = fastrand::Rng::with_seed(0);
    let start = move |run: usize| (run as u64 * count as u64 / runs as u64) as usize;
    (0..runs).map(move |run| random.usize(start(run)..start(run + 1)))
}

/// Up to `size` of `items`, evenly spread.
pub(crate) fn thinned<T: Copy>(items: &[T], size: usize) -> Vec<T> {
    spread(items.len(), size).map(|index| items[index]).collect()
}
