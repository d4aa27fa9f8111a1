//! Union-find with path halving (Tarjan and van Leeuwen, 1984).

use crate::control::memory;
use crate::error::Result;

/// A partition of `0..count`. Each set is named by its least member, whatever the order of joins.
pub(crate) struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    /// Every member in a set of its own.
    pub(crate) fn new(count: usize) -> Result<Self> {
        Ok(Self { parents: memory::collect(0..count)? })
    }

    /// The name of a member's set.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            let grandparent = self.parents[self.parents[member]];
            self.parents[member] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Joins the sets of two members, and returns the name of the union.
    pub(crate) fn join(&mut self, a: usize, b: usize) -> usize {
        let roots = [self.find(a), self.find(b)];
        let least = roots[0].min(roots[1]);
        for root in roots {
            self.parents[root] = least;
        }
        least
    }

    /// Joins the sets of all the members, and returns the name of the union if there is a member.
    pub(crate) fn join_all(&mut self, members: impl Iterator<Item = usize>) -> Option<usize> {
        members.reduce(|a, b| self.join(a, b))
    }
}
