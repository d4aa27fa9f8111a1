//! Formulas for MATLAB, SymPy and Singular.

use super::choices::{Coordinates, Syntax, VARIABLES};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::decimal_value;
use crate::geometry::Frame;
use crate::implicit::{Form, Implicit};
use crate::parametric::formula::Notation;
use crate::poly::{Exponent, Polynomial};

/// Longer sums are bracketed in groups of this size: Python's parser recurses once per term.
const GROUP: usize = 200;

/// A signed number as text, and what it multiplies.
type Term = (String, Vec<String>);

pub(super) fn write(
    model: &Implicit,
    syntax: Syntax,
    coordinates: Coordinates,
    control: &Control,
) -> Result<String> {
    if let Form::System(system) = &model.form {
        let line = |index| write(&model.equation(index)?, syntax, coordinates, control);
        return Ok((0..system.len()).map(line).collect::<Result<Vec<_>>>()?.join("\n"));
    }
    let plain = VARIABLES.map(String::from);
    let doubles = |polynomial: &Polynomial| {
        let nonzero = polynomial.terms().filter(|term| term.1 != 0.0);
        nonzero.map(|(exponent, value)| (exponent, syntax.number(value))).collect::<Vec<_>>()
    };
    let (terms, variables) = match (model.exact(), coordinates) {
        (Some(exact), _) if syntax == Syntax::Portable || coordinates == Coordinates::Caller => {
            (exact.decimal_terms().collect(), plain)
        }
        (_, Coordinates::Caller) => (doubles(model.expanded(control)?), plain),
        (_, Coordinates::Local) => {
            (doubles(model.polynomial(control)?), syntax.local_variables(model.frame()))
        }
    };
    let per_term: usize = variables.iter().map(|variable| variable.len() + 32).sum();
    memory::require(4 * terms.iter().map(|term| term.1.len() + per_term).sum::<usize>())?;
    Ok(syntax.grouped_sum(&syntax.leading_first(terms, &variables)))
}

impl Syntax {
    pub(super) fn notation(self) -> Notation {
        match self {
            Self::Portable => Notation::PLAIN,
            Self::Matlab => Notation { times: ".*", over: "./", power: ".^", has_greek: false },
            Self::Python => Notation { power: "**", ..Notation::PLAIN },
        }
    }

    pub(super) fn grouped_sum(self, terms: &[Term]) -> String {
        if terms.len() <= GROUP {
            return self.sum(terms);
        }
        let groups: Vec<_> =
            terms.chunks(GROUP).map(|group| format!("({})", self.sum(group))).collect();
        groups.join(" + ")
    }

    /// Singular reads no decimal point over the rationals, so the portable form is a fraction.
    fn number(self, value: f64) -> String {
        match self {
            Self::Portable => decimal_value(value).to_string(),
            _ => format!("{value:?}").trim_end_matches(".0").to_string(),
        }
    }

    fn leading_first(
        self,
        mut terms: Vec<(Exponent, String)>,
        variables: &[String; 3],
    ) -> Vec<Term> {
        terms.sort_by_key(|([i, j, k], _)| std::cmp::Reverse((i + j + k, *i, *j)));
        let raise = self.notation().power;
        let factors = |exponent: Exponent| {
            let powers = variables.iter().zip(exponent).filter(|(_, power)| *power > 0);
            powers
                .map(
                    |(base, power)| {
                        if power == 1 { base.clone() } else { format!("{base}{raise}{power}") }
                    },
                )
                .collect()
        };
        terms.into_iter().map(|(exponent, number)| (number, factors(exponent))).collect()
    }

    fn sum(self, terms: &[Term]) -> String {
        let mut text = String::new();
        for (number, factors) in terms {
            let magnitude = number.trim_start_matches('-');
            text += match (text.is_empty(), number.starts_with('-')) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            if magnitude != "1" || factors.is_empty() {
                text += magnitude;
                text += if factors.is_empty() { "" } else { "*" };
            }
            text += &factors.join(self.notation().times);
        }
        text
    }

    /// Each local coordinate in the caller's variables, bracketed unless it is one of them.
    fn local_variables(self, frame: &Frame) -> [String; 3] {
        let bracket = |text: String| if text.len() == 1 { text } else { format!("({text})") };
        let offset = |axis: usize| {
            let variable = ("1".to_string(), vec![VARIABLES[axis].to_string()]);
            let origin = frame.origin()[axis];
            let shift = (origin != 0.0).then(|| (self.number(-origin), Vec::new()));
            bracket(self.sum(&[variable].into_iter().chain(shift).collect::<Vec<_>>()))
        };
        frame.matrix().map(|row| {
            let axes = (0..3).filter(|&axis| row[axis] != 0.0);
            match axes
                .map(|axis| (self.number(row[axis]), vec![offset(axis)]))
                .collect::<Vec<_>>()
                .as_slice()
            {
                [(weight, offset)] if weight == "1" => offset.concat(),
                terms => bracket(self.sum(terms)),
            }
        })
    }
}
