//! The exact kernel of a rational matrix.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Field, Fractions, Image, ModularMatrix, Primes, lift};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::clear_denominators;

/// Entries that are reduced or multiplied between two chances to cancel.
const ENTRIES_PER_CHECK: usize = 1 << 12;

/// The basis of the kernel in reduced row echelon form: each vector starts with a one, further
/// right than the last vector's, and the others are zero there. `entries` lists the rows.
///
/// The basis is multiplied out before it is returned, and the rank modulo a prime shows that no
/// vector is missing.
pub(crate) fn rational_kernel(
    entries: &[RBig],
    columns: usize,
    control: &Control,
) -> Result<Vec<Vec<RBig>>> {
    if columns == 0 {
        return Ok(Vec::new());
    }
    memory::require(size_of_val(entries))?;
    // Elimination puts each vector's one last, so it works on the mirrored matrix.
    let mut rows = control.nested().map_chunks(
        entries.len() / columns,
        ENTRIES_PER_CHECK / columns + 1,
        |range, _| {
            Ok(range
                .map(|row| clear_denominators(&entries[row * columns..][..columns]).0)
                .collect())
        },
    )?;
    rows.iter_mut().for_each(|row| row.reverse());
    let image = |field, control: &Control| kernel_image(&rows, columns, field, control).map(Some);
    let prove = |_: &Vec<bool>, basis: Fractions| {
        Ok(annihilates(&rows, &basis.numerators, columns, control)?.then_some(basis))
    };
    let basis = lift(&mut Primes::sequence(0), None, image, prove, control)?;
    let basis = basis.expect("no prime is passed over");
    let denominator = basis.denominator.unsigned_abs();
    memory::require(basis.numerators.len() * size_of::<RBig>())?;
    control.nested().map(basis.numerators.chunks(columns).rev(), |vector, control| {
        control.map_chunks(columns, ENTRIES_PER_CHECK / 64, |range, _| {
            let entry =
                |k: usize| RBig::from_parts(vector[columns - 1 - k].clone(), denominator.clone());
            Ok(range.map(entry).collect())
        })
    })
}

fn kernel_image(
    rows: &[Vec<IBig>],
    columns: usize,
    field: Field,
    control: &Control,
) -> Result<Image<Vec<bool>>> {
    let mut matrix = ModularMatrix::zeros(rows.len(), columns)?;
    for (index, row) in rows.iter().enumerate() {
        for (column, entry) in row.iter().enumerate() {
            matrix.column_mut(column)[index] = field.residue(entry);
        }
        if (index + 1).is_multiple_of(ENTRIES_PER_CHECK / columns + 1) {
            control.check()?;
        }
    }
    let echelon = matrix.eliminate(field, control)?;
    let free = echelon.free_columns();
    let mut residues = memory::with_capacity(free.len().saturating_mul(columns))?;
    for column in free {
        control.check()?;
        residues.extend(echelon.kernel_vector(column));
    }
    Ok(Image { shape: echelon.profile(), residues })
}

fn annihilates(
    rows: &[Vec<IBig>],
    basis: &[IBig],
    columns: usize,
    control: &Control,
) -> Result<bool> {
    let verdicts = control.nested().map(basis.chunks(columns), |vector, control| {
        let vanishes = |row: &Vec<IBig>| {
            let terms = row.iter().zip(vector).filter(|(_, entry)| !entry.is_zero());
            terms.map(|(a, b)| a * b).sum::<IBig>().is_zero()
        };
        for block in rows.chunks(ENTRIES_PER_CHECK / columns + 1) {
            control.check()?;
            if !block.iter().all(vanishes) {
                return Ok(false);
            }
        }
        Ok(true)
    })?;
    Ok(verdicts.into_iter().all(|holds| holds))
}
