//! A hierarchy of boxes, searched depth first with the most promising child first.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{ParentNode, RTree, RTreeNode, RTreeObject};

use super::{Bounds, Point};
use crate::error::Result;

type Entry = GeomWithData<Rectangle<Point>, usize>;

/// The boxes of numbered items, in an R-tree.
#[derive(Clone, Debug)]
pub(crate) struct Hierarchy(RTree<Entry>);

impl Hierarchy {
    /// A generous bound on the bytes that one item takes.
    pub(crate) const BYTES_PER_ITEM: usize = 512;

    /// The hierarchy of items that are given by number and box.
    pub(crate) fn new(items: impl IntoIterator<Item = (usize, Bounds)>) -> Self {
        let entry = |(number, bounds): (usize, Bounds)| {
            Entry::new(Rectangle::from_corners(bounds.lower, bounds.upper), number)
        };
        Self(RTree::bulk_load(items.into_iter().map(entry).collect()))
    }

    /// Visits the items whose boxes have a `rank`, lower ranks tending to come first. `visit`
    /// returns the highest rank that is still of interest.
    pub(crate) fn search(
        &self,
        rank: impl Fn(&Bounds) -> Option<f64>,
        mut visit: impl FnMut(usize) -> Result<f64>,
    ) -> Result<()> {
        let mut limit = f64::INFINITY;
        let mut pending = Vec::new();
        push_children(self.0.root(), &rank, &mut pending);
        while let Some((least, node)) = pending.pop() {
            match node {
                _ if least > limit => {}
                RTreeNode::Leaf(entry) => limit = visit(entry.data)?,
                RTreeNode::Parent(parent) => push_children(parent, &rank, &mut pending),
            }
        }
        Ok(())
    }
}

/// Stacks the children that have a rank, the lowest on top.
fn push_children<'a>(
    parent: &'a ParentNode<Entry>,
    rank: impl Fn(&Bounds) -> Option<f64>,
    pending: &mut Vec<(f64, &'a RTreeNode<Entry>)>,
) {
    let start = pending.len();
    for child in parent.children() {
        let envelope = child.envelope();
        let bounds = Bounds { lower: envelope.lower(), upper: envelope.upper() };
        pending.extend(rank(&bounds).map(|rank| (rank, child)));
    }
    pending[start..].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
}
