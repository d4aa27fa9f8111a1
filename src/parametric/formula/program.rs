//! Formulas in doubles.

use super::function::Function;
use super::graph::Node;
use super::reading::Reading;
use super::terms::NodeId;
use crate::geometry::Point;

/// Subexpressions whose values an evaluation keeps on the stack.
const SHORT_TABLE: usize = 64;

/// The steps that depend on the parameters, over a table that holds every constant.
#[derive(Debug)]
pub(crate) struct Program {
    constants: Vec<f64>,
    steps: Vec<(NodeId, Node)>,
    outputs: Vec<NodeId>,
}

impl Program {
    pub(crate) fn new(reading: &Reading) -> Self {
        let Reading { graph, outputs, .. } = reading;
        let needed = graph.reached(outputs, |own| own.node.operands());
        let varying = needed.into_iter().filter(|&id| graph[id].parameters != 0);
        Self {
            constants: (0..graph.len()).map(|id| graph[id].value).collect(),
            steps: varying.map(|id| (id, graph[id].node.clone())).collect(),
            outputs: outputs.to_vec(),
        }
    }

    pub(crate) fn point(&self, at: [f64; 2]) -> Point {
        let count = self.constants.len();
        let values = if count <= SHORT_TABLE {
            &mut [0.0; SHORT_TABLE][..count]
        } else {
            &mut vec![0.0; count][..]
        };
        self.run(at, values);
        let mut point = [0.0; 3];
        point.iter_mut().zip(&self.outputs).for_each(|(entry, &id)| *entry = values[id]);
        point
    }

    fn run(&self, at: [f64; 2], values: &mut [f64]) {
        values.copy_from_slice(&self.constants);
        for (id, node) in &self.steps {
            values[*id] = match *node {
                Node::Parameter(axis) => at[axis],
                _ => node.value(|operand| values[operand]),
            };
        }
    }

    /// Whether some parameters may have no real point.
    pub(crate) fn is_partial(&self) -> bool {
        self.steps.iter().any(|step| {
            margin(&step.1, |operand| self.constants[operand])
                .is_some_and(|margin| margin.is_nan() || margin <= 0.0)
        })
    }

    /// How far the operands of roots, logarithms and the like are outside their domains, in sum.
    /// It is zero where the formulas are real, and leads there from elsewhere.
    pub(crate) fn shortfall(&self, at: [f64; 2]) -> f64 {
        let mut values = vec![0.0; self.constants.len()];
        self.run(at, &mut values);
        let margins =
            self.steps.iter().filter_map(|step| margin(&step.1, |operand| values[operand]));
        // An operand that is itself not real has been counted further in.
        margins.filter(|&margin| margin < 0.0).map(|margin| -margin).sum()
    }
}

/// How far inside its domain the operand of a node is, if that domain is not everything.
fn margin(node: &Node, of: impl Fn(NodeId) -> f64) -> Option<f64> {
    match *node {
        Node::Root(a, _) | Node::Call(Function::Log, a) | Node::Exponential { base: a, .. } => {
            Some(of(a))
        }
        Node::Call(Function::Arcsin | Function::Arccos, a) => Some(1.0 - of(a).abs()),
        _ => None,
    }
}
