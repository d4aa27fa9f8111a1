//! A shape's identity, in the form that the solver takes.
//!
//! Two polynomials are equal if they agree at enough nodes. Stated at nodes, each equation has rank
//! one in the Gram matrix, and the unknowns are values, which are far better conditioned than
//! monomial coefficients.

use crate::control::Control;
use crate::error::Result;
use crate::implicit::certificate::identity::{Identity, Term, axis_power};
use crate::implicit::certificate::{Multiplier, Shape};
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, Vector, pivot_rows, product, solve, triangular_factor};
use crate::poly::{Exponent, Point, Polynomial, monomial, vector};

/// The nodes are the best of this many times as many random candidates.
const CANDIDATES_PER_NODE: usize = 2;
/// So that small problems have a choice too.
const SPARE_CANDIDATES: usize = 16;
/// A candidate that adds less than this to the span of the nodes adds only rounding.
const DEPENDENT: f64 = 1e-12;

/// One sum of squares, in a basis that is orthonormal over the candidates.
pub(super) struct Cone {
    /// The basis at each node, one node to a row.
    pub basis: Matrix,
    /// The multiplier at each node.
    pub multipliers: Vector,
    /// The monomial coefficients of each basis polynomial, as columns.
    pub to_monomials: Matrix,
}

/// The polynomials of one shape and degree.
///
/// The solver's unknowns are first those that the identity binds, and then the free coefficients.
pub(crate) struct Family {
    pub(super) identity: Identity,
    pub(super) cones: Vec<Cone>,
    /// The left side at the nodes from the bound unknowns. `None` if they are those values.
    pub(super) to_nodes: Option<Matrix>,
    pub(super) bound: usize,
    pub(super) left: Matrix,
    pub(super) kernel: Option<crate::linalg::Factored>,
    /// The monomial coefficients from the unknowns.
    pub(super) to_coefficients: Matrix,
    /// A member well inside the cones.
    pub(super) interior: Solution,
}

/// A member of a family, with the Gram matrices that show it.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// The origin of the polynomial, in the job's local coordinates.
    pub focus: Point,
    pub(super) unknowns: Vector,
    pub(super) grams: Vec<Matrix>,
}

impl Solution {
    /// `keep · self + add · other`, at the focus of `self`. It is a member if neither is negative.
    pub(crate) fn combined(&self, keep: f64, add: f64, other: &Self) -> Self {
        let grams = self.grams.iter().zip(&other.grams).map(|(a, b)| a * keep + b * add);
        let unknowns = &self.unknowns * keep + &other.unknowns * add;
        Self { focus: self.focus, unknowns, grams: grams.collect() }
    }
}

/// The powers of a position's coordinates, and a direction.
struct Node {
    powers: Vec<Point>,
    direction: Point,
}

impl Node {
    fn value(&self, Term { position: [i, j, k], direction }: Term) -> f64 {
        let mut value = self.powers[i][0] * self.powers[j][1] * self.powers[k][2];
        for axis in 0..3 {
            (0..direction[axis]).for_each(|_| value *= self.direction[axis]);
        }
        value
    }
}

impl Family {
    /// `reach` is the local radius of the data.
    pub(crate) fn new(
        shape: Shape,
        dimension: usize,
        degree: usize,
        reach: f64,
        control: &Control,
    ) -> Result<Self> {
        let identity = Identity::new(shape, dimension, degree);
        let exponents = monomial::exponents(dimension, degree);
        let count = exponents.len();
        let is_bound = |exponent: &Exponent| match shape {
            Shape::Free => false,
            Shape::Separated => exponent[dimension - 1] < 2,
            _ => shape.has_ellipsoid() || monomial::degree(*exponent) >= 2,
        };
        let bound = exponents.iter().filter(|exponent| is_bound(exponent)).count();
        let interior = Solution { focus: [0.0; 3], unknowns: Vector::zeros(count), grams: vec![] };
        let to_coefficients = Matrix::identity(count, count);
        let mut family = Self {
            identity,
            cones: vec![],
            to_nodes: None,
            left: Matrix::zeros(0, 0),
            kernel: None,
            bound,
            to_coefficients,
            interior,
        };
        if shape == Shape::Free {
            return Ok(family);
        }
        let mut left = family.choose_nodes(reach, control)?;
        if left.nrows() > bound {
            family.left = left.clone();
            let mut kernel =
                product(&family.cones[0].basis, Plain, &family.cones[0].basis, Transposed)?;
            kernel.apply(|it| *it *= *it);
            family.kernel = crate::linalg::Factored::new(&kernel, 1e-14)?;
            let (values, _) = orthonormalized(left.columns(count - bound, bound).into_owned())?;
            left = product(&values, Transposed, &left, Plain)?;
            family.to_nodes = Some(values);
        }
        let mut to_unknowns = left.resize_vertically(count, 0.0);
        let free = (0..count).filter(|&index| !is_bound(&exponents[index]));
        free.enumerate().for_each(|(row, index)| to_unknowns[(bound + row, index)] = 1.0);
        // A star has no linear terms, and they are the last of its free coefficients.
        let used = if shape == Shape::Star { bound + 1 } else { count };
        family.to_coefficients = inverse(to_unknowns.clone())?.columns(0, used).into_owned();
        family.interior = family.find_interior(&to_unknowns)?;
        Ok(family)
    }

    pub(super) fn absorb(&self, mut error: Vector, gram: &mut Matrix) -> Result<()> {
        if let Some(kernel) = &self.kernel {
            kernel.solve(error.as_mut_slice());
            *gram += self.cones[0].adjoint(&error)?.symmetric_part();
        }
        Ok(())
    }

    pub(crate) fn coefficients(&self, solution: &Solution) -> Vector {
        crate::linalg::apply(&self.to_coefficients, &solution.unknowns)
    }

    /// The polynomial about the solution's focus.
    pub(crate) fn polynomial(&self, solution: &Solution) -> Result<Polynomial> {
        let Identity { dimension, degree, .. } = self.identity;
        Polynomial::new(dimension, degree, self.coefficients(solution).data.into())
    }

    /// Fills the cones, and returns the left side of each monomial at each node.
    fn choose_nodes(&mut self, reach: f64, control: &Control) -> Result<Matrix> {
        let identity = &self.identity;
        let Identity { shape, dimension, degree, .. } = *identity;
        let directions = dimension * (dimension + 1) / 2;
        let convex = directions * monomial::count(dimension, degree - 2);
        let count = if shape == Shape::Convex { convex } else { self.bound };
        let nodes = candidates(identity, CANDIDATES_PER_NODE * count + SPARE_CANDIDATES, reach);
        let mut bases = Vec::new();
        for terms in identity.blocks.iter().map(|block| &block.terms) {
            let values = Matrix::from_fn(nodes.len(), terms.len(), |i, j| nodes[i].value(terms[j]));
            bases.push(orthonormalized(values)?);
        }
        // Scaled to unit length, no candidate is favoured for its size.
        let lengths: Vec<f64> = bases[0].0.row_iter().map(|row| row.norm()).collect();
        for mut column in bases.iter_mut().flat_map(|basis| basis.0.column_iter_mut()) {
            column.iter_mut().zip(&lengths).for_each(|(entry, length)| *entry /= length);
        }
        let mut kernel = product(&bases[0].0, Plain, &bases[0].0, Transposed)?;
        kernel.apply(|entry| *entry *= *entry);
        control.check()?;
        let mut chosen = pivot_rows(kernel, DEPENDENT)?;
        ensure!(
            chosen.len() >= count,
            Internal,
            "too few nodes for a {shape} fit of degree {degree}"
        );
        chosen.truncate(count);
        control.check()?;
        for (block, (values, to_monomials)) in identity.blocks.iter().zip(bases) {
            let multiplier = |&node: &usize| match block.multiplier {
                Multiplier::One => 1.0,
                Multiplier::Sphere => nodes[node].powers[2].iter().sum::<f64>() - 1.0,
            };
            let multipliers = Vector::from_iterator(count, chosen.iter().map(multiplier));
            self.cones.push(Cone { basis: values.select_rows(&chosen), multipliers, to_monomials });
        }
        let exponents = monomial::exponents(dimension, degree);
        let sides: Vec<_> = exponents.into_iter().map(|each| identity.left_side(each)).collect();
        Ok(Matrix::from_fn(count, sides.len(), |row, column| {
            let (node, length) = (&nodes[chosen[row]], lengths[chosen[row]]);
            let terms = sides[column].iter().map(|&(term, by)| f64::from(by) * node.value(term));
            terms.sum::<f64>() / (length * length)
        }))
    }

    fn find_interior(&self, to_unknowns: &Matrix) -> Result<Solution> {
        let mut unknowns = Vector::zeros(self.to_coefficients.ncols());
        let mut grams = Vec::new();
        if self.identity.shape == Shape::Convex {
            let (coefficients, gram) = convex_member(&self.identity);
            let back = inverse(self.cones[0].to_monomials.clone())?;
            grams.push(congruent(&back, &gram)?);
            unknowns = to_unknowns * coefficients;
        } else {
            for cone in &self.cones {
                grams.push(Matrix::identity(cone.basis.ncols(), cone.basis.ncols()));
                for (node, row) in cone.basis.row_iter().enumerate() {
                    unknowns[node] += cone.multipliers[node] * row.norm_squared();
                }
            }
        }
        Ok(Solution { focus: [0.0; 3], unknowns, grams })
    }
}

/// Points of the ball that crowd towards its surface, as Chebyshev points do; for a separated fit,
/// points of the unit sphere.
fn candidates(identity: &Identity, count: usize, reach: f64) -> Vec<Node> {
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
    let node = |_| {
        let position: Point = match identity.shape {
            Shape::Separated => on_sphere(dimension),
            _ => vector::scale(on_sphere(dimension + 1), reach),
        };
        let next = |power: &Point| Some(std::array::from_fn(|k| power[k] * position[k]));
        let powers = std::iter::successors(Some([1.0; 3]), next).take(identity.degree + 1);
        Node { powers: powers.collect(), direction: on_sphere(dimension) }
    };
    (0..count).map(node).collect()
}

/// The coefficients of `sʰ` with `s = 1 + ‖x‖²`, and a definite Gram matrix in monomials for its
/// second derivative `2h·sʰ⁻¹·‖y‖² + 4h(h−1)·sʰ⁻²·(x·y)²`.
pub(super) fn convex_member(identity: &Identity) -> (Vector, Matrix) {
    let (dimension, half) = (identity.dimension, identity.degree / 2);
    let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
    // The terms of a power of s, by the exponents that they square.
    let expansion = |power: usize| {
        monomial::exponents(dimension, power).into_iter().map(move |root| {
            let parts = root.map(factorial).iter().product::<f64>();
            (root, factorial(power) / parts / factorial(power - monomial::degree(root)))
        })
    };
    let mut coefficients = Vector::zeros(monomial::count(dimension, identity.degree));
    for (root, factor) in expansion(half) {
        coefficients[monomial::index(dimension, root.map(|power| 2 * power))] = factor;
    }
    let order = identity.blocks[0].terms.len();
    let mut gram = Matrix::zeros(order, order);
    let row = |position, axis| dimension * monomial::index(dimension, position) + axis;
    for (root, factor) in expansion(half - 1) {
        for at in (0..dimension).map(|axis| row(root, axis)) {
            gram[(at, at)] += (2 * half) as f64 * factor;
        }
    }
    for (root, factor) in half.checked_sub(2).into_iter().flat_map(expansion) {
        let rows =
            || (0..dimension).map(|axis| row(monomial::product(root, axis_power(axis, 1)), axis));
        for at in rows().flat_map(|a| rows().map(move |b| (a, b))) {
            gram[at] += (4 * half * (half - 1)) as f64 * factor;
        }
    }
    (coefficients, gram)
}

/// `map · gram · mapᵀ`, exactly symmetric.
pub(super) fn congruent(map: &Matrix, gram: &Matrix) -> Result<Matrix> {
    let mut result = product(&product(map, Plain, gram, Plain)?, Plain, map, Transposed)?;
    result.fill_upper_triangle_with_lower_triangle();
    Ok(result)
}

/// Orthonormal columns that span those of `matrix`, and the matrix that makes them from it.
fn orthonormalized(matrix: Matrix) -> Result<(Matrix, Matrix)> {
    let change = inverse(triangular_factor(matrix.clone())?)?;
    Ok((product(&matrix, Plain, &change, Plain)?, change))
}

fn inverse(matrix: Matrix) -> Result<Matrix> {
    let identity = Matrix::identity(matrix.nrows(), matrix.nrows());
    solve(matrix, identity)?.ok_or_else(|| {
        error!(NotConverged, "the data is too small within its enclosure; use a tighter one")
    })
}
