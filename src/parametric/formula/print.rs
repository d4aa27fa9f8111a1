//! A constant subexpression as text.

use std::collections::BTreeMap;

use super::graph::{Graph, Node};
use super::greek;
use super::terms::NodeId;

/// A longer constant is refused. Names that stand for each other can double the length each time.
const MAX_LENGTH: usize = 1 << 12;

/// How a language writes a power, and whether its names may hold Greek letters.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub times: &'static str,
    pub over: &'static str,
    pub power: &'static str,
    pub has_greek: bool,
}

impl Notation {
    pub(crate) const PLAIN: Self = Self { times: "*", over: "/", power: "^", has_greek: true };

    /// `a_{1}` loses its braces. A name that a formula could hold only in backquotes keeps them.
    pub(crate) fn name(self, given: &str) -> String {
        let name = given.replace(['{', '}'], "");
        let is_word = name.starts_with(char::is_alphabetic)
            && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        match (is_word, self.has_greek) {
            (false, _) => format!("`{given}`"),
            (true, true) => name,
            (true, false) => greek::spelled_out(&name),
        }
    }
}

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

/// The text of a node as the base of a power, unless it is too long.
pub(super) fn as_base(graph: &Graph, root: NodeId, notation: Notation) -> Option<String> {
    let Notation { times, over, power, .. } = notation;
    let mut texts: BTreeMap<NodeId, (String, Binding)> = BTreeMap::new();
    let bracketed = |(text, binding): &(String, Binding), least: Binding| {
        if *binding < least { format!("({text})") } else { text.clone() }
    };
    for id in graph.reached(&[root], |own| own.node.operands()) {
        let of = |operand: NodeId, least: Binding| bracketed(&texts[&operand], least);
        let entry = match graph[id].node {
            Node::Number(ref value) => {
                let text = value.to_string();
                let binding = match (text.starts_with('-'), value.is_int()) {
                    (true, _) => Binding::Sum,
                    (false, false) => Binding::Product,
                    (false, true) => Binding::Atom,
                };
                (text, binding)
            }
            Node::Pi => ("pi".into(), Binding::Atom),
            Node::Parameter(_) => return None,
            Node::Constant(ref name) => (notation.name(name), Binding::Atom),
            Node::Negate(a) => (format!("-{}", of(a, Binding::Product)), Binding::Sum),
            Node::Add(a, b) => {
                let sum = format!("{} + {}", of(a, Binding::Sum), of(b, Binding::Sum));
                (sum.replace("+ -", "- "), Binding::Sum)
            }
            Node::Multiply(a, b) => {
                ([of(a, Binding::Product), of(b, Binding::Product)].join(times), Binding::Product)
            }
            Node::Divide(a, b) => {
                ([of(a, Binding::Product), of(b, Binding::Power)].join(over), Binding::Product)
            }
            Node::Power(a, k @ 0..) => {
                (format!("{}{power}{k}", of(a, Binding::Atom)), Binding::Power)
            }
            Node::Power(a, k) => (format!("{}{power}({k})", of(a, Binding::Atom)), Binding::Power),
            Node::Root(a, 2) => (format!("sqrt({})", of(a, Binding::Sum)), Binding::Atom),
            Node::Root(a, order) => {
                (format!("{}{power}(1/{order})", of(a, Binding::Atom)), Binding::Power)
            }
            Node::Exponential { base, exponent, .. } => {
                ([of(base, Binding::Atom), of(exponent, Binding::Atom)].join(power), Binding::Power)
            }
            Node::Call(function, a) => {
                (format!("{}({})", function.name(), of(a, Binding::Sum)), Binding::Atom)
            }
        };
        if entry.0.len() > MAX_LENGTH {
            return None;
        }
        texts.insert(id, entry);
    }
    Some(bracketed(&texts[&root], Binding::Atom))
}
