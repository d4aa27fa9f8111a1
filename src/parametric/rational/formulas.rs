//! Formulas as a shape: what evaluation and the queries need of them.

use super::checks::degree_limit;
use super::divisor::cancel_common_factor;
use super::map::RationalMap;
use crate::error::Result;
use crate::parametric::formula::{Program, RationalForm, Reading};

#[derive(Debug)]
pub(crate) struct Formulas {
    pub reading: Reading,
    pub program: Program,
    /// For each parameter that is an angle, 2π over its period.
    pub frequencies: [Option<f64>; 2],
    /// The map with its irrational coefficients rounded, or why there is none.
    pub map: Result<RationalMap>,
    /// There is a map, and nothing in it was rounded.
    pub is_exact: bool,
}

impl Formulas {
    pub(super) fn new(reading: Reading) -> Result<Self> {
        let dimension = reading.coordinates.len();
        ensure!(
            dimension <= 3,
            InvalidArgument,
            "a shape takes 2 or 3 formulas, one per coordinate, not {dimension}; in more \
             dimensions only the symbolic equation can be had"
        );
        if let Some(first) = reading.constants.first() {
            fail!(
                InvalidArgument,
                "the formulas hold constants that have no value: {}; give each one, as in \
                 {first}=2 (--constants in the command), or name the parameters",
                reading.constants.join(", ")
            );
        }
        let parameters = reading.parameters.len();
        let form = RationalForm::new(&reading, degree_limit(parameters))?;
        let map = form
            .components
            .map(|parts| RationalMap::from_components(parameters, cancel_common_factor(parts)));
        let program = Program::new(&reading);
        Ok(Self { reading, program, frequencies: form.frequencies, map, is_exact: form.is_exact })
    }
}
