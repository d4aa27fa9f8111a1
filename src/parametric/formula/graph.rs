//! The subexpressions of a set of formulas, each stored once and after its operands. So nothing
//! past the parser recurses, and a root that occurs twice is known to be the same root.

use std::collections::HashMap;
use std::f64::consts::PI;

use dashu_ratio::RBig;

use super::function::{Callee, Function};
use super::terms::{MAX_CONSTANT_BITS, NodeId, Product, Terms, bits, power_bits, rational_root};
use crate::error::{Error, Result};
use crate::exact::number::to_double;

/// Size of an integer exponent.
const MAX_EXPONENT: usize = 1024;
/// A fractional exponent with a larger denominator is not taken for a root.
pub(super) const MAX_ROOT_ORDER: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Number(RBig),
    Pi,
    /// By its place among the parameters.
    Parameter(usize),
    /// A symbolic constant.
    Constant(String),
    Negate(NodeId),
    Add(NodeId, NodeId),
    Multiply(NodeId, NodeId),
    Divide(NodeId, NodeId),
    Power(NodeId, i32),
    /// The root of this order, of an operand that is not negative.
    Root(NodeId, usize),
    /// Any other power. `logarithm` is that of the result.
    Exponential {
        base: NodeId,
        exponent: NodeId,
        logarithm: NodeId,
    },
    Call(Function, NodeId),
}

impl Node {
    pub(super) fn operands(&self) -> impl Iterator<Item = NodeId> + use<> {
        let pair = match *self {
            Self::Number(_) | Self::Pi | Self::Parameter(_) | Self::Constant(_) => [None; 2],
            Self::Negate(a) | Self::Power(a, _) | Self::Root(a, _) | Self::Call(_, a) => {
                [Some(a), None]
            }
            Self::Add(a, b) | Self::Multiply(a, b) | Self::Divide(a, b) => [Some(a), Some(b)],
            Self::Exponential { base, exponent, .. } => [Some(base), Some(exponent)],
        };
        pair.into_iter().flatten()
    }

    /// The value, given those of the operands. A parameter or symbolic constant has none.
    #[inline]
    pub(super) fn value(&self, of: impl Fn(NodeId) -> f64) -> f64 {
        match *self {
            Self::Number(ref value) => to_double(value),
            Self::Pi => PI,
            Self::Parameter(_) | Self::Constant(_) => f64::NAN,
            Self::Negate(a) => -of(a),
            Self::Add(a, b) => of(a) + of(b),
            Self::Multiply(a, b) => of(a) * of(b),
            Self::Divide(a, b) => of(a) / of(b),
            Self::Power(a, exponent) => of(a).powi(exponent),
            Self::Root(a, 2) => of(a).sqrt(),
            Self::Root(a, order) => of(a).powf(1.0 / order as f64),
            Self::Exponential { base, exponent, .. } => of(base).powf(of(exponent)),
            Self::Call(function, a) => function.apply(of(a)),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Subexpression {
    pub node: Node,
    pub terms: Terms,
    /// The parameters that it depends on, as bits.
    pub parameters: u32,
    /// It depends on a symbolic constant.
    pub is_symbolic: bool,
    /// NaN if it depends on either.
    pub value: f64,
}

impl Subexpression {
    pub(super) fn is_numeric(&self) -> bool {
        self.parameters == 0 && !self.is_symbolic
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    all: Vec<Subexpression>,
    places: HashMap<Node, NodeId>,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Subexpression;

    fn index(&self, id: NodeId) -> &Subexpression {
        &self.all[id]
    }
}

pub(super) fn past_limit(what: &str, limit: usize) -> Error {
    error!(LimitExceeded, "{what} is past the limit of {limit}")
}

fn too_many_bits() -> Error {
    past_limit("the constant's size in bits", MAX_CONSTANT_BITS)
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn as_number(&self, id: NodeId) -> Option<&RBig> {
        if let Node::Number(value) = &self[id].node { Some(value) } else { None }
    }

    /// The parameters that a product depends on, as bits.
    pub(super) fn parameters_of(&self, product: &Product) -> u32 {
        product.iter().fold(0, |bits, factor| bits | self[factor.0].parameters)
    }

    /// `roots` and all that `needs` leads to from them, in ascending order.
    pub(super) fn reached<I: IntoIterator<Item = NodeId>>(
        &self,
        roots: &[NodeId],
        needs: impl Fn(&Subexpression) -> I,
    ) -> Vec<NodeId> {
        let mut is_reached = vec![false; self.len()];
        roots.iter().for_each(|&root| is_reached[root] = true);
        for id in (0..self.len()).rev() {
            if is_reached[id] {
                needs(&self[id]).into_iter().for_each(|operand| is_reached[operand] = true);
            }
        }
        (0..self.len()).filter(|&id| is_reached[id]).collect()
    }

    pub(super) fn number(&mut self, value: impl Into<RBig>) -> Result<NodeId> {
        self.insert(Node::Number(value.into()))
    }

    /// The place of a node, or of its value if that is rational.
    pub(super) fn insert(&mut self, node: Node) -> Result<NodeId> {
        if let Some(&id) = self.places.get(&node) {
            return Ok(id);
        }
        let id = self.len();
        let terms = self.terms(&node)?.unwrap_or_else(|| Terms::whole(id));
        if terms.0.iter().any(|term| bits(&term.1) > MAX_CONSTANT_BITS) {
            return Err(too_many_bits());
        }
        if !matches!(node, Node::Number(_))
            && let Some(value) = terms.as_number()
        {
            return self.number(value);
        }
        let own = if let Node::Parameter(axis) = node { 1 << axis } else { 0 };
        let parameters = node.operands().fold(own, |bits, operand| bits | self[operand].parameters);
        let is_symbolic = matches!(node, Node::Constant(_))
            || node.operands().any(|operand| self[operand].is_symbolic);
        let value = node.value(|operand| self[operand].value);
        self.places.insert(node.clone(), id);
        self.all.push(Subexpression { node, terms, parameters, is_symbolic, value });
        Ok(id)
    }

    /// `None` for a node that is not taken apart.
    fn terms(&self, node: &Node) -> Result<Option<Terms>> {
        let inverts_zero = |id: NodeId| self[id].terms.0.is_empty();
        Ok(match *node {
            Node::Divide(_, divisor) | Node::Power(divisor, ..0) if inverts_zero(divisor) => {
                fail!(Degenerate, "this divides by zero")
            }
            Node::Number(ref value) => Some(Terms::number(value)),
            Node::Negate(a) => Some(self[a].terms.negated()),
            Node::Add(a, b) => self[a].terms.plus(&self[b].terms),
            Node::Multiply(a, b) => self.as_factor(a, b).times(&self.as_factor(b, a)),
            Node::Divide(a, b) => {
                let inverse = self[b].terms.power(-1).or_else(|| Terms::whole(b).power(-1));
                inverse.and_then(|inverse| self[a].terms.times(&inverse))
            }
            Node::Power(_, 0) => Some(Terms::number(&RBig::ONE)),
            Node::Power(a, _) if self[a].terms.0.is_empty() => Some(Terms::number(&RBig::ZERO)),
            Node::Power(a, exponent) => {
                if self
                    .as_number(a)
                    .is_some_and(|base| power_bits(base, exponent) > MAX_CONSTANT_BITS)
                {
                    return Err(too_many_bits());
                }
                self[a].terms.power(exponent)
            }
            Node::Root(a, order) => {
                let root = self.as_number(a).and_then(|value| rational_root(value, order));
                root.as_ref().map(Terms::number)
            }
            _ => None,
        })
    }

    /// A constant stays whole beside a parameter, so that `(1 + sqrt(2))*t` has one frequency.
    fn as_factor(&self, id: NodeId, other: NodeId) -> Terms {
        let is_constant_sum = self[id].parameters == 0 && self[id].terms.0.len() > 1;
        if is_constant_sum && self[other].parameters != 0 {
            Terms::whole(id)
        } else {
            self[id].terms.clone()
        }
    }

    /// Like [`Self::insert`], for a node that may leave the real numbers.
    pub(super) fn insert_real(&mut self, node: Node) -> Result<NodeId> {
        let id = self.insert(node)?;
        let is_real =
            !self[id].is_numeric() || self[id].value.is_finite() || self.as_number(id).is_some();
        ensure!(is_real, NotFinite, "this has no finite real value");
        Ok(id)
    }

    /// `base ^ exponent`, as the simplest kind of power that it is.
    pub(super) fn raise(&mut self, base: NodeId, exponent: NodeId) -> Result<NodeId> {
        if let Node::Call(Function::Exp, argument) = self[base].node {
            let product = self.insert(Node::Multiply(argument, exponent))?;
            return self.insert_real(Node::Call(Function::Exp, product));
        }
        if let Some(ratio) = self.as_number(exponent) {
            let power = i32::try_from(ratio.numerator())
                .ok()
                .filter(|power| power.unsigned_abs() as usize <= MAX_EXPONENT);
            match (power, usize::try_from(ratio.denominator())) {
                (Some(power), Ok(1)) => return self.insert(Node::Power(base, power)),
                (None, Ok(1)) => return Err(past_limit("the exponent", MAX_EXPONENT)),
                (Some(power), Ok(order @ ..=MAX_ROOT_ORDER)) => {
                    let root = self.insert_real(Node::Root(base, order))?;
                    return if power == 1 {
                        Ok(root)
                    } else {
                        self.insert(Node::Power(root, power))
                    };
                }
                _ => {}
            }
        }
        let log = self.logarithm(base)?;
        let logarithm = self.insert(Node::Multiply(exponent, log))?;
        self.insert_real(Node::Exponential { base, exponent, logarithm })
    }

    /// That of a perfect power is a multiple of its root's, so that `4^t` is the square of `2^t`.
    fn logarithm(&mut self, base: NodeId) -> Result<NodeId> {
        let is_short = |value: &&RBig| **value > RBig::ZERO && bits(value) <= MAX_ROOT_ORDER;
        let Some(value) = self.as_number(base).filter(is_short) else {
            return self.insert(Node::Call(Function::Log, base));
        };
        let (sign, above_one) =
            if *value < RBig::ONE { (-1, RBig::ONE / value) } else { (1, value.clone()) };
        let roots = (2..=bits(&above_one))
            .rev()
            .filter_map(|order| Some((order, rational_root(&above_one, order)?)));
        let (order, root) =
            roots.chain([(1, above_one.clone())]).next().expect("there is a last one");
        let operand = self.number(root)?;
        let unit = self.insert(Node::Call(Function::Log, operand))?;
        self.term(&RBig::from(sign * order as i32), &[(unit, 1)])
    }

    pub(super) fn call(&mut self, callee: Callee, argument: NodeId) -> Result<NodeId> {
        let node = match callee {
            Callee::Plain(function) => Node::Call(function, argument),
            Callee::SquareRoot => Node::Root(argument, 2),
            Callee::Power => fail!(Internal, "a power was called with one argument"),
            Callee::InDegrees(ratio) => {
                Node::Call(Function::Circular(ratio), self.radians(argument)?)
            }
            Callee::Logarithm(base) => {
                let base = self.number(base)?;
                let unit = self.insert(Node::Call(Function::Log, base))?;
                Node::Divide(self.insert_real(Node::Call(Function::Log, argument))?, unit)
            }
        };
        self.insert_real(node)
    }

    pub(super) fn radians(&mut self, degrees: NodeId) -> Result<NodeId> {
        let pi = self.insert(Node::Pi)?;
        self.term(&(RBig::ONE / RBig::from(180)), &[(degrees, 1), (pi, 1)])
    }

    /// The node of `coefficient · product`.
    pub(super) fn term(&mut self, coefficient: &RBig, product: &[(NodeId, i32)]) -> Result<NodeId> {
        let mut sides = [
            self.number(coefficient.numerator().clone())?,
            self.number(coefficient.denominator().clone())?,
        ];
        let one = self.number(1)?;
        for &(factor, exponent) in product {
            let side = &mut sides[usize::from(exponent < 0)];
            let size = exponent.saturating_abs();
            let power = if size == 1 { factor } else { self.insert(Node::Power(factor, size))? };
            *side = if *side == one { power } else { self.insert(Node::Multiply(*side, power))? };
        }
        let [top, bottom] = sides;
        if bottom == one { Ok(top) } else { self.insert(Node::Divide(top, bottom)) }
    }
}
