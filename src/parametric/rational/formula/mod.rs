//! Formulas as text: parsed to postfix programs, which are evaluated or expanded exactly.

mod expand;
mod factored;
mod lexer;
mod parser;
mod program;
mod scalar;

pub(super) use expand::Wave;

use super::RationalMap;
use crate::error::{ErrorKind, Result};
use crate::geometry::Point;
use program::{Op, Program};

const COORDINATES: [&str; 3] = ["x", "y", "z"];

#[derive(Debug)]
pub(super) struct Formulas {
    programs: Vec<Program>,
    pub parameters: usize,
    /// For each parameter that is an angle, 2π over its period.
    pub frequencies: [Option<f64>; 2],
    /// The map with its irrational coefficients rounded, or why there is none.
    pub map: Result<RationalMap>,
    /// There is a map, and nothing in it was rounded.
    pub exact: bool,
}

impl Formulas {
    pub(super) fn parse(texts: &[&str]) -> Result<Self> {
        ensure!(
            matches!(texts.len(), 2 | 3),
            InvalidArgument,
            "a shape takes 2 or 3 formulas, one per coordinate, not {}",
            texts.len()
        );
        let names = parameter_names(texts)?;
        let parse = |(text, name): (&&str, &str)| {
            parser::parse(text, names).map_err(|error| error.about(format!("formula for {name}")))
        };
        let programs = texts.iter().zip(COORDINATES).map(parse).collect::<Result<Vec<_>>>()?;
        let ops = || programs.iter().flat_map(|program| &program.ops);
        let bases = [0, 1].map(|axis| expand::base_frequency(ops(), axis));
        let rounded = ops().any(Op::is_rounded);
        let map = match expand::rational_map(&programs, names.len(), &bases) {
            // Formulas that have no exact map anyway can still be evaluated.
            Err(error) if error.kind() == ErrorKind::LimitExceeded && rounded => Err(error),
            Err(error) if error.kind() != ErrorKind::Unavailable => return Err(error),
            map => map,
        };
        let frequencies = bases.map(|base| base.map(|base| base.value()));
        let usable = |rate: &f64| rate.is_normal() && (std::f64::consts::TAU / rate).is_normal();
        ensure!(
            frequencies.iter().flatten().all(usable),
            NotFinite,
            "the period of the formulas is out of the range of a double; rescale the parameter"
        );
        let exact = map.is_ok() && !rounded;
        Ok(Self { programs, parameters: names.len(), frequencies, map, exact })
    }

    pub(super) fn point(&self, at: [f64; 2]) -> Point {
        std::array::from_fn(|k| self.programs.get(k).map_or(0.0, |program| program.evaluate(at)))
    }
}

/// The parameters of a surface, or the one that a curve uses.
fn parameter_names(texts: &[&str]) -> Result<&'static [&'static str]> {
    let uses = |name| texts.iter().any(|text| lexer::mentions(text, name));
    Ok(match (uses("t"), uses("u"), uses("v")) {
        (false, true, true) => {
            ensure!(texts.len() == 3, InvalidArgument, "a surface in u and v needs 3 formulas");
            &["u", "v"]
        }
        (false, true, false) => &["u"],
        (false, false, true) => &["v"],
        _ => &["t"],
    })
}
