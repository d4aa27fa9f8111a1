//! The equation as the determinant of a matrix representation, modulo each prime.
//!
//! The syzygies of the map give a matrix T, linear in the other coordinates, whose eigenvalues are
//! the last coordinate of the shape's points. Its polynomial is computed on a triangular grid of
//! lines and interpolated. That takes the fifth power of a surface's degree, where sparse
//! interpolation takes the ninth. Where base points add a false factor, the method declines.

use dashu_int::IBig;

use super::super::reduced::{ReducedMap, degrees};
use super::super::support::{SMALL_SUPPORT, degree_of};
use super::equations::{expected_bits, proven};
use super::krylov::{Krylov, SyzygyMatrix};
use super::line_grid::LineGrid;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{Field, Image, LANES, Lanes, ModularMatrix, Primes, lift};
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// Rows of the matrix. Its sums then need no reduction on the way.
const MAX_ORDER: usize = 256;
/// What a multiplication costs here, against one in blocked elimination.
const RELATIVE_COST: f64 = 8.0;

/// Whether this is likely to be faster than interpolation on `monomials` monomials.
pub(super) fn pays(map: &RationalMap, degree: usize, monomials: usize) -> bool {
    let order = multipliers(map).len();
    let lines = if map.parameters == 1 { degree + 1 } else { monomial::count(2, degree) };
    let cost = RELATIVE_COST * lines.next_multiple_of(LANES) as f64 * (order as f64).powi(3);
    monomials > SMALL_SUPPORT && order <= MAX_ORDER && cost < (monomials as f64).powi(3)
}

/// A polynomial of this degree on this support that is proven to vanish on the map.
pub(super) fn equation(
    map: &RationalMap,
    degree: usize,
    support: &[Exponent],
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<IntegerPolynomial>> {
    let multipliers = multipliers(map);
    let image = |field, control: &Control| match ReducedMap::faithful(map, field) {
        Some(reduced) => image(&reduced, &multipliers, degree, support, control),
        None => Ok(None),
    };
    let prove = |_: &usize, numerators: Vec<IBig>| proven(map, support, numerators, control);
    lift(primes, expected_bits(map, degree), image, prove, control)
}

/// The monomials in the parameters that the syzygies need, as few as suffice.
fn multipliers(map: &RationalMap) -> Vec<[usize; 2]> {
    let [p, q, total] = degrees(map);
    let grid = |p: usize, q: usize| (0..q).flat_map(move |j| (0..p).map(move |i| [i, j]));
    if map.parameters == 1 {
        grid(p, 1).collect()
    } else if 2 * p * q <= total * (2 * total - 1) {
        grid(2 * p, q).collect()
    } else {
        grid(2 * total - 1, 2 * total - 1).filter(|[i, j]| i + j < 2 * total - 1).collect()
    }
}

/// The equation modulo one prime, with its last term scaled to one.
fn image(
    map: &ReducedMap,
    multipliers: &[[usize; 2]],
    degree: usize,
    support: &[Exponent],
    control: &Control,
) -> Result<Option<Image<usize>>> {
    let field = map.field;
    let mut generator = map.field.generator();
    // The lines run in a random direction, so that each meets the shape in `degree` points.
    let [shear, start] = [(); 2].map(|()| [(); 2].map(|()| field.random(&mut generator)));
    let Some(pencil) = pencil(map, multipliers, shear, control)? else { return Ok(None) };
    let mut grid = LineGrid::new(field, map.dimension(), degree)?;
    let mut krylov = Krylov::new(field, &pencil, degree)?;
    for nodes in grid.nodes().chunks(LANES) {
        let lines = [0, 1].map(|axis| {
            Lanes(std::array::from_fn(|lane| {
                field.reduce(start[axis] + nodes[lane % nodes.len()][axis] as f64)
            }))
        });
        let Some(polynomials) = krylov.polynomials(&lines, control)? else { return Ok(None) };
        for (lane, &node) in nodes.iter().enumerate() {
            grid.line_mut(node)
                .iter_mut()
                .zip(polynomials)
                .for_each(|(to, from)| *to = from.0[lane]);
        }
    }

    // Interpolate, and test at one point that no false factor has come in.
    grid.interpolate(start, shear);
    let mut residues = memory::collect(support.iter().map(|&exponent| grid.coefficient(exponent)))?;
    let Some(last) = residues.iter().rposition(|&residue| residue != 0.0) else { return Ok(None) };
    let inverse = field.inverse(residues[last]);
    field.scale(&mut residues, inverse);
    let point = map.random_point(&mut generator).1;
    Ok(is_zero_at(field, support, &residues, point).then_some(Image { shape: last, residues }))
}

fn is_zero_at(field: Field, support: &[Exponent], residues: &[f64], point: [f64; 3]) -> bool {
    let count = degree_of(support) + 1;
    let [x, y, z] = point.map(|base| {
        let powers = std::iter::successors(Some(1.0), |&power| Some(field.times(power, base)));
        powers.take(count).collect::<Vec<_>>()
    });
    let terms = support.iter().zip(residues).map(|(&[i, j, k], &residue)| {
        field.times(field.times(residue, x[i]), field.times(y[j], z[k]))
    });
    field.reduce(terms.sum()) == 0.0
}

/// The syzygies of the map, with each other coordinate sheared by a multiple of the last.
fn pencil(
    map: &ReducedMap,
    multipliers: &[[usize; 2]],
    shear: [f64; 2],
    control: &Control,
) -> Result<Option<SyzygyMatrix>> {
    let field = map.field;
    let last = map.dimension() - 1;
    let order = multipliers.len();
    let mut parts = map.components.clone();
    for axis in 0..last {
        let rows = parts[axis].iter_mut().zip(&map.components[last]);
        rows.for_each(|(row, other)| field.add_multiple(row, -shear[axis], other));
    }
    // With the last coordinate's block last, the reduced kernel basis solves for it.
    parts.rotate_right(1);

    // A column holds one component times one multiplier.
    let reach = |axis: usize| multipliers.iter().map(|m| m[axis]).max().unwrap_or(0);
    let width = parts[0][0].len() + reach(0);
    let height = parts[0].len() + reach(1);
    let mut matrix = ModularMatrix::zeros(width * height, parts.len() * order)?;
    for (block, part) in parts.iter().enumerate() {
        for (index, &[i, j]) in multipliers.iter().enumerate() {
            let column = matrix.column_mut(block * order + index);
            for (power, row) in part.iter().enumerate() {
                column[(j + power) * width + i..][..row.len()].copy_from_slice(row);
            }
        }
    }

    // The last syzygies of the kernel are the rows of T, and any others are constraints.
    let echelon = matrix.eliminate(field, control)?;
    let free = echelon.free_columns();
    let solved = (last + 1) * order;
    if free.iter().filter(|&&column| column >= solved).count() < order {
        return Ok(None);
    }
    let syzygy = |column| {
        let vector = echelon.kernel_vector(column);
        let entry = |block: usize, index: usize| {
            if block <= last { -vector[block * order + index] } else { 0.0 }
        };
        (0..order).map(|index| [0, 1, 2].map(|block: usize| entry(block, index))).collect()
    };
    let mut constraints: Vec<_> = free.into_iter().map(syzygy).collect();
    let rows = constraints.split_off(constraints.len() - order);
    Ok(Some(SyzygyMatrix { rows, constraints }))
}
