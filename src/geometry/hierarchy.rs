//! A hierarchy of boxes, searched depth first with the more promising child first.
//!
//! It is a binary tree in one array. Each node is cut where the areas of the two boxes, weighted by
//! their counts, are least (Wald, *On fast construction of SAH-based bounding volume hierarchies*).

use super::{Bounds, vector};
use crate::error::Result;

/// Places along each axis at which a cut is tried.
const BINS: usize = 8;
/// From this depth on a node is cut at its median, which bounds the depth of the tree.
const MEDIAN_DEPTH: usize = 28;
/// Enough for 2³⁶ items.
const MAX_DEPTH: usize = 64;

type Item = (usize, Bounds);

#[derive(Clone, Copy, Debug)]
enum Content {
    Item(usize),
    /// The index of the first of two nodes.
    Children(usize),
}

#[derive(Clone, Copy, Debug)]
struct BoxNode {
    bounds: Bounds,
    content: Content,
}

/// The boxes of numbered items.
#[derive(Clone, Debug)]
pub(crate) struct Hierarchy {
    nodes: Vec<BoxNode>,
}

impl Hierarchy {
    /// A generous bound on the bytes that one item takes.
    pub(crate) const BYTES_PER_ITEM: usize = 256;

    /// The hierarchy of items that are given by number and box.
    pub(crate) fn new(items: impl IntoIterator<Item = (usize, Bounds)>) -> Self {
        let mut items: Vec<Item> = items.into_iter().collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * items.len()) };
        if !items.is_empty() {
            tree.nodes.push(leaf(&items[0]));
            tree.grow(0, &mut items, 0);
        }
        tree
    }

    /// Makes `node` the root of the tree of `items`.
    fn grow(&mut self, node: usize, items: &mut [Item], depth: usize) {
        if let [item] = items {
            self.nodes[node] = leaf(item);
            return;
        }
        let children = self.nodes.len();
        self.nodes.extend([leaf(&items[0]); 2]);
        let middle = partition(items, depth);
        self.grow(children, &mut items[..middle], depth + 1);
        self.grow(children + 1, &mut items[middle..], depth + 1);
        let bounds = self.nodes[children].bounds.union(self.nodes[children + 1].bounds);
        self.nodes[node] = BoxNode { bounds, content: Content::Children(children) };
    }

    /// Visits the items whose boxes have a `rank`, lower ranks tending to come first. `visit`
    /// returns the highest rank that is still of interest.
    #[inline]
    pub(crate) fn search(
        &self,
        rank: impl Fn(&Bounds) -> Option<f64>,
        mut visit: impl FnMut(usize) -> Result<f64>,
    ) -> Result<()> {
        let ranked = |node: usize| rank(&self.nodes.get(node)?.bounds).map(|rank| (rank, node));
        let mut next = ranked(0);
        if next.is_none() {
            return Ok(());
        }
        let mut limit = f64::INFINITY;
        let mut pending = [(0.0, 0); MAX_DEPTH];
        let mut count = 0;
        loop {
            let (least, node) = match next.take() {
                Some(entry) => entry,
                None if count == 0 => return Ok(()),
                None => {
                    count -= 1;
                    pending[count]
                }
            };
            match self.nodes[node].content {
                _ if least > limit => {}
                Content::Item(number) => limit = visit(number)?,
                Content::Children(first) => match [ranked(first), ranked(first + 1)] {
                    [Some(a), Some(b)] => {
                        let [near, far] = if b.0 < a.0 { [b, a] } else { [a, b] };
                        pending[count] = far;
                        count += 1;
                        next = Some(near);
                    }
                    [a, b] => next = a.or(b),
                },
            }
        }
    }
}

fn leaf(&(number, bounds): &Item) -> BoxNode {
    BoxNode { bounds, content: Content::Item(number) }
}

/// Some items: their number, and the box round them.
#[derive(Clone, Copy, Default)]
struct Group {
    count: usize,
    bounds: Option<Bounds>,
}

impl Group {
    fn with(self, other: Self) -> Self {
        let both = self.bounds.zip(other.bounds).map(|(a, b)| a.union(b));
        Self { count: self.count + other.count, bounds: both.or(self.bounds).or(other.bounds) }
    }

    /// The squared sum of the sides stands for the area, since it also ranks flat boxes.
    fn cost(self) -> Option<f64> {
        let sides = self.bounds.map(|bounds| vector::sub(bounds.upper, bounds.lower))?;
        Some(self.count as f64 * sides.iter().sum::<f64>().powi(2))
    }
}

/// Sorts two or more items into two groups that are not empty, and returns the size of the first.
fn partition(items: &mut [Item], depth: usize) -> usize {
    let centres =
        Bounds::around(items.iter().map(|item| item.1.centre())).expect("there are items");
    let spread = vector::sub(centres.upper, centres.lower);
    let bin = |item: &Item, axis: usize| {
        let share = (item.1.centre()[axis] - centres.lower[axis]) / spread[axis];
        ((share * BINS as f64) as usize).min(BINS - 1)
    };

    // The median along the widest axis, unless a cut between bins is found.
    let mut axis = (0..3).max_by(|&a, &b| spread[a].total_cmp(&spread[b])).unwrap_or(0);
    let mut middle = items.len() / 2;
    let mut least = f64::INFINITY;
    let tries_bins = items.len() > 4 && depth < MEDIAN_DEPTH;
    for tried in (0..3).filter(|_| tries_bins) {
        let mut bins = [Group::default(); BINS];
        for item in items.iter() {
            let group = &mut bins[bin(item, tried)];
            *group = group.with(Group { count: 1, bounds: Some(item.1) });
        }
        let mut from_here_on = bins;
        for k in (0..BINS - 1).rev() {
            from_here_on[k] = bins[k].with(from_here_on[k + 1]);
        }
        let mut before = Group::default();
        for k in 1..BINS {
            before = before.with(bins[k - 1]);
            let cost = before.cost().zip(from_here_on[k].cost()).map(|(a, b)| a + b);
            if let Some(cost) = cost.filter(|&cost| cost < least) {
                least = cost;
                axis = tried;
                middle = before.count;
            }
        }
    }
    items.select_nth_unstable_by(middle, |a, b| a.1.centre()[axis].total_cmp(&b.1.centre()[axis]));
    middle
}
