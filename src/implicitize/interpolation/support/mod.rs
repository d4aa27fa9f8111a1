//! Which monomials the implicit equation can hold.

mod degree;
mod lattice;
mod polygon;
mod polytope;

pub(super) use lattice::{independent_parts, lattice_points_of_polygon};

use super::reduced::ReducedMap;
use crate::control::Control;
use crate::error::Result;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, monomial};

/// Up to this many monomials, and this degree, interpolation takes no time worth saving.
pub(super) const SMALL_SUPPORT: usize = 110;
const SMALL_DEGREE: usize = 12;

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

/// The support of a surface with this map's monomials and generic coefficients, if it is small.
/// It holds a multiple of the equation, and most often the equation itself.
pub(super) fn small_generic(map: &RationalMap, control: &Control) -> Result<Option<Vec<Exponent>>> {
    if map.parameters == 1 || vanishing_variable(map).is_some() {
        return Ok(None);
    }
    let polytope = polytope::GenericPolytope::new(map, control)?;
    let degree = Some(polytope.degree()).filter(|&degree| degree <= SMALL_DEGREE);
    let support = degree.map(|degree| polytope.lattice_points_of_factor(degree));
    Ok(support.filter(|support| support.len() <= SMALL_SUPPORT))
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
