//! The Bézout determinant exactly, as a resultant modulo many primes.
//!
//! With `τ = tan(t/2)`, both coordinates times `(1 + τ²)ⁿ` are real polynomials, and integer ones
//! once the descriptors are scaled by a power of two.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Scaled;
use super::field::{Field, Remainders, primes};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::{binary_value, quotient, times_power_of_two};
use crate::parametric::fourier::Outline;
use crate::poly::{Jet, Point, Polynomial, monomial};

/// Expansion takes time like the fifth power of this.
const MAX_EXPANDED_HARMONICS: usize = 64;
/// Binary places kept of a descriptor: all of any that is not itself far below rounding.
const MAX_PLACES: usize = 128;
/// Binary places kept of a point, at least. Derivatives are differences over one such unit.
const POINT_PLACES: usize = 72;

#[derive(Debug)]
pub(super) struct Resultant {
    /// `2^places · (1 + τ²)ⁿ` times x and times y, lowest power first.
    coordinates: [Vec<IBig>; 2],
    /// `(1 + τ²)ⁿ`.
    weight: Vec<IBig>,
    places: usize,
    /// A bound on the length of the coefficients of x or y in powers of `e^{it}`.
    norm: f64,
}

impl Resultant {
    pub(super) fn new(outline: &Outline) -> Self {
        let numbers = outline.descriptors().as_flattened();
        let places = numbers.iter().map(|&number| binary_value(number).denominator().bit_len() - 1);
        let places = places.max().unwrap_or(0).min(MAX_PLACES);
        let mut weight = vec![IBig::ONE];
        // The real and imaginary parts of (1 + iτ)^{2k}, which is e^{ikt}·(1 + τ²)^k.
        let [mut cos, mut sin] = [vec![IBig::ONE], vec![IBig::ZERO]];
        let mut coordinates = [vec![IBig::ZERO], vec![IBig::ZERO]];
        for row in outline.descriptors() {
            let shifted = |p: &[IBig], by: usize, at: usize| {
                at.checked_sub(by).and_then(|at| p.get(at)).cloned().unwrap_or_default()
            };
            let length = weight.len() + 2;
            let raised = |p: &[IBig]| {
                (0..length).map(|at| shifted(p, 0, at) + shifted(p, 2, at)).collect::<Vec<_>>()
            };
            let turned = |p: &[IBig], other: &[IBig], twice: i8| {
                (0..length)
                    .map(|at| shifted(p, 0, at) - shifted(p, 2, at) + shifted(other, 1, at) * twice)
                    .collect()
            };
            (cos, sin) = (turned(&cos, &sin, -2), turned(&sin, &cos, 2));
            weight = raised(&weight);
            for (sum, pair) in coordinates.iter_mut().zip(row.chunks(2)) {
                let (a, b) = (on_grid(pair[0], places), on_grid(pair[1], places));
                *sum = raised(sum)
                    .into_iter()
                    .zip(cos.iter().zip(&sin))
                    .map(|(sum, (cos, sin))| sum + &a * cos + &b * sin)
                    .collect();
            }
        }
        let norm = (0.501 * numbers.iter().map(|number| number * number).sum::<f64>()).sqrt();
        Self { coordinates, weight, places, norm }
    }

    fn order(&self) -> usize {
        self.weight.len() - 1
    }

    pub(super) fn value(&self, point: Point, control: &Control) -> Result<Scaled<f64>> {
        if !(point[0].is_finite() && point[1].is_finite()) {
            return Ok((f64::INFINITY, 0));
        }
        let ([value], places) = self.near(point, [[0, 0]], control)?;
        let bits = value.bit_len();
        Ok((quotient(&value, &(UBig::ONE << bits)), bits as i64 + self.unit_exponent(places)))
    }

    pub(super) fn jet(&self, point: Point, control: &Control) -> Result<Scaled<Jet>> {
        ensure!(
            point[0].is_finite() && point[1].is_finite(),
            NotFinite,
            "points: one is too far from the curve"
        );
        let steps = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1]];
        let ([f, east, west, north, south, corner], places) = self.near(point, steps, control)?;
        let second = |after: &IBig, before: &IBig| (after + before - (&f << 1)) << (2 * places);
        let terms = [
            (&east - &west) << (places - 1),
            (&north - &south) << (places - 1),
            second(&east, &west),
            (corner - &east - &north + &f) << (2 * places),
            second(&north, &south),
            f.clone(),
        ];
        let bits = terms.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let [x, y, xx, xy, yy, value] = terms.map(|term| quotient(&term, &(UBig::ONE << bits)));
        let jet =
            Jet { value, gradient: [x, y, 0.0], hessian: [[xx, xy, 0.0], [xy, yy, 0.0], [0.0; 3]] };
        Ok((jet, bits as i64 + self.unit_exponent(places)))
    }

    /// The coefficients of the determinant times `2^exponent`.
    pub(super) fn expand(&self, exponent: i64, control: &Control) -> Result<Polynomial> {
        let order = self.order();
        ensure!(
            order <= 2 * MAX_EXPANDED_HARMONICS,
            LimitExceeded,
            "coefficients are limited to {MAX_EXPANDED_HARMONICS} harmonics, not {}; evaluate the model instead",
            order / 2
        );
        let exponents = monomial::exponents(2, order);
        let reach = times_power_of_two(1.0, -(self.places as i64));
        let integers =
            self.solve(self.places, reach, exponents.len(), control, |pencil, control| {
                let field = &pencil.field;
                let mut rows = Vec::new();
                for j in 0..=order {
                    control.check()?;
                    let nodes: Vec<_> = (0..=order - j)
                        .map(|i| [i, j].map(|node| field.from_u64(node as u64)))
                        .collect();
                    rows.push(pencil.determinants(&nodes));
                }
                interpolate_triangle(field, &mut rows);
                Ok(exponents.iter().map(|&[i, j, _]| rows[j][i]).collect())
            })?;
        let coefficients = integers.iter().zip(&exponents).map(|(integer, &powers)| {
            let bits = integer.bit_len();
            let shift = (bits + self.places * monomial::degree(powers)) as i64
                + self.unit_exponent(self.places);
            times_power_of_two(quotient(integer, &(UBig::ONE << bits)), shift + exponent)
        });
        Polynomial::new(2, order, coefficients.collect())
    }

    /// The determinant is the integer resultant on a grid of `places` times two to this power.
    fn unit_exponent(&self, places: usize) -> i64 {
        -((self.order() * (1 + 2 * places)) as i64)
    }

    /// The integer resultants at some grid steps from a point, and the grid's binary places.
    fn near<const N: usize>(
        &self,
        point: Point,
        steps: [[i8; 2]; N],
        control: &Control,
    ) -> Result<([IBig; N], usize)> {
        let places = self.places.max(POINT_PLACES);
        let nodes = steps.map(|step| [0, 1].map(|axis| on_grid(point[axis], places) + step[axis]));
        let reach = point[0].abs().max(point[1].abs()) + f64::EPSILON;
        let mut values = self.solve(places, reach, N, &control.nested(), |pencil, _| {
            let reduce =
                |node: &[IBig; 2]| node.each_ref().map(|value| pencil.field.from_integer(value));
            Ok(pencil.determinants(&nodes.each_ref().map(reduce)))
        })?;
        Ok((std::array::from_fn(|at| std::mem::take(&mut values[at])), places))
    }

    /// The `count` integers whose residues `work` gives, for points no farther out than `reach`.
    fn solve(
        &self,
        places: usize,
        reach: f64,
        count: usize,
        control: &Control,
        work: impl Fn(&Pencil, &Control) -> Result<Vec<u64>> + Sync,
    ) -> Result<Vec<IBig>> {
        // Hadamard's bound on the Sylvester matrix in powers of e^{it}.
        let row_bits = (places + 1) as f64 + (self.norm + reach).log2();
        let bits = (2.0 * self.order() as f64 * row_bits).max(0.0) as usize + 4;
        memory::require(3 * count * (bits / 8 + 64))?;
        let fields = primes(bits);
        let residues = control
            .map(&fields, |field, control| work(&Pencil::new(self, *field, places), control))?;
        let remainders = Remainders::new(&fields);
        control
            .nested()
            .map(0..count, |at, _| Ok(remainders.signed(residues.iter().map(|row| row[at]))))
    }
}

/// `value · 2^places`, rounded.
fn on_grid(value: f64, places: usize) -> IBig {
    (binary_value(value) * (UBig::ONE << places)).round()
}

/// The two polynomials in τ, modulo one prime.
struct Pencil {
    field: Field,
    coordinates: [Vec<u64>; 2],
    weight: Vec<u64>,
    /// Takes the resultant in τ to the smaller one in `e^{it}`, of twice each polynomial.
    scale: [u64; 2],
}

impl Pencil {
    fn new(resultant: &Resultant, field: Field, places: usize) -> Self {
        let power = |exponent: usize| field.pow(field.from_u64(2), exponent as u64);
        let reduce = |integers: &[IBig], factor: u64| -> Vec<u64> {
            integers.iter().map(|integer| field.mul(field.from_integer(integer), factor)).collect()
        };
        let (order, finer) = (resultant.order(), power(places - resultant.places));
        let coordinates = resultant.coordinates.each_ref().map(|integers| reduce(integers, finer));
        let scale = [power(2 * order), power(order * order)];
        Self { field, coordinates, weight: reduce(&resultant.weight, field.one()), scale }
    }

    fn determinants(&self, nodes: &[[u64; 2]]) -> Vec<u64> {
        let field = &self.field;
        let [mut a, mut b] = self.coordinates.clone();
        let (mut values, mut divisors): (Vec<_>, Vec<_>) = nodes
            .iter()
            .map(|node| {
                for (axis, shifted) in [&mut a, &mut b].into_iter().enumerate() {
                    shifted.copy_from_slice(&self.coordinates[axis]);
                    for at in (0..shifted.len()).step_by(2) {
                        shifted[at] =
                            field.sub(shifted[at], field.mul(node[axis], self.weight[at]));
                    }
                }
                let [top, bottom] = euclid(field, &mut a, &mut b, self.scale);
                (top, bottom)
            })
            .unzip();
        field.invert_all(&mut divisors);
        values
            .iter_mut()
            .zip(divisors)
            .for_each(|(value, inverse)| *value = field.mul(*value, inverse));
        values
    }
}

/// The fraction `top / bottom` times the resultant of two polynomials, with no division.
fn euclid<'a>(
    field: &Field,
    mut a: &'a mut [u64],
    mut b: &'a mut [u64],
    [mut top, mut bottom]: [u64; 2],
) -> [u64; 2] {
    // Scaling `a` scales the resultant by a power as high as the degree of `b`. Each such factor
    // joins `owed`, which is paid once for every step by which that degree falls.
    let mut owed = field.one();
    while b.len() > 1 {
        let (a_degree, b_degree) = (a.len() - 1, b.len() - 1);
        let (a_lead, b_lead) = (a[a_degree], b[b_degree]);
        if b_lead == 0 {
            (top, bottom) = (field.mul(top, a_lead), field.mul(bottom, owed));
            b = &mut b[..b_degree];
            continue;
        }
        let (shift, minus_lead) = (a_degree - b_degree, field.sub(0, a_lead));
        a = &mut a[..a_degree];
        a[..shift].iter_mut().for_each(|entry| *entry = field.mul(*entry, b_lead));
        for (entry, &other) in a[shift..].iter_mut().zip(b.iter()) {
            *entry = field.sum_of_products([*entry, other], [b_lead, minus_lead]);
        }
        owed = field.mul(owed, b_lead);
        top = field.mul(top, if b_degree % 2 == 1 { field.sub(0, b_lead) } else { b_lead });
        if shift == 0 {
            // The degrees are consecutive, so their product is even and the swap changes no sign.
            (a, b) = (b, a);
            bottom = field.mul(bottom, owed);
        }
    }
    [field.mul(top, field.pow(b[0], a.len() as u64 - 1)), bottom]
}

/// Turns the values `rows[j][i]` at the integer points with `i + j ≤ order` into the coefficients
/// of `xⁱ yʲ`, through Newton's form.
fn interpolate_triangle(field: &Field, rows: &mut [Vec<u64>]) {
    let nodes: Vec<_> = (0..rows.len()).map(|node| field.from_u64(node as u64)).collect();
    let mut inverses = nodes[1..].to_vec();
    field.invert_all(&mut inverses);
    let divided_differences = |line: &mut [u64]| {
        let mut inverse_factorial = field.one();
        for step in 1..line.len() {
            (step..line.len()).rev().for_each(|at| line[at] = field.sub(line[at], line[at - 1]));
        }
        for (entry, &inverse) in line[1..].iter_mut().zip(&inverses) {
            inverse_factorial = field.mul(inverse_factorial, inverse);
            *entry = field.mul(*entry, inverse_factorial);
        }
    };
    let to_powers = |line: &mut [u64]| {
        for node in (1..line.len()).rev() {
            (node..line.len() - 1).for_each(|at| {
                line[at] = field.sub(line[at], field.mul(nodes[node], line[at + 1]))
            });
        }
    };
    rows.iter_mut().for_each(|row| divided_differences(row));
    for i in 0..rows.len() {
        let mut column: Vec<_> = rows.iter().map_while(|row| row.get(i).copied()).collect();
        divided_differences(&mut column);
        to_powers(&mut column);
        rows.iter_mut().zip(column).for_each(|(row, value)| row[i] = value);
    }
    rows.iter_mut().for_each(|row| to_powers(row));
}
