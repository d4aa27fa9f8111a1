//! The variables in which formulas are rational, and the relations among them.
//!
//! A variable is free, or a root of a monic polynomial whose coefficients hold earlier variables
//! only. Free variables are treated as independent. Should they not be, as t and sin t are not, an
//! equation found with them still holds.

use dashu_ratio::RBig;

use super::function::Function;
use super::graph::{Graph, Node};
use super::print::{self, Notation};
use super::terms::NodeId;
use crate::error::Result;
use crate::poly::multivariate::{Budget, MAX_VARIABLES, Multivariate};

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// It depends on a parameter. Otherwise it is a constant, and may occur in the equation.
    pub varies: bool,
    /// Monic in this variable, and zero.
    pub relation: Option<Multivariate>,
    /// What it stands for. Every constant has one.
    pub(super) node: Option<NodeId>,
    /// It is known not to be negative.
    pub(super) is_positive: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Tower {
    pub(super) graph: Graph,
    pub variables: Vec<Variable>,
    /// Variables that must stay unused, for the coordinates.
    reserved: usize,
}

impl Tower {
    pub(super) fn new(graph: Graph, reserved: usize) -> Self {
        Self { graph, variables: Vec::new(), reserved }
    }

    /// The index that the next variable will have.
    pub(super) fn next(&self) -> Result<usize> {
        let limit = MAX_VARIABLES - self.reserved;
        ensure!(
            self.variables.len() < limit,
            LimitExceeded,
            "the formulas hold more than {limit} parameters, constants and roots; give some constants values"
        );
        Ok(self.variables.len())
    }

    /// The variable that stands for a node. If it is new, `relation` gets its index.
    pub(super) fn named(
        &mut self,
        node: NodeId,
        relation: impl FnOnce(usize) -> Option<Multivariate>,
    ) -> Result<usize> {
        if let Some(known) = self.variables.iter().position(|own| own.node == Some(node)) {
            return Ok(known);
        }
        let index = self.next()?;
        let own = &self.graph[node];
        let is_positive =
            own.value > 0.0 || matches!(own.node, Node::Root(..) | Node::Call(Function::Exp, _));
        self.variables.push(Variable {
            varies: own.parameters != 0,
            relation: relation(index),
            node: Some(node),
            is_positive,
        });
        Ok(index)
    }

    pub(super) fn free(&mut self, node: NodeId) -> Result<usize> {
        self.named(node, |_| None)
    }

    pub(super) fn varies(&self, polynomial: &Multivariate) -> bool {
        polynomial.degrees().factors().any(|(variable, _)| self.variables[variable].varies)
    }

    /// The node of a polynomial in constants.
    pub(super) fn node_of(&mut self, polynomial: &Multivariate) -> Result<NodeId> {
        let mut sum = None;
        for (monomial, coefficient) in polynomial.terms().iter().rev() {
            let node = |variable: usize| self.variables[variable].node.expect("it is a constant");
            let product: Vec<_> =
                monomial.factors().map(|(variable, k)| (node(variable), k as i32)).collect();
            let size =
                self.graph.term(&RBig::from(coefficient * coefficient.signum()), &product)?;
            let term =
                if *coefficient < 0.into() { self.graph.insert(Node::Negate(size))? } else { size };
            sum = Some(match sum {
                Some(earlier) => self.graph.insert(Node::Add(earlier, term))?,
                None => term,
            });
        }
        sum.map_or_else(|| self.graph.number(0), Ok)
    }

    /// The same value, with each root's power below the degree of its relation.
    pub(crate) fn reduced(
        &self,
        mut polynomial: Multivariate,
        budget: &mut Budget,
    ) -> Result<Multivariate> {
        for (index, variable) in self.variables.iter().enumerate().rev() {
            if let Some(relation) = &variable.relation {
                polynomial = polynomial.pseudo_remainder(relation, index, budget)?.0;
            }
        }
        Ok(polynomial)
    }

    /// Keeps only the variables that the polynomials need, and renumbers both.
    pub(super) fn prune(&mut self, polynomials: &mut [Multivariate]) {
        let direct = polynomials.iter().fold(0, |bits, polynomial| bits | polynomial.variables());
        let mut used = direct;
        for index in (0..self.variables.len()).rev() {
            if used >> index & 1 == 0 {
                continue;
            }
            // A root of something that occurs nowhere else, as sin α is without cos α, is free.
            let others = self.variables.iter().enumerate().filter(|other| other.0 != index);
            let elsewhere = others.fold(direct, |bits, other| {
                bits | other.1.relation.as_ref().map_or(0, Multivariate::variables)
            });
            let own = &self.variables[index];
            let operands = own.relation.as_ref().map_or(0, Multivariate::variables);
            let is_private = |k: usize| {
                (operands & !elsewhere) >> k & 1 == 1 && self.variables[k].varies == own.varies
            };
            if (0..index).any(is_private) {
                self.variables[index].relation = None;
            } else {
                used |= operands;
            }
        }
        let renumbered = |polynomial: &Multivariate| {
            polynomial.renumbered(|old| (used & ((1 << old) - 1)).count_ones() as usize)
        };
        let kept = self.variables.iter().enumerate().filter(|own| used >> own.0 & 1 == 1);
        self.variables = kept
            .map(|(_, own)| Variable {
                relation: own.relation.as_ref().map(renumbered),
                ..own.clone()
            })
            .collect();
        polynomials.iter_mut().for_each(|polynomial| *polynomial = renumbered(polynomial));
    }

    /// A bound on the dimension that the variables span: the parameters that they stand for, and
    /// the roots that have taken the place of their radicands.
    pub(crate) fn parameter_count(&self) -> usize {
        let nodes = self.variables.iter().filter_map(|variable| variable.node);
        let named = nodes.fold(0, |bits, node| bits | self.graph[node].parameters).count_ones();
        let freed =
            self.variables.iter().filter(|own| own.node.is_none() && own.relation.is_none());
        named as usize + freed.count()
    }

    /// A constant in doubles. It is NaN if the constant is symbolic.
    pub(crate) fn value(&self, variable: usize) -> f64 {
        self.variables[variable].node.map_or(f64::NAN, |node| self.graph[node].value)
    }

    /// A constant as text that can be raised to a power.
    pub(crate) fn text(&self, variable: usize, notation: Notation) -> Result<String> {
        let text = self.variables[variable]
            .node
            .and_then(|node| print::as_base(&self.graph, node, notation));
        text.ok_or_else(|| {
            error!(LimitExceeded, "a constant is too long to print; give it a name of its own")
        })
    }
}
