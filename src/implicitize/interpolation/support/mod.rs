//! Which monomials the implicit equation can hold.

mod degree;
mod polygon;
mod polytope;

use super::reduced::ReducedMap;
use crate::control::Control;
use crate::error::Result;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, monomial};

/// The lattice points of a convex polytope round the support of a plane curve's or a surface's
/// equation, in graded order. Their highest degree is the equation's.
///
/// An unlucky prime gives `None`, or a support that is too small.
pub(super) fn predict(
    map: &RationalMap,
    reduced: &ReducedMap,
    control: &Control,
) -> Result<Option<Vec<Exponent>>> {
    if let Some(variable) = vanishing_variable(map) {
        return Ok(Some(vec![variable]));
    }
    let support = if map.parameters == 1 {
        polygon::lattice_points(reduced)?
    } else {
        let polytope = polytope::GenericPolytope::new(map, control)?;
        let Some(degree) = degree::measure(reduced, polytope.degree(), control)? else {
            return Ok(None);
        };
        polytope.lattice_points_of_factor(degree)
    };
    Ok((support.len() > 1).then_some(support))
}

/// A coordinate that is zero all over the shape, and so is its equation.
pub(super) fn vanishing_variable(map: &RationalMap) -> Option<Exponent> {
    let axis = map.numerators.iter().position(|numerator| numerator.is_zero())?;
    Some(std::array::from_fn(|k| usize::from(k == axis)))
}

/// The highest degree in a support that is in graded order.
pub(super) fn degree_of(support: &[Exponent]) -> usize {
    support.last().map_or(0, |&last| monomial::degree(last))
}
