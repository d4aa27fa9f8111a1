//! The nodes at which an identity is stated: approximate Fekete points, picked from random
//! candidates by pivoting (Sommariva and Vianello, 2009).

use super::bases::orthonormalized;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::certificate::Shape;
use crate::implicit::certificate::identity::{Block, Identity, Multiplier, Term};
use crate::linalg::{Matrix, Vector, pivot_rows};
use crate::poly::monomial;
use crate::solve::semidefinite::{Cone, square_kernel};

/// The nodes are the best of this many times as many random candidates.
const CANDIDATES_PER_NODE: usize = 2;
/// So that small problems have a choice too.
const SPARE_CANDIDATES: usize = 16;
/// The nodes of a bounded fit fill the enclosure, but reach at most this many times as far as the data.
const PAST_DATA: f64 = 3.0;
/// Above this degree they go on to this local radius. The identity binds outside the enclosure, and
/// extrapolating so far would take all the digits.
const STEEP_DEGREE: usize = 16;
const PAST_ENCLOSURE: f64 = 1.25;
/// A candidate that adds less than this to the span of the nodes adds only rounding.
const DEPENDENT: f64 = 1e-12;

/// The powers of a position's coordinates, and a direction.
struct TrialNode {
    powers: Vec<Point>,
    direction: Point,
}

impl TrialNode {
    fn value(&self, Term { position: [i, j, k], direction }: Term) -> f64 {
        let mut value = self.powers[i][0] * self.powers[j][1] * self.powers[k][2];
        for axis in 0..3 {
            (0..direction[axis]).for_each(|_| value *= self.direction[axis]);
        }
        value
    }
}

/// An identity at nodes.
pub(super) struct Stated {
    pub cones: Vec<Cone>,
    /// For each cone, the monomial coefficients of its basis, which is orthonormal over the candidates.
    pub to_monomials: Vec<Matrix>,
    /// The left side of each monomial at each node.
    pub left: Matrix,
}

/// States an identity that binds `bound` coefficients at well spread nodes.
pub(super) fn state(
    identity: &Identity,
    bound: usize,
    reach: f64,
    control: &Control,
) -> Result<Stated> {
    let Identity { shape, dimension, degree, .. } = *identity;
    let directions = directions(identity);
    let positions =
        if shape == Shape::Convex { monomial::count(dimension, degree - 2) } else { bound };
    let drawn = CANDIDATES_PER_NODE * positions + SPARE_CANDIDATES;
    let nodes = candidates(identity, drawn, &directions, reach);

    // An orthonormal basis for each sum of squares.
    let mut bases = Vec::new();
    let mut to_monomials = Vec::new();
    for terms in identity.blocks.iter().map(|block| &block.terms) {
        let values = Matrix::from_fn(nodes.len(), terms.len(), |i, j| nodes[i].value(terms[j]));
        let (basis, change) = orthonormalized(values)?;
        bases.push(basis);
        to_monomials.push(change);
    }

    // The best candidates. Scaled to unit length, none is favoured for its size.
    let lengths: Vec<f64> = bases[0].row_iter().map(|row| row.norm()).collect();
    for mut column in bases.iter_mut().flat_map(|basis| basis.column_iter_mut()) {
        column.iter_mut().zip(&lengths).for_each(|(entry, length)| *entry /= length);
    }
    control.check()?;
    let chosen = most_independent(&bases[0], positions, directions.len())?;
    control.check()?;

    // Both sides at those nodes, in the same scale.
    let cone = |(block, basis): (&Block, Matrix)| {
        let multiplier = |&node: &usize| match block.multiplier {
            Multiplier::One => 1.0,
            Multiplier::Sphere => nodes[node].powers[2].iter().sum::<f64>() - 1.0,
        };
        let multipliers = Vector::from_iterator(chosen.len(), chosen.iter().map(multiplier));
        Cone { basis: basis.select_rows(&chosen), multipliers }
    };
    let exponents = monomial::exponents(dimension, degree);
    let sides: Vec<_> = exponents.into_iter().map(|each| identity.left_side(each)).collect();
    let left = Matrix::from_fn(chosen.len(), sides.len(), |row, column| {
        let node = &nodes[chosen[row]];
        let terms = sides[column].iter().map(|&(term, by)| f64::from(by) * node.value(term));
        terms.sum::<f64>() / lengths[chosen[row]].powi(2)
    });
    Ok(Stated { cones: identity.blocks.iter().zip(bases).map(cone).collect(), to_monomials, left })
}

/// The rows of `basis` at the `count` best positions. Each position has `each` rows in a run.
fn most_independent(basis: &Matrix, count: usize, each: usize) -> Result<Vec<usize>> {
    let firsts: Vec<usize> = (0..basis.nrows()).step_by(each).collect();
    let best = pivot_rows(square_kernel(&basis.select_rows(&firsts))?, DEPENDENT)?;
    ensure!(best.len() >= count, Internal, "too few candidates are independent nodes");
    Ok(best[..count].iter().flat_map(|&position| position * each..(position + 1) * each).collect())
}

/// Evenly spread lines whose directions determine a quadratic form. Only convexity needs any.
fn directions(identity: &Identity) -> Vec<Point> {
    // Three lines at 60° in the plane; in space, the six diagonals of an icosahedron.
    let root = 3f64.sqrt();
    let golden = 0.5 + 0.5 * 5f64.sqrt();
    let turns = |s| [[0.0, s, golden], [s, golden, 0.0], [golden, 0.0, s]];
    match (identity.shape, identity.dimension) {
        (Shape::Convex, 2) => vec![[2.0, 0.0, 0.0], [1.0, root, 0.0], [-1.0, root, 0.0]],
        (Shape::Convex, _) => [turns(1.0), turns(-1.0)].concat(),
        _ => vec![[0.0; 3]],
    }
}

/// Points of the ball that crowd towards its surface, as Chebyshev points do; for a separated fit,
/// points of the unit sphere.
fn candidates(
    identity: &Identity,
    count: usize,
    directions: &[Point],
    reach: f64,
) -> Vec<TrialNode> {
    let mut random = fastrand::Rng::with_seed(1);
    let dimension = identity.dimension;
    let mut on_sphere = |variables: usize| loop {
        let mut draw = [0.0; 4];
        draw[..variables].fill_with(|| 2.0 * random.f64() - 1.0);
        let length = draw.iter().map(|x| x * x).sum::<f64>().sqrt();
        if (0.1..=1.0).contains(&length) {
            return std::array::from_fn(|k| if k < dimension { draw[k] / length } else { 0.0 });
        }
    };
    let enclosed = if identity.degree > STEEP_DEGREE { PAST_ENCLOSURE } else { 1.0 };
    let nodes = |_| {
        let position: Point = match identity.shape {
            Shape::Separated => on_sphere(dimension),
            Shape::Bounded | Shape::Connected => {
                vector::scale(on_sphere(dimension + 1), enclosed.min(PAST_DATA * reach))
            }
            _ => vector::scale(on_sphere(dimension + 1), reach),
        };
        let next = |power: &Point| Some(std::array::from_fn(|k| power[k] * position[k]));
        let powers = std::iter::successors(Some([1.0; 3]), next).take(identity.degree + 1);
        let powers: Vec<Point> = powers.collect();
        directions.iter().map(move |&direction| TrialNode { powers: powers.clone(), direction })
    };
    (0..count).flat_map(nodes).collect()
}
