//! The null space modulo a prime that the caller chooses.

use dashu_int::IBig;

use super::matrix::IntegerMatrix;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{Field, PRIME_LIMIT};
use crate::exact::pace::{Pace, SCALAR_STEP};

/// Miller and Rabin's test with these bases decides every number below 2⁶⁴ (Sorenson and Webster,
/// *Strong Pseudoprimes to Twelve Prime Bases*, 2017).
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Arithmetic modulo a number below 2⁶⁴, on residues from 0.
#[derive(Clone, Copy)]
struct WordModulus(u64);

impl WordModulus {
    /// `sum + a·b`.
    fn plus_product(self, sum: u64, a: u64, b: u64) -> u64 {
        ((u128::from(sum) + u128::from(a) * u128::from(b)) % u128::from(self.0)) as u64
    }

    fn times(self, a: u64, b: u64) -> u64 {
        self.plus_product(0, a, b)
    }

    fn negative(self, value: u64) -> u64 {
        (self.0 - value) % self.0
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS).rev().fold(1, |result, bit| {
            let square = self.times(result, result);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }

    fn residue(self, value: IBig) -> u64 {
        (value % i128::from(self.0)).rem_euclid(self.0.into()) as u64
    }
}

pub(crate) fn is_prime(number: u64) -> bool {
    if number < 2 || WITNESSES.iter().any(|&witness| number.is_multiple_of(witness)) {
        return WITNESSES.contains(&number);
    }
    let ring = WordModulus(number);
    let twos = (number - 1).trailing_zeros();
    WITNESSES.into_iter().all(|witness| {
        let start = ring.power(witness, (number - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&value| Some(ring.times(value, value)));
        start == 1 || squares.take(twos as usize).any(|value| value == number - 1)
    })
}

/// A basis of the kernel, with a vector for each column that depends on earlier ones. A vector is
/// one at its own column, and zero at the other such columns and at all later ones. Its entries lie
/// from 0 to `prime` − 1.
pub(crate) fn kernel_modulo(
    matrix: &IntegerMatrix,
    prime: u64,
    control: &Control,
) -> Result<Vec<Vec<IBig>>> {
    if prime >= PRIME_LIMIT.into() {
        return gauss_jordan(matrix, WordModulus(prime), control);
    }
    let echelon = matrix.echelon(Field::new(prime as u32), control)?;
    let least = |residue: &f64| IBig::from((*residue as i64).rem_euclid(prime as i64));
    control.map(echelon.free_columns(), |free, _| {
        memory::collect(echelon.kernel_vector(free).iter().map(least))
    })
}

/// For a prime too large for arithmetic in doubles.
fn gauss_jordan(
    matrix: &IntegerMatrix,
    ring: WordModulus,
    control: &Control,
) -> Result<Vec<Vec<IBig>>> {
    let columns = matrix.columns;
    let mut entries = memory::with_capacity(matrix.rows * columns)?;
    matrix.for_rows(control, |row| {
        entries.extend((0..columns).map(|column| ring.residue(matrix.get(row, column))));
    })?;
    let mut rows: Vec<&mut [u64]> = memory::collect(entries.chunks_mut(columns))?;

    let mut pivots: Vec<usize> = Vec::new();
    let mut basis = Vec::new();
    let mut pace = Pace::new(control);
    for column in 0..columns {
        control.check()?;
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else {
            // The column depends on the pivot columns, and its entries say how.
            let mut vector = memory::filled(IBig::ZERO, columns)?;
            vector[column] = IBig::ONE;
            for (row, &at) in pivots.iter().enumerate() {
                vector[at] = ring.negative(rows[row][column]).into();
            }
            basis.push(vector);
            continue;
        };

        // Scale the pivot to one, by Fermat's theorem, and clear the rest of its column.
        rows.swap(rank, found);
        let inverse = ring.power(rows[rank][column], ring.0 - 2);
        let unit = Vec::from_iter(rows[rank][column..].iter().map(|&it| ring.times(it, inverse)));
        for row in &mut rows {
            pace.spend(SCALAR_STEP * unit.len())?;
            let factor = ring.negative(row[column]);
            for (entry, &above) in row[column..].iter_mut().zip(&unit) {
                *entry = ring.plus_product(*entry, factor, above);
            }
        }
        rows[rank][column..].copy_from_slice(&unit);
        pivots.push(column);
    }
    Ok(basis)
}
