//! General square systems.

use super::Matrix;
use super::door::{Pass, checked_order, checked_shape};
use crate::error::Result;

/// The X with `matrix · X = right`, or `None` if the matrix is singular.
pub(crate) fn solve(matrix: Matrix, mut right: Matrix) -> Result<Option<Matrix>> {
    let (order, (rows, _)) = (checked_order(&matrix)?, checked_shape(&right)?);
    ensure!(order == rows, Internal, "a system of order {order} with {rows} right-hand rows");
    let _pass = Pass::new()?;
    let (n, columns) = (order, right.ncols() as i32);
    let (mut matrix, mut pivots, mut info) = (matrix, vec![0; n as usize], 0);
    let (a, b) = (matrix.as_mut_slice(), right.as_mut_slice());
    // SAFETY: the sizes are those of the matrices and `pivots`.
    unsafe { lapack::dgesv(n, columns, a, n, &mut pivots, b, n, &mut info) };
    Ok((info == 0 && right.iter().all(|entry| entry.is_finite())).then_some(right))
}
