//! Solves B·X = −C by fraction-free elimination, for few rows of long entries.
//!
//! Step k replaces each entry below and to the right of the pivot a_kk by
//!
//! ```text
//! a_ij ← (a_kk·a_ij − a_ik·a_kj) / a_(k−1)(k−1)
//! ```
//!
//! Every division is exact, since each entry is then a minor of the matrix (Bareiss, *Sylvester's
//! Identity and Multistep Integer-Preserving Gaussian Elimination*, 1968). The last pivot is
//! d = det B, and by Cramer's rule d·X is integral, so back substitution divides exactly too.

use dashu_int::IBig;

use super::matrix::{IntegerMatrix, KernelColumn, Pivots};
use crate::control::{Control, memory};
use crate::error::Result;

/// `None` if the solutions do not annihilate the rows outside B.
pub(super) fn solve(
    matrix: &IntegerMatrix,
    pivots: &Pivots,
    control: &Control,
) -> Result<Option<Vec<KernelColumn>>> {
    let rank = pivots.rank();
    memory::require(rank.pow(2).saturating_mul(matrix.columns).saturating_mul(matrix.bits() / 8))?;
    let (pivot_rows, other_rows) = pivots.rows.split_at(rank);
    let column = |at: usize| Vec::from_iter(pivot_rows.iter().map(|&row| matrix.get(row, at)));

    // Reduce B, one column after another.
    let mut factors: Vec<Vec<IBig>> = Vec::new();
    for &at in &pivots.columns {
        factors.push(eliminated(column(at), &factors, control)?);
    }

    // Solve for each free column, and try the result on the other rows.
    let solutions = control.map(&pivots.free, |&free, control| {
        let right = eliminated(column(free), &factors, control)?;
        let solution = substitute_back(&factors, right, control)?;
        for &row in other_rows {
            control.check()?;
            let terms = pivots.columns.iter().zip(&solution.numerators);
            let sum: IBig = terms.map(|(&at, numerator)| matrix.get(row, at) * numerator).sum();
            if !(sum + matrix.get(row, free) * &solution.denominator).is_zero() {
                return Ok(None);
            }
        }
        Ok(Some(solution))
    })?;
    Ok(solutions.into_iter().collect())
}

/// A column after the steps of the earlier columns. Each of those keeps its a_ik below its pivot.
fn eliminated(
    mut column: Vec<IBig>,
    earlier: &[Vec<IBig>],
    control: &Control,
) -> Result<Vec<IBig>> {
    for (k, factor) in earlier.iter().enumerate() {
        for i in k + 1..column.len() {
            control.check()?;
            let minor = &factor[k] * &column[i] - &factor[i] * &column[k];
            column[i] = if k == 0 { minor } else { minor / &earlier[k - 1][k - 1] };
        }
    }
    Ok(column)
}

fn substitute_back(
    factors: &[Vec<IBig>],
    right: Vec<IBig>,
    control: &Control,
) -> Result<KernelColumn> {
    let Some(last) = factors.len().checked_sub(1) else {
        return Ok(KernelColumn { numerators: right, denominator: IBig::ONE });
    };
    let denominator = factors[last][last].clone();
    let mut numerators = right;
    numerators[last] = -&numerators[last];
    for i in (0..last).rev() {
        control.check()?;
        let known: IBig = (i + 1..=last).map(|j| &factors[j][i] * &numerators[j]).sum();
        numerators[i] = -(known + &denominator * &numerators[i]) / &factors[i][i];
    }
    Ok(KernelColumn { numerators, denominator })
}
