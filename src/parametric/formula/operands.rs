//! The values of subexpressions during an expansion, each kept only until its last use.

use super::factored::Factored;
use super::terms::NodeId;

pub(super) struct Operands {
    /// For each node, its value and the uses that are left.
    slots: Vec<(Option<Factored>, usize)>,
}

impl Operands {
    /// `uses` lists a node once for each time that it will be taken.
    pub(super) fn new(nodes: usize, uses: impl Iterator<Item = NodeId>) -> Self {
        let mut slots = vec![(None, 0); nodes];
        uses.for_each(|id| slots[id].1 += 1);
        Self { slots }
    }

    pub(super) fn put(&mut self, id: NodeId, value: Factored) {
        self.slots[id].0 = Some(value);
    }

    pub(super) fn take(&mut self, id: NodeId) -> Factored {
        let (value, uses) = &mut self.slots[id];
        *uses -= 1;
        let taken = if *uses == 0 { value.take() } else { value.clone() };
        taken.expect("operands come first")
    }
}
