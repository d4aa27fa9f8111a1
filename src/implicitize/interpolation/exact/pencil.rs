//! The determinant of `A + xB + yC + zE`, modulo one prime in each lane.
//!
//! It is `det E · det(z − M)` for `M = −E⁻¹(A + xB + yC)`. That characteristic polynomial is taken
//! at each node of a triangular grid in x and y, and each of its coefficients is interpolated.
//!
//! For a lower triangular L with a random first column, `M·L = L·H` fixes the Hessenberg matrix H and
//! the other columns of L, one after another. The polynomials with `z·qₖ = Σⱼ Hⱼₖ·qⱼ` and `q₀ = 1` end
//! in the characteristic one.

use std::array::from_fn;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use pulp::Simd;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{Field, LANES, LaneField, LaneWork, Lanes, Moduli, univariate};
use crate::poly::monomial;

/// Random starts for one batch of primes. Each meets a zero pivot with a chance of about
/// `8n³/p`, which is under one in four at the largest order n.
const STARTS: usize = 12;
/// Products of lanes between two chances to cancel.
const PRODUCTS_PER_CHECK: usize = 1 << 19;
/// Entries are held in digits of this many bytes. A residue times the base is then exact.
const DIGIT_BYTES: usize = 3;

/// The four matrices, in digits that are cheap to reduce.
pub(super) struct DixonMatrix {
    order: usize,
    /// Digits of each number.
    length: usize,
    /// By rows; for each entry A, B, C and E; the leading digit first, and each with the sign.
    digits: Vec<f64>,
}

impl DixonMatrix {
    pub(super) fn new(order: usize, entries: &[[IBig; 4]]) -> Result<Self> {
        let numbers = entries.as_flattened();
        let bits = numbers.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let length = bits / (8 * DIGIT_BYTES) + 1;
        let mut digits = memory::filled(0.0, numbers.len() * length)?;
        for (number, own) in numbers.iter().zip(digits.chunks_mut(length)) {
            let sign = if *number < IBig::ZERO { -1.0 } else { 1.0 };
            let size = number.unsigned_abs();
            let bytes = size.as_words().iter().flat_map(|word| word.to_le_bytes());
            for (place, byte) in bytes.take(length * DIGIT_BYTES).enumerate() {
                own[length - 1 - place / DIGIT_BYTES] +=
                    sign * f64::from(u32::from(byte) << (8 * (place % DIGIT_BYTES)));
            }
        }
        Ok(Self { order, length, digits })
    }
}

/// The coefficients in graded order. `None` if E is singular, or the determinant is a power.
pub(super) fn determinant(
    pencil: &DixonMatrix,
    fields: &[Field; LANES],
    control: &Control,
) -> Result<Option<Vec<Lanes>>> {
    fields[0].in_lanes(Batch { pencil, fields, control })
}

struct Batch<'a> {
    pencil: &'a DixonMatrix,
    fields: &'a [Field; LANES],
    control: &'a Control,
}

impl LaneWork for Batch<'_> {
    type Output = Result<Option<Vec<Lanes>>>;

    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) -> Self::Output {
        let n = self.pencil.order;
        let zeros = |count: usize| memory::filled(Lanes::ZERO, count);
        let mut work = Work {
            ring: PrimePerLane { lanes, moduli: Moduli::new(self.fields) },
            n,
            solved: zeros(4 * n * n)?,
            m: zeros(n * n)?,
            l: zeros(n * n)?,
            q: zeros((n + 1) * (n + 1))?,
            column: zeros(n)?,
            h: zeros(n)?,
        };
        let Some(leading) = work.solve(self.pencil, self.control)? else { return Ok(None) };
        let mut coefficients = zeros(monomial::count(3, n))?;
        let mut generator = self.fields[0].generator();
        for _ in 0..STARTS {
            let mut random = || Lanes(from_fn(|lane| self.fields[lane].random(&mut generator)));
            let start = [random(), random()];
            (0..n).for_each(|row| {
                work.l[row * n] = if row == 0 { Lanes::all(1.0) } else { random() }
            });
            if !work.on_grid(&start, &leading, &mut coefficients, self.control)? {
                continue;
            }
            // A power has repeated roots on every line.
            let on_line: Vec<f64> =
                (0..=n).map(|k| coefficients[monomial::index(3, [0, 0, k])].0[0]).collect();
            let field = self.fields[0];
            if univariate::gcd(field, &on_line, &univariate::derivative(field, &on_line)).len() > 1
            {
                return Ok(None);
            }
            work.interpolate(&start, &mut coefficients, self.control)?;
            return Ok(Some(coefficients));
        }
        Ok(None)
    }
}

struct PrimePerLane<S> {
    lanes: LaneField<S>,
    moduli: Moduli,
}

impl<S: Simd> PrimePerLane<S> {
    #[inline(always)]
    fn reduce(&self, value: Lanes) -> Lanes {
        self.lanes.reduce_each(value, &self.moduli)
    }

    /// `sum + a · b`, reduced.
    #[inline(always)]
    fn plus_product(&self, sum: Lanes, a: &Lanes, b: &Lanes) -> Lanes {
        self.reduce(self.lanes.plus_product(sum, a, b))
    }

    #[inline(always)]
    fn times(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.plus_product(Lanes::ZERO, a, b)
    }

    /// `sum + Σ a[k] · b[k]`, not reduced. No sum here has more terms than twice the order.
    #[inline(always)]
    fn plus_dot(&self, mut sum: Lanes, a: &[Lanes], b: &[Lanes]) -> Lanes {
        for k in 0..a.len().min(b.len()) {
            sum = self.lanes.plus_product(sum, &a[k], &b[k]);
        }
        sum
    }

    /// `None` if a lane is zero.
    #[inline(always)]
    fn inverse(&self, value: &Lanes) -> Option<Lanes> {
        if value.0.contains(&0.0) {
            None
        } else {
            Some(self.lanes.inverse_each(*value, &self.moduli))
        }
    }
}

struct Work<S> {
    ring: PrimePerLane<S>,
    n: usize,
    /// By rows: E, and then the entries of A, B and C together. Later `−E⁻¹` times those.
    solved: Vec<Lanes>,
    /// By rows.
    m: Vec<Lanes>,
    l: Vec<Lanes>,
    /// Row i holds the coefficient of zⁱ in each qₖ.
    q: Vec<Lanes>,
    /// The column of L in hand, and minus that of H.
    column: Vec<Lanes>,
    h: Vec<Lanes>,
}

impl<S: Simd> Work<S> {
    /// Gauss and Jordan's elimination. Returns det E, unless that is zero in some lane.
    #[inline(always)]
    fn solve(&mut self, pencil: &DixonMatrix, control: &Control) -> Result<Option<Lanes>> {
        let Self { ring, n, solved, .. } = self;
        let n = *n;
        let width = 4 * n;

        // Reduce the entries, by Horner's rule on their digits.
        let base = Lanes::all(f64::from(1 << (8 * DIGIT_BYTES)));
        for (at, digits) in pencil.digits.chunks(pencil.length).enumerate() {
            let mut residue = Lanes::ZERO;
            for &digit in digits {
                residue = ring.plus_product(Lanes::all(digit), &residue, &base);
            }
            let [row, column, matrix] = [at / width, at % width / 4, at % 4];
            match matrix {
                3 => solved[row * width + column] = residue,
                _ => solved[row * width + n + 3 * column + matrix] = residue.negated(),
            }
        }

        // Clear each column of E, with a pivot that serves every lane.
        let mut determinant = Lanes::all(1.0);
        for k in 0..n {
            let Some(row) = (k..n).find(|row| !solved[row * width + k].0.contains(&0.0)) else {
                return Ok(None);
            };
            if row != k {
                (k..width).for_each(|column| solved.swap(row * width + column, k * width + column));
                determinant = determinant.negated();
            }
            let pivot = solved[k * width + k];
            let inverse = ring.lanes.inverse_each(pivot, &ring.moduli);
            determinant = ring.times(&determinant, &pivot);
            for at in k * width + k..(k + 1) * width {
                solved[at] = ring.times(&solved[at], &inverse);
            }
            for other in (0..n).filter(|&other| other != k) {
                let factor = solved[other * width + k].negated();
                for column in k + 1..width {
                    let at = other * width + column;
                    solved[at] =
                        ring.plus_product(solved[at], &factor, &solved[k * width + column]);
                }
            }
            if n * n * width > PRODUCTS_PER_CHECK {
                control.check()?;
            }
        }
        Ok(Some(determinant))
    }

    /// Puts the coefficient of zᵏ at `start + (i, j)` in the place of xⁱyʲzᵏ. False is bad luck.
    #[inline(always)]
    fn on_grid(
        &mut self,
        start: &[Lanes; 2],
        leading: &Lanes,
        values: &mut [Lanes],
        control: &Control,
    ) -> Result<bool> {
        let n = self.n;
        let one = Lanes::all(1.0);
        let mut products = 0;
        for i in 0..=n {
            for j in 0..=n - i {
                let x = self.ring.plus_product(start[0], &one, &Lanes::all(i as f64));
                let y = self.ring.plus_product(start[1], &one, &Lanes::all(j as f64));
                for (row, entries) in
                    self.m.chunks_exact_mut(n).zip(self.solved.chunks_exact(4 * n))
                {
                    for (entry, [a, b, c]) in row.iter_mut().zip(entries[n..].as_chunks().0) {
                        *entry =
                            self.ring.plus_product(self.ring.lanes.plus_product(*a, b, &x), c, &y);
                    }
                }
                let Some(scale) = self.characteristic(*leading) else { return Ok(false) };
                for k in 0..=n - i - j {
                    values[monomial::index(3, [i, j, k])] =
                        self.ring.times(&self.q[k * (n + 1) + n], &scale);
                }
                products += n * n * n;
                if products > PRODUCTS_PER_CHECK {
                    products = 0;
                    control.check()?;
                }
            }
        }
        control.check().map(|()| true)
    }

    /// Fills in the qₖ. Returns the factor that gives the last of them the leading coefficient `scale`.
    #[inline(always)]
    fn characteristic(&mut self, mut scale: Lanes) -> Option<Lanes> {
        let Self { ring, n, m, l, q, column, h, .. } = self;
        let n = *n;
        q[0] = Lanes::all(1.0);
        for i in 0..n {
            column[i] = l[i * n];
        }
        for k in 0..n {
            // M times column k of L, less the earlier columns: H above the diagonal, and below it
            // a multiple of the next column.
            for i in 0..n {
                let image = ring.plus_dot(Lanes::ZERO, &m[i * n + k..(i + 1) * n], &column[k..]);
                let rest = ring.reduce(ring.plus_dot(image, &l[i * n..][..i.min(k + 1)], h));
                if i <= k { h[i] = rest.negated() } else { l[i * n + k + 1] = rest }
            }
            let mut inverse = Lanes::all(1.0);
            if k + 1 < n {
                let pivot = l[(k + 1) * (n + 1)];
                inverse = ring.inverse(&pivot)?;
                scale = ring.times(&scale, &pivot);
            }
            for i in k + 1..n {
                column[i] = ring.times(&l[i * n + k + 1], &inverse);
                l[i * n + k + 1] = column[i];
            }

            for power in 0..=k + 1 {
                let raised = if power == 0 { Lanes::ZERO } else { q[(power - 1) * (n + 1) + k] };
                let sum = ring.plus_dot(raised, &q[power * (n + 2)..], &h[power..k + 1]);
                q[power * (n + 1) + k + 1] = ring.times(&ring.reduce(sum), &inverse);
            }
        }
        Some(scale)
    }

    /// Turns the grid's values into coefficients: divided differences along x and y, and then
    /// Newton's form multiplied out along each.
    #[inline(always)]
    fn interpolate(
        &self,
        start: &[Lanes; 2],
        values: &mut [Lanes],
        control: &Control,
    ) -> Result<()> {
        let Self { ring, n, .. } = self;
        let one = Lanes::all(1.0);
        let mut inverses = vec![one; n + 1];
        for order in 2..=*n {
            inverses[order] = ring.lanes.inverse_each(Lanes::all(order as f64), &ring.moduli);
        }
        let mut places = Vec::with_capacity(n + 1);
        for (is_expanding, axis) in [(false, 0), (false, 1), (true, 0), (true, 1)] {
            for [other, k, _] in monomial::exponents(2, *n) {
                let exponent =
                    |power| if axis == 0 { [power, other, k] } else { [other, power, k] };
                places.clear();
                places.extend((0..=n - other - k).map(|power| monomial::index(3, exponent(power))));
                for step in 1..places.len() {
                    if is_expanding {
                        let node = places.len() - 1 - step;
                        let offset = ring
                            .plus_product(start[axis], &one, &Lanes::all(node as f64))
                            .negated();
                        for pair in places[node..].windows(2) {
                            values[pair[0]] =
                                ring.plus_product(values[pair[0]], &offset, &values[pair[1]]);
                        }
                    } else {
                        for pair in places[step - 1..].windows(2).rev() {
                            let difference = ring.lanes.plus_product(
                                values[pair[1]],
                                &values[pair[0]],
                                &one.negated(),
                            );
                            values[pair[1]] = ring.times(&difference, &inverses[step]);
                        }
                    }
                }
            }
            control.check()?;
        }
        Ok(())
    }
}
