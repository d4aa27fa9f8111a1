//! The values of an equation at many homogeneous points modulo a prime.

use pulp::Simd;

use crate::control::memory;
use crate::error::Result;
use crate::exact::modular::{Field, LaneField, LaneWork, Lanes};
use crate::poly::{IntegerPolynomial, monomial};

/// An equation made homogeneous in x, y, z and w, and arranged for evaluation.
pub(super) struct HomogeneousForm {
    degree: usize,
    /// The distinct pairs of powers of z and w.
    tails: Vec<[usize; 2]>,
    /// For each term, ordered by the powers of x and y: its place in the equation, and its tail.
    terms: Vec<(usize, usize)>,
    /// Each pair of powers of x and y, and how many terms have it.
    heads: Vec<([usize; 2], usize)>,
}

impl HomogeneousForm {
    pub(super) fn new(equation: &IntegerPolynomial) -> Self {
        let exponent = |place: usize| equation.terms()[place].0;
        let tail =
            |place| [exponent(place)[2], equation.degree() - monomial::degree(exponent(place))];
        let head = |place| [exponent(place)[0], exponent(place)[1]];
        let mut places: Vec<usize> = (0..equation.terms().len()).collect();
        places.sort_by_key(|&place| head(place));
        let mut tails: Vec<_> = places.iter().map(|&place| tail(place)).collect();
        tails.sort_unstable();
        tails.dedup();
        let terms =
            places.iter().map(|&place| (place, tails.partition_point(|&t| t < tail(place))));
        let heads =
            places.chunk_by(|&a, &b| head(a) == head(b)).map(|run| (head(run[0]), run.len()));
        Self { degree: equation.degree(), terms: terms.collect(), heads: heads.collect(), tails }
    }

    /// `residues` are those of the equation's coefficients, in its order.
    pub(super) fn modulo(&self, field: Field, residues: &[f64]) -> Result<Evaluator<'_>> {
        let residue = |&(place, tail): &(usize, usize)| (residues[place], tail);
        Ok(Evaluator {
            form: self,
            field,
            terms: memory::collect(self.terms.iter().map(residue))?,
            powers: vec![[Lanes::all(1.0); 4]; self.degree + 1],
            tails: vec![Lanes::ZERO; self.tails.len()],
        })
    }
}

pub(super) struct Evaluator<'a> {
    form: &'a HomogeneousForm,
    field: Field,
    terms: Vec<(f64, usize)>,
    powers: Vec<[Lanes; 4]>,
    tails: Vec<Lanes>,
}

impl Evaluator<'_> {
    pub(super) fn values(&mut self, point: &[Lanes; 4]) -> Lanes {
        self.field.in_lanes(Evaluation(self, point))
    }
}

struct Evaluation<'a, 'b>(&'a mut Evaluator<'b>, &'a [Lanes; 4]);

impl LaneWork for Evaluation<'_, '_> {
    type Output = Lanes;

    /// No sum has more terms than the degree plus one, so none needs reducing on the way.
    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) -> Lanes {
        let Self(Evaluator { form, terms, powers, tails, .. }, point) = self;
        let powers = &mut powers[..];
        let tails = &mut tails[..];
        for k in 1..powers.len() {
            for slot in 0..4 {
                powers[k][slot] = lanes.times(&powers[k - 1][slot], &point[slot]);
            }
        }
        for (value, &[k, l]) in tails.iter_mut().zip(&form.tails) {
            *value = lanes.times(&powers[k][2], &powers[l][3]);
        }
        let mut total = Lanes::ZERO;
        let mut rest = &terms[..];
        for heads in form.heads.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let mut in_y = Lanes::ZERO;
            for &([_, j], count) in heads {
                let mut in_z = Lanes::ZERO;
                for &(coefficient, tail) in &rest[..count] {
                    in_z = lanes.plus_product(in_z, &Lanes::all(coefficient), &tails[tail]);
                }
                rest = &rest[count..];
                in_y = lanes.plus_product(in_y, &lanes.reduce(in_z), &powers[j][1]);
            }
            total = lanes.plus_product(total, &lanes.reduce(in_y), &powers[heads[0].0[0]][0]);
        }
        lanes.reduce(total)
    }
}
