//! Arithmetic with the roots of a tower, modulo a prime.
//!
//! Once the free variables have values, the roots r₁, r₂, … of degrees d₁, d₂, … generate an
//! algebra of rank `D = d₁·d₂·…`, whose basis is the monomials with each power below its degree.
//! To compute in it is to compute with every choice of the roots at once, so no root is ever taken,
//! and every prime serves.

use std::array::from_fn;

use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::{Field, Lanes};
use crate::parametric::formula::Tower;
use crate::poly::multivariate::{Budget, Monomial, Multivariate};

/// The greatest D: six square roots. A product costs a little more than D² operations.
const MAX_RANK: usize = 64;
/// Steps that reducing the relations may take. It is a fraction of what expanding them took.
const MAX_WORK: usize = 1 << 22;

/// The coefficient of each basis monomial, at one point in each lane. The first root runs fastest.
pub(super) type Element = Vec<Lanes>;

pub(super) struct Root {
    pub variable: usize,
    pub degree: usize,
    /// The rank of the algebra of the earlier roots.
    pub stride: usize,
    /// The root to its degree, in lower powers.
    pub power: Multivariate,
}

/// The roots of a tower, in its order.
pub(super) struct Roots {
    pub all: Vec<Root>,
    pub rank: usize,
}

impl Root {
    pub(super) fn relation(&self) -> Multivariate {
        Multivariate::term(Monomial::power_of(self.variable, self.degree), 1)
            .minus(self.power.clone())
    }
}

impl Roots {
    pub(super) fn new(tower: &Tower, control: &Control) -> Result<Self> {
        let mut budget = Budget::new(MAX_WORK, control);
        let mut roots = Self { all: Vec::new(), rank: 1 };
        for (variable, own) in tower.variables.iter().enumerate() {
            let Some(relation) = own.relation.clone() else { continue };
            let degree = relation.degree_in(variable);
            let power = tower.reduced(relation.split_leading(variable).1.negated(), &mut budget)?;
            roots.all.push(Root { variable, degree, stride: roots.rank, power });
            roots.rank *= degree;
            ensure!(
                roots.rank <= MAX_RANK,
                LimitExceeded,
                "the orders of the formulas' roots multiply to more than the limit of {MAX_RANK}; \
                 use the numeric mode"
            );
        }
        Ok(roots)
    }

    /// The place in the basis of a monomial's powers of roots.
    pub(super) fn place(&self, monomial: Monomial) -> usize {
        self.all.iter().map(|root| root.stride * monomial.exponent(root.variable)).sum()
    }
}

/// The algebra at one point in each lane.
pub(super) struct Algebra<'a> {
    field: Field,
    roots: &'a Roots,
    /// The value of each variable of the tower that is free.
    values: Vec<Option<Lanes>>,
    /// Each root to its degree.
    powers: Vec<Element>,
}

impl<'a> Algebra<'a> {
    pub(super) fn new(field: Field, roots: &'a Roots, values: Vec<Option<Lanes>>) -> Self {
        let mut algebra = Self { field, roots, values, powers: Vec::new() };
        algebra.powers = roots.all.iter().map(|root| algebra.value(&root.power)).collect();
        algebra
    }

    /// The basis monomial at this place.
    pub(super) fn unit(&self, place: usize) -> Element {
        (0..self.roots.rank).map(|at| Lanes::all(f64::from(at == place))).collect()
    }

    /// The value of a polynomial in which each root's power is below its degree.
    pub(super) fn value(&self, polynomial: &Multivariate) -> Element {
        let mut element = vec![Lanes::ZERO; self.roots.rank];
        for (monomial, coefficient) in polynomial.terms() {
            let sum = &mut element[self.roots.place(*monomial)];
            let factor = Lanes::all(self.field.residue(coefficient));
            *sum = self.plus_product(sum, &factor, &self.free_part(*monomial));
        }
        element
    }

    /// The product of a monomial's powers of free variables.
    pub(super) fn free_part(&self, monomial: Monomial) -> Lanes {
        let mut product = Lanes::all(1.0);
        for (variable, exponent) in monomial.factors() {
            let Some(&Some(mut square)) = self.values.get(variable) else { continue };
            for bit in 0..=exponent.ilog2() {
                if exponent >> bit & 1 == 1 {
                    product = self.plus_product(&Lanes::ZERO, &product, &square);
                }
                square = self.plus_product(&Lanes::ZERO, &square, &square);
            }
        }
        product
    }

    #[inline]
    pub(super) fn plus_product(&self, sum: &Lanes, a: &Lanes, b: &Lanes) -> Lanes {
        Lanes(from_fn(|lane| self.field.reduce(sum.0[lane] + a.0[lane] * b.0[lane])))
    }

    pub(super) fn times(&self, a: &[Lanes], b: &[Lanes]) -> Element {
        let mut product = vec![Lanes::ZERO; a.len()];
        self.add_product(self.roots.all.len(), &mut product, a, b);
        product
    }

    /// `sum += a · b`, in the algebra of the first `count` roots.
    fn add_product(&self, count: usize, sum: &mut [Lanes], a: &[Lanes], b: &[Lanes]) {
        let Some(last) = count.checked_sub(1) else {
            sum[0] = self.plus_product(&sum[0], &a[0], &b[0]);
            return;
        };
        let Root { degree, stride, .. } = self.roots.all[last];

        // Multiply as polynomials in the last root.
        let mut wide = sum[..degree * stride].to_vec();
        wide.resize((2 * degree - 1) * stride, Lanes::ZERO);
        for (i, left) in coefficients(a, stride) {
            for (j, right) in coefficients(b, stride) {
                self.add_product(last, &mut wide[(i + j) * stride..][..stride], left, right);
            }
        }

        // Replace its high powers, from the top down.
        for high in (degree..2 * degree - 1).rev() {
            let (lower, top) = wide.split_at_mut(high * stride);
            for (k, factor) in coefficients(&self.powers[last], stride) {
                let target = &mut lower[(high - degree + k) * stride..][..stride];
                self.add_product(last, target, &top[..stride], factor);
            }
        }
        sum.copy_from_slice(&wide[..degree * stride]);
    }
}

/// The powers of one root that occur in an element, each with its coefficient.
fn coefficients(element: &[Lanes], stride: usize) -> impl Iterator<Item = (usize, &[Lanes])> {
    let blocks = element.chunks_exact(stride).enumerate();
    blocks.filter(|block| block.1.iter().any(|entry| *entry != Lanes::ZERO))
}
