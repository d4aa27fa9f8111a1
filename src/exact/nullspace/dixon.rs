//! Solves A·X + C = 0 by p-adic lifting (Dixon, *Exact Solution of Linear Equations Using P-Adic
//! Expansions*, 1982). A holds the pivot columns, with the invertible B on top, and C the free ones.
//!
//! Write everything in base p: A = Σ Aₗ·pˡ, and so on. Digit j of a column x follows from
//!
//! ```text
//! s = carry + cⱼ + Σ_(l ≥ 1) Aₗ·x_(j−l)
//! xⱼ = −B⁻¹·s mod p, on the rows of B
//! carry ← (s + A₀·xⱼ) / p
//! ```
//!
//! If that division is exact on all rows for L steps, then A·x + c ≡ 0 mod pᴸ.
//!
//! A common denominator d comes from one random mixture of the columns, which takes twice as many
//! digits as d has. The columns themselves then need only as many as N = d·X has. Once N and d are
//! so short that |A·N + C·d| < pᴸ/2, the congruence is an equation, so nothing is multiplied out.

use std::array::from_fn;
use std::f64::consts::LOG2_E;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::digit_matrix::{DigitMatrix, Sums};
use super::matrix::{IntegerMatrix, KernelColumn, Pivots};
use super::radix::{Radix, digit_count, split_long};
use crate::control::{Control, memory, vectorized};
use crate::error::Result;
use crate::exact::modular::{
    Field, LAZY_TERMS, MAX_LIFTED_BITS, ModularMatrix, short_fraction, too_long,
};
use crate::exact::pace::{Pace, SCALAR_STEP};

/// Columns that are lifted together, so that they share each pass over the matrices.
const GROUP: usize = 4;
/// The weights of a mixture are below this. With 4,096 terms, its digits stay below 2⁴⁴.
const WEIGHT_LIMIT: u32 = 1 << 10;
/// Digits beyond the expected need, for a small factor that the mixture's denominator lacks.
const SPARE_DIGITS: usize = 2;
/// Each try at a denominator follows this many more digits, as a share of those so far. A try costs
/// little beside the lifting at order 500, and as much as the lifting at order 20.
const GROWTH: [(usize, f64); 3] = [(200, 0.1), (80, 0.3), (0, 2.0)];

struct System<'a> {
    matrix: &'a IntegerMatrix,
    pivots: &'a Pivots,
    field: Field,
    /// The digits of the longest entry.
    planes: usize,
    a: DigitMatrix,
    c: DigitMatrix,
    /// −B⁻¹ mod p.
    inverse: DigitMatrix,
}

/// The p-adic expansion of one column x, as far as it has got.
struct AdicExpansion {
    /// The free columns that its c mixes, each with its weight.
    weights: Vec<(usize, f64)>,
    /// x₀, x₁, … one after another.
    digits: Vec<f64>,
    /// s, which between steps is the carry.
    sums: Sums,
    next_digit: Sums,
}

/// `None` if the solutions do not annihilate the rows outside B. The rank is not zero.
pub(super) fn solve(
    matrix: &IntegerMatrix,
    pivots: &Pivots,
    field: Field,
    control: &Control,
) -> Result<Option<Vec<KernelColumn>>> {
    let system = System::new(matrix, pivots, field, control)?;
    let mut random = field.generator();
    let mut weight = || f64::from(random.u32(1..WEIGHT_LIMIT));
    let free_count = pivots.free.len();
    let expansions = (0..free_count).map(|column| system.expansion(vec![(column, 1.0)]));
    let mut expansions: Vec<AdicExpansion> = expansions.collect::<Result<_>>()?;

    // A denominator, and the likely length of the numerators. A lone column is its own mixture.
    let mut mixed = system.expansion((0..free_count).map(|column| (column, weight())).collect())?;
    let mixture = if free_count == 1 { &mut expansions[0] } else { &mut mixed };
    let row_weights: Vec<f64> = (0..pivots.rank()).map(|_| weight()).collect();
    let Some([numerator, mut denominator]) = system.fraction(mixture, &row_weights, control)?
    else {
        return Ok(None);
    };
    let longest = numerator.bit_len().max(denominator.bit_len());
    let mut length = digit_count(longest) + system.margin() + SPARE_DIGITS;

    // Multiply by it, until every numerator is short.
    loop {
        let groups = expansions.chunks_mut(GROUP);
        let verdicts = control.map(groups, |group, control| system.lift(group, length, control))?;
        if verdicts.contains(&false) {
            return Ok(None);
        }
        let radix = Radix::new(field, length);
        let products = control.map(&expansions, |expansion, control| {
            system.numerators(expansion, &denominator, length, &radix, control)
        })?;
        let Some(long) = products.iter().find_map(|product| product.as_ref().err()) else {
            let solution =
                |numerators| KernelColumn { numerators, denominator: denominator.clone() };
            return Ok(Some(products.into_iter().flatten().map(solution).collect()));
        };
        match short_fraction(long, &system.modulus(length), control)? {
            Some([_, missing]) if missing != IBig::ONE => {
                length += digit_count(missing.bit_len());
                denominator *= missing;
            }
            _ => length += length.div_ceil(4),
        }
    }
}

impl<'a> System<'a> {
    fn new(
        matrix: &'a IntegerMatrix,
        pivots: &'a Pivots,
        field: Field,
        control: &Control,
    ) -> Result<Self> {
        let rank = pivots.rank();
        let a = DigitMatrix::new(matrix, &pivots.rows, &pivots.columns, field, control)?;
        let c = DigitMatrix::new(matrix, &pivots.rows, &pivots.free, field, control)?;

        // The kernel of [B I] holds the columns of −B⁻¹.
        let mut augmented = ModularMatrix::zeros(rank, 2 * rank)?;
        for column in 0..rank {
            let entries = augmented.column_mut(column).iter_mut().enumerate();
            entries.for_each(|(row, entry)| *entry = a.digit(row, column, 0, rank));
            augmented.column_mut(rank + column)[column] = 1.0;
        }
        let echelon = augmented.eliminate(field, control)?;
        let mut pace = Pace::new(control);
        let inverse = DigitMatrix::square(rank, |column| {
            pace.spend(rank * rank)?;
            Ok(echelon.kernel_vector(rank + column))
        })?;
        Ok(Self { matrix, pivots, field, planes: digit_count(matrix.bits()), a, c, inverse })
    }

    fn expansion(&self, weights: Vec<(usize, f64)>) -> Result<AdicExpansion> {
        Ok(AdicExpansion {
            weights,
            digits: Vec::new(),
            sums: Sums::zeros(self.matrix.rows)?,
            next_digit: Sums::zeros(self.pivots.rank())?,
        })
    }

    /// The digits by which a row's product with a vector can be longer than the vector: those of
    /// an entry, and one for the number of columns.
    fn margin(&self) -> usize {
        self.planes + 1
    }

    fn modulus(&self, length: usize) -> IBig {
        IBig::from(self.field.prime()).pow(length)
    }

    /// The weighted sum of an expansion's entries, as a numerator and a denominator.
    fn fraction(
        &self,
        expansion: &mut AdicExpansion,
        weights: &[f64],
        control: &Control,
    ) -> Result<Option<[IBig; 2]>> {
        let rank = self.pivots.rank();
        let growth = GROWTH.iter().find(|&&(order, _)| rank >= order).map_or(1.0, |row| row.1);
        // Hadamard's bound on a minor is the product of its rows' norms. A random matrix falls short
        // of it by about √e for each row, so that is where a try is likeliest to succeed.
        let row_bits = |&row: &usize| self.matrix.norm_bits(row) - LOG2_E / 2.0;
        let minor_bits: f64 = self.pivots.rows[..rank].iter().map(row_bits).sum();
        let likely =
            (2.0 * minor_bits / f64::from(self.field.prime()).log2()) as usize + 2 * SPARE_DIGITS;

        let mut length = self.margin() + SPARE_DIGITS;
        let mut sum_digits: Vec<f64> = Vec::new();
        loop {
            if !self.lift(std::slice::from_mut(expansion), length, control)? {
                return Ok(None);
            }
            let weighted =
                |digit: &[f64]| digit.iter().zip(weights).map(|(x, w)| x * w).sum::<f64>();
            sum_digits.extend(expansion.digits.chunks(rank).skip(sum_digits.len()).map(weighted));
            control.check()?;
            let modulus = self.modulus(length);
            let sum = Radix::new(self.field, length).integer(&sum_digits) % &modulus;
            if let Some(fraction) = short_fraction(&sum, &modulus, control)? {
                return Ok(Some(fraction));
            }
            let grown = |share: f64| length + SPARE_DIGITS + (share * length as f64) as usize;
            length = if length < likely { grown(growth).min(likely) } else { grown(GROWTH[0].1) };
        }
    }

    /// Takes expansions of one length on to `length` digits, or finds that there is no solution.
    fn lift(&self, group: &mut [AdicExpansion], length: usize, control: &Control) -> Result<bool> {
        if length > digit_count(MAX_LIFTED_BITS) {
            return Err(too_long());
        }
        let rank = self.pivots.rank();
        let start = group[0].digits.len() / rank;
        for expansion in group.iter_mut() {
            memory::reserve(&mut expansion.digits, length.saturating_sub(start) * rank)?;
        }
        let step_work = group.len() * (self.a.size() + SCALAR_STEP * self.matrix.rows);
        let mut pace = Pace::new(control);
        for place in start..length {
            let is_exact = match <&mut [AdicExpansion; GROUP]>::try_from(&mut *group) {
                Ok(whole) => self.step(whole, place),
                Err(_) => group.iter_mut().all(|one| self.step(std::array::from_mut(one), place)),
            };
            if !is_exact {
                return Ok(false);
            }
            pace.spend(step_work)?;
        }
        Ok(true)
    }

    /// Finds the digit xⱼ of each expansion, and says whether the divisions by p were exact.
    fn step<const COUNT: usize>(&self, group: &mut [AdicExpansion; COUNT], j: usize) -> bool {
        let rank = self.pivots.rank();

        // s = carry + cⱼ + Σ Aₗ·x_(j−l).
        if j < self.planes {
            group.iter_mut().for_each(|expansion| self.add_right_side(expansion, j));
        }
        self.add_products(group, rank, 0);

        // xⱼ = −B⁻¹·s mod p.
        let mut right_sides = [&[][..]; COUNT];
        let mut next = group.iter_mut().zip(&mut right_sides).map(|(expansion, right_side)| {
            let AdicExpansion { sums, next_digit, .. } = expansion;
            sums.carry(self.field);
            next_digit.low.fill(0.0);
            *right_side = &sums.low[..rank];
            next_digit
        });
        let digits = from_fn(|_| next.next().expect("one for each expansion"));
        self.inverse.add_products(self.field, 0, right_sides, digits);
        for AdicExpansion { digits, next_digit, .. } in group.iter_mut() {
            digits.extend(&next_digit.low[..rank]);
        }

        // carry = (s + A₀·xⱼ) / p.
        self.add_products(group, 0, j * rank);
        group.iter_mut().all(|AdicExpansion { sums, .. }| {
            std::mem::swap(&mut sums.low, &mut sums.high);
            sums.high.iter().fold(true, |is_exact, &remainder| is_exact & (remainder == 0.0))
        })
    }

    fn add_right_side(&self, expansion: &mut AdicExpansion, plane: usize) {
        let width = self.pivots.free.len();
        for &(column, weight) in &expansion.weights {
            for (row, sum) in expansion.sums.low[..self.matrix.rows].iter_mut().enumerate() {
                *sum += weight * self.c.digit(row, column, plane, width);
            }
        }
    }

    /// Adds to s the product of A, without its last `skipped` columns, and the digits from `first`.
    fn add_products<const COUNT: usize>(
        &self,
        group: &mut [AdicExpansion; COUNT],
        skipped: usize,
        first: usize,
    ) {
        let mut vectors = [&[][..]; COUNT];
        let mut sums = group.iter_mut().zip(&mut vectors).map(|(expansion, vector)| {
            *vector = &expansion.digits[first..];
            &mut expansion.sums
        });
        let sums = from_fn(|_| sums.next().expect("one for each expansion"));
        self.a.add_products(self.field, skipped, vectors, sums);
    }

    /// N = d·x mod p^`length`, if all its entries are short enough to prove it. Otherwise one entry
    /// that is not.
    fn numerators(
        &self,
        expansion: &AdicExpansion,
        denominator: &IBig,
        length: usize,
        radix: &Radix,
        control: &Control,
    ) -> Result<std::result::Result<Vec<IBig>, IBig>> {
        let rank = self.pivots.rank();
        let field = self.field;
        let mut factors = Vec::new();
        split_long(field, denominator, |place, digit| factors.push((place, digit)));

        // Long multiplication, of all entries at once. The digits of each are stored together.
        let mut digits = memory::filled(0.0, rank * length)?;
        let mut sums = Sums::zeros(rank)?;
        let mut pace = Pace::new(control);
        for j in 0..length {
            pace.spend((rank + SCALAR_STEP) * factors.len())?;
            let reached = factors.partition_point(|&(place, _)| place <= j);
            for run in factors[..reached].chunks(LAZY_TERMS) {
                vectorized(
                    #[inline(always)]
                    || {
                        for &(place, factor) in run {
                            let x = &expansion.digits[(j - place) * rank..][..rank];
                            sums.low.iter_mut().zip(x).for_each(|(sum, x)| *sum += factor * x);
                        }
                    },
                );
                sums.carry(field);
            }
            (0..rank).for_each(|row| digits[row * length + j] = sums.low[row]);
            std::mem::swap(&mut sums.low, &mut sums.high);
            sums.high.fill(0.0);
        }

        let is_long = |entry: &&[f64]| entry[length - self.margin()..].iter().any(|&it| it != 0.0);
        if let Some(long) = digits.chunks(length).find(is_long) {
            return Ok(Err(radix.integer(long)));
        }
        memory::require(size_of_val(&digits[..]))?;
        let entries = digits.chunks(length).map(|entry| {
            pace.spend(length * (length + SCALAR_STEP)).map(|()| radix.integer(entry))
        });
        Ok(Ok(entries.collect::<Result<_>>()?))
    }
}
