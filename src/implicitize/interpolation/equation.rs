//! An exact equation that may hold symbolic and irrational constants, in any dimension.

use super::exact;
use super::options::ImplicitizeOptions;
use super::shape::SEVERAL_BRANCHES;
use super::symbolic::{Effort, Hypersurface};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::implicit::Implicit;
use crate::parametric::formula::{AlgebraicMap, FormulaOptions, Juxtaposition, Notation, Reading};
use crate::parametric::rational::{Parametric, RationalMap, degree_limit};
use crate::poly::multivariate::Multivariate;

/// The exact equation of formulas, with their constants kept as they were written: `a*cos(t)` and
/// `b*sin(t)` give `b^2*x^2 + a^2*y^2 - a^2*b^2`. It is immutable.
///
/// There may be up to 8 formulas, in one parameter fewer. The equation is proven to vanish on them,
/// and has the least degree for all but special values of the constants.
#[derive(Clone, Debug)]
pub struct SymbolicEquation {
    texts: Vec<String>,
    options: FormulaOptions,
    coordinates: Vec<String>,
    parameters: Vec<String>,
    constants: Vec<String>,
    equation: Hypersurface,
}

impl SymbolicEquation {
    /// From one formula per coordinate, or from one text that lists them all. Formulas that no
    /// substitution makes algebraic fail with [`Unavailable`](crate::ErrorKind::Unavailable).
    pub fn from_formulas(
        formulas: &[impl AsRef<str>],
        options: &FormulaOptions,
        control: &Control,
    ) -> Result<Self> {
        let texts: Vec<&str> = formulas.iter().map(AsRef::as_ref).collect();
        let reading = Reading::new(&texts, options, Juxtaposition::Product)?;
        control.check()?;
        let map = AlgebraicMap::new(&reading, degree_limit(reading.parameters.len()), control)?;
        let is_hypersurface = map.parameters + 1 == map.numerators.len();
        let equation = match RationalMap::from_algebraic(&map).filter(|_| is_hypersurface) {
            Some(rational) => {
                let found = exact::equations(&rational, &ImplicitizeOptions::default(), control)?;
                let polynomial =
                    Multivariate::from_spatial(&found.polynomials[0], map.first_coordinate());
                Hypersurface { tower: map.tower, polynomial, is_irreducible: true }
            }
            None => Hypersurface::new(&map, Effort::Full, control)?,
        };
        let Reading { coordinates, parameters, constants, .. } = reading;
        let texts = texts.into_iter().map(String::from).collect();
        Ok(Self { texts, options: options.clone(), coordinates, parameters, constants, equation })
    }

    /// The names of the coordinates: the formulas' labels, or x, y, z and w, or x1, x2 and so on.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// The names that were taken as parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The names that were taken as constants and have no value, in alphabetical order.
    pub fn constants(&self) -> &[String] {
        &self.constants
    }

    /// The total degree in the coordinates.
    pub fn degree(&self) -> usize {
        self.equation.degree()
    }

    /// The number of terms, multiplied out in the constants too.
    pub fn term_count(&self) -> usize {
        self.equation.polynomial.terms().len()
    }

    /// Whether the equation is proven to have no factor. That of `t, abs(t)` has one for each branch.
    pub fn is_irreducible(&self) -> bool {
        self.equation.is_irreducible
    }

    /// What the caller should know before relying on the equation.
    pub fn warning(&self) -> Option<&'static str> {
        (!self.is_irreducible()).then_some(SEVERAL_BRANCHES)
    }

    /// The model for values of all the constants, such as `["a=2", "b=sqrt(3)"]`. It is computed
    /// from the formulas, so it has the least degree for special values too.
    pub fn implicit(&self, values: &[impl AsRef<str>], control: &Control) -> Result<Implicit> {
        let mut options = self.options.clone();
        options.parameters = self.parameters.iter().map(|name| format!("`{name}`")).collect();
        options.constants.extend(values.iter().map(|value| value.as_ref().to_string()));
        let shape = Parametric::parse(&self.texts, &options)?;
        Implicit::from_parametric(&shape, &ImplicitizeOptions::default(), control)
    }

    /// Each term as its signed coefficient and its factors, the leading one first.
    pub(crate) fn spelled_terms(&self, notation: Notation) -> Result<Vec<(String, Vec<String>)>> {
        let Hypersurface { tower, polynomial, .. } = &self.equation;
        let mut bases = Vec::new();
        for variable in 0..tower.variables.len() {
            let is_held = polynomial.variables() >> variable & 1 == 1;
            bases.push(if is_held { tower.text(variable, notation)? } else { String::new() });
        }
        bases.extend(self.coordinates.iter().map(|name| notation.name(name)));
        let per_term =
            polynomial.height() / 3 + bases.iter().map(|base| base.len() + 32).sum::<usize>();
        memory::require(4 * per_term * self.term_count())?;
        let spelled = |(variable, power): (usize, usize)| match power {
            1 => bases[variable].clone(),
            _ => format!("{}{}{power}", bases[variable], notation.power),
        };
        let terms = self.equation.leading_first().into_iter();
        Ok(terms
            .map(|(monomial, value)| (value.to_string(), monomial.factors().map(spelled).collect()))
            .collect())
    }
}
