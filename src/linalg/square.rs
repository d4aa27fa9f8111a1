//! General square systems.

use super::backend::{self, Routines};
use super::matrix::{Matrix, checked_order, checked_shape, is_finite};
use crate::error::Result;

/// The X with `matrix · X = right`, or `None` if the matrix is singular.
pub(crate) fn solve(matrix: Matrix, right: Matrix) -> Result<Option<Matrix>> {
    let order = checked_order(&matrix)?;
    let (rows, _) = checked_shape(&right)?;
    ensure!(order == rows, Internal, "a system of order {order} with {rows} right-hand rows");
    Ok(backend::open()?.solve(matrix, right)?.filter(is_finite))
}
