//! The kernel basis in reduced row echelon form.
//!
//! A vector has its leading one in column j exactly when that column of the matrix depends on the
//! columns to its right. Householder QR from the right, passing over such columns, finds them all.
//! Each vector then has a small residual by construction, which reducing an orthonormal basis
//! cannot promise.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::linalg::{Matrix, Vector, zeros};

/// Multiples of the rank's threshold to try in turn. A column's test is not quite the singular
/// value's, so a value near the threshold can fall on its other side.
const SLACK: [f64; 3] = [4.0, 1.0, 64.0];
/// Entries of reflectors applied between two chances to cancel.
const STEP_ENTRIES: usize = 1 << 20;

/// The `nullity` vectors, as columns, of which each has `|matrix·v| ≲ threshold·|v|`.
pub(super) fn basis(
    matrix: &Matrix,
    nullity: usize,
    threshold: f64,
    control: &Control,
) -> Result<Matrix> {
    for slack in SLACK {
        if let Some(vectors) = attempt(matrix, nullity, slack * threshold, control)? {
            return Ok(vectors);
        }
    }
    fail!(
        Ambiguous,
        "the rank is not clear enough to say which columns are free; choose a tolerance inside a \
         gap of the singular values, or ask for the orthonormal or the exact basis"
    )
}

/// The columns found independent so far, from the right, as Q·R.
#[derive(Default)]
struct Independent {
    columns: Vec<usize>,
    /// Unit vectors, each one entry shorter than the last.
    reflectors: Vec<Vector>,
    /// The columns of R, down to the diagonal.
    triangle: Vec<Vector>,
}

impl Independent {
    /// Replaces `column` with Qᵀ·column, and returns its least-squares coefficients.
    fn project(&self, column: &mut Vector) -> Vector {
        for (at, reflector) in self.reflectors.iter().enumerate() {
            let mut tail = column.rows_range_mut(at..);
            tail.axpy(-2.0 * reflector.dot(&tail), reflector, 1.0);
        }
        let mut weights = column.rows(0, self.columns.len()).into_owned();
        for (at, above) in self.triangle.iter().enumerate().rev() {
            weights[at] /= above[at];
            let weight = weights[at];
            weights.rows_mut(0, at).axpy(-weight, &above.rows(0, at), 1.0);
        }
        weights
    }

    fn push(&mut self, index: usize, mut projected: Vector) {
        let at = self.columns.len();
        let mut reflector = projected.rows_range(at..).into_owned();
        projected[at] = -reflector.norm().copysign(reflector[0]);
        reflector[0] -= projected[at];
        self.columns.push(index);
        self.reflectors.push(reflector.normalize());
        self.triangle.push(projected.rows(0, at + 1).into_owned());
    }
}

/// `None` if this threshold does not leave `nullity` columns free.
fn attempt(
    matrix: &Matrix,
    nullity: usize,
    threshold: f64,
    control: &Control,
) -> Result<Option<Matrix>> {
    let mut vectors = zeros(matrix.ncols(), nullity)?;
    memory::require(size_of_val(matrix.as_slice()))?;
    let mut independent = Independent::default();
    let mut missing = nullity;
    for index in (0..matrix.ncols()).rev() {
        if index % STEP_ENTRIES.div_ceil(matrix.len()) == 0 {
            control.check()?;
        }
        let mut column = matrix.column(index).into_owned();
        let weights = independent.project(&mut column);
        let residual = column.rows_range(weights.len()..).norm();
        if residual > threshold * weights.norm().hypot(1.0) {
            independent.push(index, column);
        } else if missing == 0 || !weights.norm().is_finite() {
            return Ok(None);
        } else {
            missing -= 1;
            vectors[(index, missing)] = 1.0;
            for (&row, weight) in independent.columns.iter().zip(&weights) {
                vectors[(row, missing)] = 0.0 - weight;
            }
        }
    }
    Ok((missing == 0).then_some(vectors))
}
