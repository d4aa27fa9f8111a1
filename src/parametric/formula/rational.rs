//! Formulas as a rational map with one variable per parameter, and irrational constants rounded.
//!
//! A parameter t that occurs only as an angle is replaced by `T = tan(ω·t/2)`, where ω is the
//! greatest frequency of which all its others are multiples.

use std::f64::consts::TAU;

use super::factored::{Arithmetic, Factored};
use super::function::Function;
use super::graph::{Graph, Node, Subexpression};
use super::operands::Operands;
use super::periods::Measures;
use super::reading::Reading;
use super::terms::{NodeId, Product, Terms};
use super::turn::Turn;
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::exact::number::{binary_value, to_double};
use crate::poly::IntegerPolynomial;

#[derive(Debug)]
pub(crate) struct RationalForm {
    /// For each parameter that is an angle, 2π over its period.
    pub frequencies: [Option<f64>; 2],
    /// The numerators and then the denominator, or why there are none.
    pub components: Result<Vec<IntegerPolynomial>>,
    /// There are components, and nothing in them was rounded.
    pub is_exact: bool,
}

impl RationalForm {
    /// For formulas with one or two parameters and no symbolic constant.
    pub(crate) fn new(reading: &Reading, degree_limit: usize) -> Result<Self> {
        let graph = &reading.graph;
        let (measures, frequencies) = angles(graph, &reading.outputs);
        let is_usable = |rate: &f64| rate.is_normal() && (TAU / rate).is_normal();
        ensure!(
            frequencies.iter().flatten().all(is_usable),
            NotFinite,
            "the period of the formulas is out of the range of a double; rescale the parameter"
        );
        let expansion = RationalExpander { graph, measures, frequencies };
        let needed = graph.reached(&reading.outputs, operands);
        let is_rounded = needed.iter().any(|&id| expansion.rounds(&graph[id]));
        let components = match expansion.components(&needed, &reading.outputs, degree_limit) {
            // Formulas that have no exact map anyway can still be evaluated.
            Err(error) if error.kind() == ErrorKind::LimitExceeded && is_rounded => Err(error),
            Err(error) if error.kind() != ErrorKind::Unavailable => return Err(error),
            components => components,
        };
        Ok(Self { frequencies, is_exact: components.is_ok() && !is_rounded, components })
    }
}

/// The operands whose expansions that of a node needs.
fn operands(own: &Subexpression) -> impl Iterator<Item = NodeId> + use<> {
    let is_needed = !own.is_numeric() && !matches!(own.node, Node::Call(..));
    own.node.operands().filter(move |_| is_needed)
}

/// The parameter and its constant factor, if that is all there is to a product.
fn slope(graph: &Graph, product: &Product) -> Option<(usize, f64)> {
    let mut varying = product.iter().filter(|factor| graph[factor.0].parameters != 0);
    let (Some(&(id, 1)), None) = (varying.next(), varying.next()) else { return None };
    let Node::Parameter(axis) = graph[id].node else { return None };
    let constants = product.iter().filter(|factor| factor.0 != id);
    Some((axis, constants.map(|&(factor, exponent)| graph[factor].value.powi(exponent)).product()))
}

/// The angle of a circular function, if it is linear in the parameters.
fn linear_angle<'g>(graph: &'g Graph, node: &Node) -> Option<&'g Terms> {
    let Node::Call(Function::Circular(_), argument) = *node else { return None };
    let is_linear = |product| graph.parameters_of(product) == 0 || slope(graph, product).is_some();
    Some(&graph[argument].terms).filter(|terms| terms.0.iter().all(|term| is_linear(&term.0)))
}

/// The measures of all linear angles, and the ω of each parameter that occurs nowhere else.
fn angles(graph: &Graph, outputs: &[NodeId]) -> (Measures, [Option<f64>; 2]) {
    let outside_angles = |own: &Subexpression| {
        let is_wave = linear_angle(graph, &own.node).is_some();
        own.node.operands().filter(move |_| !is_wave)
    };
    let mut measures = Measures::default();
    let mut is_bare = [false; 2];
    for id in graph.reached(outputs, outside_angles) {
        if let Node::Parameter(axis) = graph[id].node {
            is_bare[axis] = true;
        } else if let Some(angle) = linear_angle(graph, &graph[id].node) {
            measures.include(angle);
        }
    }
    let frequency = |axis: usize| {
        let mut rates = measures.0.iter().filter_map(|(product, measure)| {
            let (_, factor) = slope(graph, product).filter(|slope| slope.0 == axis)?;
            Some((factor * to_double(measure)).abs())
        });
        // With two rates, as in t and π·t, there is no period.
        rates.next().filter(|_| rates.next().is_none() && !is_bare[axis])
    };
    let frequencies = [frequency(0), frequency(1)];
    (measures, frequencies)
}

fn not_rational(cause: &str) -> Error {
    error!(
        Unavailable,
        "the formulas are not rational, since {cause}; they can only be evaluated or implicitized"
    )
}

struct RationalExpander<'a> {
    graph: &'a Graph,
    measures: Measures,
    frequencies: [Option<f64>; 2],
}

impl RationalExpander<'_> {
    fn rounds(&self, own: &Subexpression) -> bool {
        let has_phase =
            |angle: &Terms| angle.0.iter().any(|term| self.graph.parameters_of(&term.0) == 0);
        match own.node {
            Node::Number(_) => false,
            _ => own.is_numeric() || linear_angle(self.graph, &own.node).is_some_and(has_phase),
        }
    }

    fn check_rational(&self, own: &Subexpression) -> Result<()> {
        let has_period =
            |axis: usize| own.parameters >> axis & 1 == 0 || self.frequencies[axis].is_some();
        let cause = match own.node {
            _ if own.is_numeric() => return Ok(()),
            Node::Root(..) => "a parameter is under a root",
            Node::Exponential { .. } => "an exponent is not an integer",
            Node::Call(Function::Circular(_), _) => match linear_angle(self.graph, &own.node) {
                None => "an angle is not linear in the parameters",
                Some(_) if (0..2).all(has_period) => return Ok(()),
                Some(_) => "an angle also occurs outside sin and cos, or has no period",
            },
            Node::Call(function, _) => &format!("a parameter is inside {}", function.name()),
            _ => return Ok(()),
        };
        Err(not_rational(cause))
    }

    fn components(
        &self,
        needed: &[NodeId],
        outputs: &[NodeId],
        degree_limit: usize,
    ) -> Result<Vec<IntegerPolynomial>> {
        let graph = self.graph;
        needed.iter().try_for_each(|&id| self.check_rational(&graph[id]))?;
        let control = Control::new();
        let mut arithmetic = Arithmetic::new(degree_limit, &control);
        let uses = needed.iter().flat_map(|&id| operands(&graph[id]));
        let mut values = Operands::new(graph.len(), uses.chain(outputs.iter().copied()));
        for &id in needed {
            let own = &graph[id];
            let value = match own.node {
                Node::Parameter(axis) => Factored::variable(axis),
                Node::Number(ref value) => Factored::constant(value.clone()),
                _ if own.is_numeric() => rounded(own.value)?,
                Node::Call(Function::Circular(ratio), angle) => self
                    .turn(&graph[angle].terms, &mut arithmetic)?
                    .ratio(ratio, &mut arithmetic)?,
                ref node => {
                    arithmetic.rational_step(node, |id| values.take(id))?.expect("it was checked")
                }
            };
            values.put(id, value);
        }
        let components =
            arithmetic.components(outputs.iter().map(|&id| values.take(id)).collect())?;
        Ok(components.iter().map(|part| part.to_spatial([Some(0), Some(1), None])).collect())
    }

    /// Adds the angle's terms one by one, and its phase last.
    fn turn(&self, angle: &Terms, arithmetic: &mut Arithmetic) -> Result<Turn> {
        let mut turn = Turn::none();
        let mut phase = 0.0;
        for (product, coefficient) in &angle.0 {
            let Some((axis, factor)) = slope(self.graph, product) else {
                let powers =
                    product.iter().map(|&(id, exponent)| self.graph[id].value.powi(exponent));
                phase += to_double(coefficient) * powers.product::<f64>();
                continue;
            };
            let multiple =
                self.measures.multiple(product, coefficient).saturating_mul(factor.signum() as i32);
            turn = turn.plus(&Turn::from_half_angle(axis, multiple, arithmetic)?, arithmetic)?;
        }
        ensure!(phase.is_finite(), NotFinite, "the phase of an angle overflows a double");
        if phase == 0.0 {
            return Ok(turn);
        }
        turn.plus(&Turn { cosine: rounded(phase.cos())?, sine: rounded(phase.sin())? }, arithmetic)
    }
}

fn rounded(value: f64) -> Result<Factored> {
    ensure!(
        value.is_finite(),
        NotFinite,
        "a constant of the formulas has no finite value in doubles"
    );
    Ok(Factored::constant(binary_value(value)))
}
