//! The Bézout determinant exactly, as a resultant modulo many primes.
//!
//! With `τ = tan(t/2)`, both coordinates times `(1 + τ²)ⁿ` are real polynomials, and integer ones
//! once the descriptors are scaled by a power of two.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Scaled;
use super::pencil::{Pencil, interpolate_triangle};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{Field, Primes, Remainders};
use crate::exact::number::{binary_value, quotient, times_power_of_two};
use crate::geometry::{Jet, Point};
use crate::poly::trigonometric::Outline;
use crate::poly::{Polynomial, monomial};

/// Expansion takes time like the fifth power of this.
const MAX_EXPANDED_HARMONICS: usize = 64;
/// Binary places kept of a descriptor: all of any that is not itself far below rounding.
const MAX_PLACES: usize = 128;
/// Binary places kept of a point, at least. Derivatives are differences over one such unit.
const POINT_PLACES: usize = 72;
/// Degrees whose coefficients are recovered from the same primes.
const DEGREES_PER_RUN: usize = 4;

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
        let most = self.bits(self.places, times_power_of_two(1.0, -(self.places as i64)));
        // By Cauchy's estimate on the unit circles, each degree takes `places` bits fewer.
        let run = |least: usize| {
            let bits = self.bits(self.places, 1.0) - (self.places * least) as f64;
            (monomial::count(2, order.min(least + DEGREES_PER_RUN - 1)), bits.min(most))
        };
        let runs: Vec<_> = (0..=order).step_by(DEGREES_PER_RUN).map(run).collect();
        let nodes = (0..=order).flat_map(|j| (0..=order - j).map(move |i| [i as f64, j as f64]));
        let nodes: Vec<_> = nodes.collect();
        let integers = self.solve(self.places, &runs, control, |pencil| {
            let table = interpolate_triangle(pencil.field, &pencil.resultants(&nodes), order + 1);
            exponents.iter().map(|&[i, j, _]| table[j * (order + 1) + i]).collect()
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
        let mut values =
            self.solve(places, &[(N, self.bits(places, reach))], &control.nested(), |pencil| {
                let reduce =
                    |node: &[IBig; 2]| node.each_ref().map(|value| pencil.field.residue(value));
                pencil.resultants(&nodes.each_ref().map(reduce))
            })?;
        Ok((std::array::from_fn(|at| std::mem::take(&mut values[at])), places))
    }

    /// Bits that hold an integer resultant and its sign, for points no farther out than `reach`:
    /// Hadamard's bound on the Sylvester matrix in powers of `e^{it}`.
    fn bits(&self, places: usize, reach: f64) -> f64 {
        let row_bits = (places + 1) as f64 + (self.norm + reach).log2();
        (2.0 * self.order() as f64 * row_bits).max(0.0) + 4.0
    }

    /// The integers whose residues `work` gives. They come in runs, each given as where it ends
    /// and the bits that its integers need. The first run's bits suffice for all.
    fn solve(
        &self,
        places: usize,
        runs: &[(usize, f64)],
        control: &Control,
        work: impl Fn(&Pencil) -> Vec<f64> + Sync,
    ) -> Result<Vec<IBig>> {
        let (mut primes, mut fields, mut covered) = (Primes::sequence(0), Vec::new(), vec![0.0]);
        while covered[fields.len()] < runs[0].1 {
            let field = primes.next_field()?;
            covered.push(covered[fields.len()] + f64::from(field.prime()).log2());
            fields.push(field);
        }
        memory::require(12 * runs[runs.len() - 1].0 * (fields.len() + 8))?;
        let residues = control.map(&fields, |&field, _| Ok(work(&self.pencil(field, places))))?;
        let (control, mut integers) = (control.nested(), Vec::new());
        for &(end, bits) in runs {
            let enough = covered.partition_point(|&covered| covered < bits).max(1);
            let remainders = Remainders::new(&fields[..enough], &control)?;
            let integer = |at: usize| remainders.integer(|prime| residues[prime][at]);
            integers.extend(control.map(integers.len()..end, |at, _| Ok(integer(at)))?);
        }
        Ok(integers)
    }

    fn pencil(&self, field: Field, places: usize) -> Pencil {
        let power = |exponent: usize| field.power(2.0, exponent as u32);
        let reduce = |integers: &[IBig], factor: f64| -> Vec<f64> {
            integers.iter().map(|integer| field.times(field.residue(integer), factor)).collect()
        };
        let (order, finer) = (self.order(), power(places - self.places));
        let coordinates = self.coordinates.each_ref().map(|integers| reduce(integers, finer));
        // From the resultant in τ to the smaller one in e^{it}, of twice each polynomial.
        let scale = field.times(power(2 * order), field.inverse(power(order * order)));
        Pencil { field, coordinates, weight: reduce(&self.weight, 1.0), scale }
    }
}

/// `value · 2^places`, rounded.
fn on_grid(value: f64, places: usize) -> IBig {
    (binary_value(value) * (UBig::ONE << places)).round()
}
