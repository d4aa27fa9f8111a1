//! The null space over the rationals.
//!
//! Elimination modulo a prime finds a square submatrix B of A that is certainly invertible, of
//! order r. For each free column c, the system B·x = −c then has one solution. If all of these
//! vectors also annihilate the other rows, the rank is r and they are a basis. If not, the prime
//! divides some minor of A, and the next one is tried.

use dashu_base::{Gcd, Sign, UnsignedAbs};
use dashu_int::IBig;

use super::matrix::{IntegerMatrix, KernelColumn, Pivots};
use super::{bareiss, dixon};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::Primes;

/// Fraction-free elimination is used when the entries have this many bits times the square of the
/// rank. On random matrices there, it is level with lifting at order 13, and a little quicker below.
const BITS_FOR_BAREISS: usize = 12;

/// A basis of the kernel, with a vector for each column that depends on earlier ones. A vector is
/// positive at its own column, and zero at the other such columns and at all later ones. Its
/// entries are coprime.
pub(crate) fn integer_kernel(matrix: &IntegerMatrix, control: &Control) -> Result<Vec<Vec<IBig>>> {
    let control = &control.nested();
    let mut primes = Primes::sequence(0);
    loop {
        let field = primes.next_field()?;
        let pivots = Pivots::of(&matrix.echelon(field, control)?)?;
        if pivots.free.is_empty() {
            return Ok(Vec::new());
        }

        let solutions = if matrix.bits() >= BITS_FOR_BAREISS * pivots.rank().pow(2) {
            bareiss::solve(matrix, &pivots, control)?
        } else {
            dixon::solve(matrix, &pivots, field, control)?
        };
        let Some(solutions) = solutions.filter(|all| are_in_echelon_form(all, &pivots)) else {
            continue;
        };

        memory::require(solutions.len() * matrix.columns * size_of::<IBig>())?;
        return control.map(
            solutions.into_iter().zip(&pivots.free),
            |(solution, &free), control| {
                let KernelColumn { numerators, denominator } = in_lowest_terms(solution, control)?;
                let mut vector = memory::filled(IBig::ZERO, matrix.columns)?;
                vector[free] = denominator;
                pivots.columns.iter().zip(numerators).for_each(|(&at, entry)| vector[at] = entry);
                Ok(vector)
            },
        );
    }
}

/// An unlucky prime can find the rank, and yet pass over a column that should hold a pivot.
fn are_in_echelon_form(solutions: &[KernelColumn], pivots: &Pivots) -> bool {
    solutions.iter().zip(&pivots.free).all(|(solution, &free)| {
        let earlier = pivots.columns.partition_point(|&column| column < free);
        solution.numerators[earlier..].iter().all(IBig::is_zero)
    })
}

fn in_lowest_terms(mut solution: KernelColumn, control: &Control) -> Result<KernelColumn> {
    let mut content = (&solution.denominator).unsigned_abs();
    for numerator in &solution.numerators {
        if content.is_one() {
            break;
        }
        control.check()?;
        content = content.gcd(numerator.unsigned_abs());
    }
    let sign = solution.denominator.sign();
    if !content.is_one() || sign == Sign::Negative {
        let divisor = IBig::from_parts(sign, content);
        solution.denominator /= &divisor;
        solution.numerators.iter_mut().for_each(|numerator| *numerator /= &divisor);
    }
    Ok(solution)
}
