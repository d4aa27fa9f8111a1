//! Formulas as an exact map: rational in the variables of a tower, with nothing rounded.
//!
//! | In the formulas | Variable |
//! |---|---|
//! | a parameter, a symbolic constant, π, a logarithm | itself, free |
//! | circular functions of multiples of an angle θ that varies | `tan(θ/2)`, free |
//! | the same of a constant angle | `cos θ`, free, and `sin θ`, a root of `1 − cos²θ` |
//! | the same of a rational multiple of π | algebraic numbers; see `cyclotomic` |
//! | exponential and hyperbolic functions of multiples of θ | `exp θ`, free |
//! | roots and absolute values | see `radicals` |

use std::collections::BTreeMap;

use dashu_base::Gcd;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::cyclotomic;
use super::factored::{Arithmetic, Factored};
use super::function::{Function, Ratio};
use super::graph::{MAX_ROOT_ORDER, Node, Subexpression, past_limit};
use super::operands::Operands;
use super::periods::Measures;
use super::radicals::Radicals;
use super::reading::Reading;
use super::terms::{NodeId, Product};
use super::tower::Tower;
use super::turn::Turn;
use crate::control::Control;
use crate::error::Result;
use crate::poly::multivariate::Multivariate;

/// The map `numerators[k] / denominator`.
#[derive(Clone, Debug)]
pub(crate) struct AlgebraicMap {
    pub tower: Tower,
    /// The number that the formulas have, which the free variables that vary may exceed.
    pub parameters: usize,
    pub numerators: Vec<Multivariate>,
    pub denominator: Multivariate,
}

impl AlgebraicMap {
    /// No variable may have a power past `degree_limit`.
    pub(crate) fn new(reading: &Reading, degree_limit: usize, control: &Control) -> Result<Self> {
        let graph = &reading.graph;
        let needed = graph.reached(&reading.outputs, operands);
        let tower = Tower::new(graph.clone(), reading.outputs.len());
        let mut expansion = AlgebraicExpander::new(
            Radicals::new(tower, Arithmetic::new(degree_limit, control)),
            &needed,
        )?;

        // Constants come first, so that they are printed in a natural order.
        let mut names: Vec<_> = needed
            .iter()
            .filter_map(|&id| match &graph[id].node {
                Node::Constant(name) => Some((name, id)),
                _ => None,
            })
            .collect();
        names.sort();
        for (_, id) in names {
            expansion.radicals.tower.free(id)?;
        }

        let uses = needed.iter().flat_map(|&id| operands(&graph[id]));
        let mut values = Operands::new(graph.len(), uses.chain(reading.outputs.iter().copied()));
        for &id in &needed {
            let value = expansion.step(id, &graph[id].node, &mut values)?;
            values.put(id, value);
        }

        let Radicals { mut tower, mut arithmetic, .. } = expansion.radicals;
        let mut components =
            arithmetic.components(reading.outputs.iter().map(|&id| values.take(id)).collect())?;
        tower.prune(&mut components);
        let reduced =
            components.into_iter().map(|part| tower.reduced(part, &mut arithmetic.budget));
        let mut numerators = reduced.collect::<Result<Vec<_>>>()?;
        tower.prune(&mut numerators);
        let denominator = numerators.pop().expect("there is a denominator");
        ensure!(
            !denominator.is_zero(),
            Degenerate,
            "a formula divides by an expression that is always zero"
        );
        Ok(Self { tower, parameters: reading.parameters.len(), numerators, denominator })
    }

    /// In an equation, the coordinates are the variables after those of the tower.
    pub(crate) fn first_coordinate(&self) -> usize {
        self.tower.variables.len()
    }

    /// The numerators, and then the denominator.
    pub(crate) fn components(&self) -> impl Iterator<Item = &Multivariate> {
        self.numerators.iter().chain([&self.denominator])
    }
}

/// The operands whose expansions that of a node needs.
fn operands(own: &Subexpression) -> impl Iterator<Item = NodeId> + use<> {
    let is_needed = match own.node {
        Node::Call(function, _) => function == Function::Abs,
        Node::Exponential { .. } => false,
        _ => true,
    };
    own.node.operands().filter(move |_| is_needed)
}

struct AlgebraicExpander<'a> {
    radicals: Radicals<'a>,
    angles: Measures,
    exponents: Measures,
    /// For each radicand, the least common multiple of the orders of its roots.
    orders: BTreeMap<NodeId, usize>,
    /// The root of that order, once it has been met. All others are its powers.
    finest_roots: BTreeMap<NodeId, Factored>,
}

impl<'a> AlgebraicExpander<'a> {
    fn new(radicals: Radicals<'a>, needed: &[NodeId]) -> Result<Self> {
        let graph = &radicals.tower.graph;
        let mut angles = Measures::default();
        let mut exponents = Measures::default();
        let mut orders = BTreeMap::new();
        for &id in needed {
            match graph[id].node {
                Node::Call(Function::Circular(_), angle) => angles.include(&graph[angle].terms),
                Node::Call(Function::Hyperbolic(_) | Function::Exp, logarithm)
                | Node::Exponential { logarithm, .. } => {
                    exponents.include(&graph[logarithm].terms);
                }
                Node::Root(radicand, order) => {
                    let common: &mut usize = orders.entry(radicand).or_insert(1);
                    *common *= order / order.gcd(*common);
                    if *common > MAX_ROOT_ORDER {
                        return Err(past_limit("the order of a root", MAX_ROOT_ORDER));
                    }
                }
                _ => {}
            }
        }
        Ok(Self { radicals, angles, exponents, orders, finest_roots: BTreeMap::new() })
    }

    fn step(&mut self, id: NodeId, node: &Node, values: &mut Operands) -> Result<Factored> {
        if let Some(value) = self.radicals.arithmetic.rational_step(node, |id| values.take(id))? {
            return Ok(value);
        }
        match *node {
            Node::Root(radicand, order) => self.root(radicand, &values.take(radicand), order),
            Node::Call(Function::Abs, operand) => self.radicals.absolute(values.take(operand)),
            Node::Call(Function::Exp, logarithm) | Node::Exponential { logarithm, .. } => {
                self.exponential(logarithm)
            }
            Node::Call(Function::Circular(ratio), angle) => {
                self.turn(angle)?.ratio(ratio, &mut self.radicals.arithmetic)
            }
            Node::Call(Function::Hyperbolic(ratio), logarithm) => {
                let exponential = self.exponential(logarithm)?;
                let arithmetic = &mut self.radicals.arithmetic;
                Turn::hyperbolic(exponential, arithmetic)?.ratio(ratio, arithmetic)
            }
            _ => self.radicals.tower.free(id).map(Factored::variable),
        }
    }

    fn root(&mut self, id: NodeId, radicand: &Factored, order: usize) -> Result<Factored> {
        let common = self.orders[&id];
        if !self.finest_roots.contains_key(&id) {
            self.finest_roots.insert(id, self.radicals.root(radicand, common)?);
        }
        self.radicals.arithmetic.power(self.finest_roots[&id].clone(), (common / order) as i32)
    }

    /// The node of `function(measure · product)`.
    fn call(&mut self, function: Function, measure: &RBig, product: &Product) -> Result<NodeId> {
        let graph = &mut self.radicals.tower.graph;
        let argument = graph.term(measure, product)?;
        graph.insert(Node::Call(function, argument))
    }

    fn exponential(&mut self, logarithm: NodeId) -> Result<Factored> {
        let mut value = Factored::constant(1);
        for (product, coefficient) in &self.radicals.tower.graph[logarithm].terms.0.clone() {
            let multiple = self.exponents.multiple(product, coefficient);
            self.radicals.arithmetic.check_degree(multiple.unsigned_abs() as usize)?;
            let node = self.call(Function::Exp, &self.exponents.0[product].clone(), product)?;
            let base = Factored::variable(self.radicals.tower.free(node)?);
            let power = self.radicals.arithmetic.power(base, multiple)?;
            value = self.radicals.arithmetic.times(&value, &power)?;
        }
        Ok(value)
    }

    fn turn(&mut self, angle: NodeId) -> Result<Turn> {
        let mut turn = Turn::none();
        for (product, coefficient) in &self.radicals.tower.graph[angle].terms.0.clone() {
            let term = self.turn_of_term(product, coefficient)?;
            turn = turn.plus(&term, &mut self.radicals.arithmetic)?;
        }
        Ok(turn)
    }

    fn turn_of_term(&mut self, product: &Product, coefficient: &RBig) -> Result<Turn> {
        let graph = &self.radicals.tower.graph;
        let measure = self.angles.0[product].clone();
        if matches!(product[..], [(id, 1)] if graph[id].node == Node::Pi) {
            return cyclotomic::turn(coefficient, &measure, &mut self.radicals);
        }
        let multiple = self.angles.multiple(product, coefficient);
        if graph.parameters_of(product) != 0 {
            let tangent =
                self.call(Function::Circular(Ratio::Tangent), &(measure / RBig::from(2)), product)?;
            let variable = self.radicals.tower.free(tangent)?;
            return Turn::from_half_angle(variable, multiple, &mut self.radicals.arithmetic);
        }
        let cosine = self.call(Function::Circular(Ratio::Cosine), &measure, product)?;
        let sine = self.call(Function::Circular(Ratio::Sine), &measure, product)?;
        let c = self.radicals.tower.free(cosine)?;
        let circle = |s| {
            let [square, square_less_one] = [(s, 0), (c, -1)].map(|(variable, constant)| {
                Multivariate::univariate(variable, [constant, 0, 1].map(IBig::from))
            });
            Some(square.plus(square_less_one))
        };
        let s = self.radicals.tower.named(sine, circle)?;
        Turn::from_pair([c, s], multiple, &self.radicals.arithmetic)
    }
}
