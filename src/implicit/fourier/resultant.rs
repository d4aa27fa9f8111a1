//! The Bézout determinant exactly, as a resultant modulo many primes, for any outline.
//!
//! With `τ = tan(t/2)`, both coordinates times `(1 + τ²)ⁿ` are real polynomials, and integer ones
//! once the descriptors are scaled by a power of two. Derivatives are differences over one step of
//! a grid so fine that their error is below rounding.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::integers::IntegerOutline;
use super::pencil::{ResultantPair, interpolate_triangle};
use super::recursion::Scaled;
use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::{Field, Primes, Remainders};
use crate::exact::number::{binary_value, quotient};
use crate::geometry::{Jet, Point};
use crate::poly::monomial;
use crate::poly::trigonometric::Outline;

/// Binary places kept of a point, at least: twenty more than a double near 1 has.
const POINT_PLACES: usize = 72;

#[derive(Debug)]
pub(super) struct Resultant {
    outline: IntegerOutline,
    /// `2^places · (1 + τ²)ⁿ` times x and times y, lowest power first.
    coordinates: [Vec<IBig>; 2],
    /// `(1 + τ²)ⁿ`.
    weight: Vec<IBig>,
}

impl Resultant {
    pub(super) fn new(local: &Outline) -> Self {
        let outline = IntegerOutline::new(local);
        let mut weight = vec![IBig::ONE];
        // The real and imaginary parts of (1 + iτ)^{2k}, which is e^{ikt}·(1 + τ²)^k.
        let [mut cos, mut sin] = [vec![IBig::ONE], vec![IBig::ZERO]];
        let mut coordinates = [vec![IBig::ZERO], vec![IBig::ZERO]];
        for row in &outline.rows {
            let length = weight.len() + 2;
            let shifted = |p: &[IBig], by: usize, at: usize| {
                at.checked_sub(by).and_then(|at| p.get(at)).cloned().unwrap_or_default()
            };
            // p·(1 + τ²), and p·(1 − τ²) + twice·τ·other.
            let raised = |p: &[IBig]| -> Vec<IBig> {
                (0..length).map(|at| shifted(p, 0, at) + shifted(p, 2, at)).collect()
            };
            let turned = |p: &[IBig], other: &[IBig], twice: i8| {
                let term =
                    |at| shifted(p, 0, at) - shifted(p, 2, at) + shifted(other, 1, at) * twice;
                (0..length).map(term).collect()
            };
            [cos, sin] = [turned(&cos, &sin, -2), turned(&sin, &cos, 2)];
            weight = raised(&weight);
            for (sum, pair) in coordinates.iter_mut().zip(row.chunks(2)) {
                let [a, b] = [pair[0], pair[1]].map(|entry| on_grid(entry, 0));
                let terms = raised(sum).into_iter().zip(cos.iter().zip(&sin));
                *sum = terms.map(|(sum, (cos, sin))| sum + &a * cos + &b * sin).collect();
            }
        }
        Self { outline, coordinates, weight }
    }

    pub(super) fn value(&self, point: Point, control: &Control) -> Result<Scaled<f64>> {
        if !(point[0].is_finite() && point[1].is_finite()) {
            return Ok((f64::INFINITY, 0));
        }
        let [value] = self.near(point, [[0, 0]], control)?;
        let bits = value.bit_len();
        Ok((quotient(&value, &(UBig::ONE << bits)), self.exponent(bits)))
    }

    pub(super) fn jet(&self, point: Point, control: &Control) -> Result<Scaled<Jet>> {
        ensure!(
            point[0].is_finite() && point[1].is_finite(),
            NotFinite,
            "points: one is too far from the curve"
        );
        let places = self.point_places();
        let steps = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1]];
        let [f, east, west, north, south, corner] = self.near(point, steps, control)?;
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
        let hessian = [[xx, xy, 0.0], [xy, yy, 0.0], [0.0; 3]];
        Ok((Jet { value, gradient: [x, y, 0.0], hessian }, self.exponent(bits)))
    }

    /// The residues of the integer resultant's coefficients, in graded order.
    pub(super) fn coefficients(&self, field: Field) -> Vec<f64> {
        let order = self.outline.order();
        let nodes = (0..=order).flat_map(|j| (0..=order - j).map(move |i| [i as f64, j as f64]));
        let values = self.pencil(field, self.outline.places).resultants(&nodes.collect::<Vec<_>>());
        let table = interpolate_triangle(field, &values, order + 1);
        monomial::exponents(2, order).iter().map(|&[i, j, _]| table[j * (order + 1) + i]).collect()
    }

    fn point_places(&self) -> usize {
        self.outline.places.max(POINT_PLACES)
    }

    /// That of a determinant whose integer resultant has been divided by `2^bits`.
    fn exponent(&self, bits: usize) -> i64 {
        bits as i64 + self.outline.unit_exponent(self.point_places())
    }

    /// The integer resultants at some grid steps from a point.
    fn near<const N: usize>(
        &self,
        point: Point,
        steps: [[i8; 2]; N],
        control: &Control,
    ) -> Result<[IBig; N]> {
        let control = control.nested();
        let places = self.point_places();
        let nodes = steps.map(|step| [0, 1].map(|axis| on_grid(point[axis], places) + step[axis]));

        let reach = point[0].abs().max(point[1].abs()) + f64::EPSILON;
        let mut missing_bits = self.outline.bits(places, reach);
        let mut primes = Primes::sequence(0);
        let mut fields = Vec::new();
        while missing_bits > 0.0 {
            let field = primes.next_field()?;
            missing_bits -= f64::from(field.prime()).log2();
            fields.push(field);
        }

        let residues = control.map(&fields, |&field, _| {
            let reduce = |node: &[IBig; 2]| node.each_ref().map(|value| field.residue(value));
            Ok(self.pencil(field, places).resultants(&nodes.each_ref().map(reduce)))
        })?;
        let remainders = Remainders::new(&fields, &control)?;
        Ok(std::array::from_fn(|at| remainders.integer(|prime| residues[prime][at])))
    }

    fn pencil(&self, field: Field, places: usize) -> ResultantPair {
        let power = |exponent: usize| field.power(2.0, exponent as u32);
        let reduce = |integers: &[IBig], factor: f64| -> Vec<f64> {
            integers.iter().map(|integer| field.times(field.residue(integer), factor)).collect()
        };
        let order = self.outline.order();
        let finer = power(places - self.outline.places);
        let coordinates = self.coordinates.each_ref().map(|integers| reduce(integers, finer));
        // From the resultant in τ to the integer resultant, which is smaller.
        let scale = field.times(power(2 * order), field.inverse(power(order * order)));
        ResultantPair { field, coordinates, weight: reduce(&self.weight, 1.0), scale }
    }
}

/// `value · 2^places`, rounded.
fn on_grid(value: f64, places: usize) -> IBig {
    (binary_value(value) * (UBig::ONE << places)).round()
}
