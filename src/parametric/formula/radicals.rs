//! Roots and absolute values as variables of a tower.
//!
//! A new variable r with `r² = g` stands for both roots of g. That is harmless if the two belong to
//! one irreducible shape, and by Kummer's theory they do unless g, times some earlier radicands, is
//! a constant times a square h². Such a root is written with |h| and the earlier roots. |h| is ±h
//! where its sign can be proven, and otherwise σ·h for a new variable with `σ² = 1`.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::factored::{Arithmetic, Factored};
use super::graph::Node;
use super::sign::is_never_negative;
use super::terms::rational_root;
use super::tower::{Tower, Variable};
use crate::error::Result;
use crate::poly::multivariate::{Monomial, Multivariate};

/// Earlier square roots whose every subset is tried. A dependence that this misses only leaves a
/// further factor in the equation, which is then reported.
const MAX_COMPARED: usize = 6;
/// Powers of numbers up to this are taken out of a root, so that √8 is printed as 2·√2.
const LARGEST_TRIAL_FACTOR: usize = 100;

#[derive(Clone)]
struct SquareRoot {
    radicand: Factored,
    value: Factored,
}

/// A tower under construction, and what is known of its roots.
pub(super) struct Radicals<'a> {
    pub tower: Tower,
    pub arithmetic: Arithmetic<'a>,
    of_numbers: Vec<SquareRoot>,
    of_functions: Vec<SquareRoot>,
    /// Polynomials whose sign is known, or has a variable.
    signs: Vec<(Multivariate, Factored)>,
}

/// `rⁿ − radicand`.
fn relation(variable: usize, order: usize, radicand: Multivariate) -> Multivariate {
    Multivariate::term(Monomial::power_of(variable, order), 1).minus(radicand)
}

impl<'a> Radicals<'a> {
    pub(super) fn new(tower: Tower, arithmetic: Arithmetic<'a>) -> Self {
        Self {
            tower,
            arithmetic,
            of_numbers: Vec::new(),
            of_functions: Vec::new(),
            signs: Vec::new(),
        }
    }

    /// The root that is not negative, of a radicand that is not.
    pub(super) fn root(&mut self, radicand: &Factored, order: usize) -> Result<Factored> {
        if !radicand.factors.iter().any(|factor| self.tower.varies(&factor.0)) {
            return self.constant_root(radicand, order);
        }
        let odd_part = radicand.with_exponents(|_, exponent| exponent.rem_euclid(2));
        if let [(factor, _)] = &odd_part.factors[..] {
            self.signs.push((factor.clone(), Factored::constant(radicand.coefficient.signum())));
        }
        if order == 2
            && let Some(value) = self.dependent_root(radicand)?
        {
            return Ok(value);
        }

        // Whole powers come out of the root. Their sign does not matter, since r stands for both.
        let outside = radicand.with_exponents(|_, exponent| exponent.div_euclid(order as i32));
        let (outside, inside) = self.split(radicand, outside, order)?;
        let variable = self.adjoin_varying(order, inside)?;
        let value = self.arithmetic.times(&outside, &variable)?;
        if order == 2 && self.of_functions.len() < MAX_COMPARED {
            self.of_functions.push(SquareRoot { radicand: radicand.clone(), value: value.clone() });
        }
        Ok(value)
    }

    fn adjoin_varying(&mut self, order: usize, radicand: Multivariate) -> Result<Factored> {
        let index = self.tower.next()?;
        let relation = Some(relation(index, order, radicand));
        self.tower.variables.push(Variable {
            varies: true,
            relation,
            node: None,
            is_positive: false,
        });
        Ok(Factored::variable(index))
    }

    /// `outside`, scaled so that `radicand / outsideⁿ` has whole coefficients, and that polynomial.
    fn split(
        &mut self,
        radicand: &Factored,
        mut outside: Factored,
        order: usize,
    ) -> Result<(Factored, Multivariate)> {
        outside.coefficient /= RBig::from(radicand.coefficient.denominator().clone());
        let divisor = self.arithmetic.power(outside.clone(), order as i32)?;
        let inside = self.arithmetic.divide(radicand, divisor)?;
        Ok((outside, self.arithmetic.expanded(&inside)?))
    }

    /// The radicand times each subset of the earlier ones, with the product of their roots.
    fn multiples(
        &mut self,
        radicand: &Factored,
        earlier: &[SquareRoot],
    ) -> Result<Vec<SquareRoot>> {
        let mut all = vec![SquareRoot { radicand: radicand.clone(), value: Factored::constant(1) }];
        for root in earlier {
            for index in 0..all.len() {
                let radicand = self.arithmetic.times(&all[index].radicand, &root.radicand)?;
                let value = self.arithmetic.times(&all[index].value, &root.value)?;
                all.push(SquareRoot { radicand, value });
            }
        }
        Ok(all)
    }

    /// A square root in terms of the earlier ones, if it can be so written.
    fn dependent_root(&mut self, radicand: &Factored) -> Result<Option<Factored>> {
        for multiple in self.multiples(radicand, &self.of_functions.clone())? {
            // The multiple is `constant · even² · odd`.
            let tower = &self.tower;
            let part = |varies: bool, change: fn(i32) -> i32| {
                multiple.radicand.with_exponents(|factor, k| {
                    if tower.varies(factor) == varies { change(k) } else { 0 }
                })
            };
            let mut constant = part(false, |k| k);
            let even = part(true, |k| k.div_euclid(2));
            let odd = self.arithmetic.expanded(&part(true, |k| k.rem_euclid(2)))?;
            let odd = tower.reduced(odd, &mut self.arithmetic.budget)?;
            constant.coefficient = &multiple.radicand.coefficient * odd.content();
            let is_imaginary = constant.factors.is_empty() && constant.coefficient < RBig::ZERO;
            let Some(odd_root) =
                odd.primitive().root(2, &mut self.arithmetic.budget)?.filter(|_| !is_imaginary)
            else {
                continue;
            };

            let h = self.arithmetic.times(&even, &Factored::polynomial(odd_root))?;
            let size = self.absolute(h)?;
            let scale = self.constant_root(&constant, 2)?;
            let root = self.arithmetic.times(&scale, &size)?;
            return self.arithmetic.divide(&root, multiple.value).map(Some);
        }
        Ok(None)
    }

    pub(super) fn absolute(&mut self, value: Factored) -> Result<Factored> {
        let mut size =
            self.arithmetic.times(&value, &Factored::constant(value.coefficient.signum()))?;
        for (factor, _) in value.factors.iter().filter(|factor| factor.1 % 2 != 0) {
            let sign = self.sign(factor)?;
            size = self.arithmetic.times(&size, &sign)?;
        }
        Ok(size)
    }

    fn sign(&mut self, factor: &Multivariate) -> Result<Factored> {
        if let Some(known) = self.signs.iter().find(|known| known.0 == *factor) {
            return Ok(known.1.clone());
        }
        let sign = if is_never_negative(factor, &self.tower, &mut self.arithmetic.budget)? {
            Factored::constant(1)
        } else if self.tower.varies(factor) {
            self.adjoin_varying(2, Multivariate::constant(1))?
        } else {
            let value = Factored::polynomial(factor.clone());
            let square = self.arithmetic.power(value.clone(), 2)?;
            let size = self.constant_root(&square, 2)?;
            self.arithmetic.divide(&size, value)?
        };
        self.signs.push((factor.clone(), sign.clone()));
        Ok(sign)
    }

    /// A constant's root is printed, so it must be the positive one: only squares come out of it.
    fn constant_root(&mut self, radicand: &Factored, order: usize) -> Result<Factored> {
        if radicand.factors.is_empty() {
            return self.number_root(&radicand.coefficient, order);
        }
        let outside =
            radicand.with_exponents(|_, exponent| 2 * exponent.div_euclid(2 * order as i32));
        let (outside, inside) = self.split(radicand, outside, order)?;
        let inside = self.tower.reduced(inside, &mut self.arithmetic.budget)?;
        let root = match inside.is_constant() {
            true => self.number_root(&inside.content().into(), order)?,
            false => self.adjoin_constant(inside, order)?,
        };
        self.arithmetic.times(&outside, &root)
    }

    fn adjoin_constant(&mut self, radicand: Multivariate, order: usize) -> Result<Factored> {
        let operand = self.tower.node_of(&radicand)?;
        let node = self.tower.graph.insert(Node::Root(operand, order))?;
        Ok(Factored::variable(
            self.tower.named(node, |index| Some(relation(index, order, radicand)))?,
        ))
    }

    pub(super) fn number_root(&mut self, number: &RBig, order: usize) -> Result<Factored> {
        ensure!(
            *number >= RBig::ZERO,
            NotFinite,
            "a formula takes a root of a negative number, so it has no real point"
        );
        let radicand = Factored::constant(number.clone());
        let earlier = if order == 2 { self.of_numbers.clone() } else { Vec::new() };
        for multiple in self.multiples(&radicand, &earlier)? {
            if let Some(root) = rational_root(&multiple.radicand.coefficient, order) {
                return self.arithmetic.divide(&Factored::constant(root), multiple.value);
            }
        }
        // 4^(1/4) is a square root.
        for divisor in (2..order).filter(|&divisor| order.is_multiple_of(divisor)) {
            if let Some(root) = rational_root(number, divisor) {
                return self.number_root(&root, order / divisor);
            }
        }
        let (mut outside, inside) = self.split(&radicand, Factored::constant(1), order)?;
        let mut inside = inside.content().unsigned_abs();
        for factor in 2..=LARGEST_TRIAL_FACTOR {
            let power = UBig::from(factor).pow(order);
            while (&inside % &power).is_zero() {
                inside /= &power;
                outside.coefficient *= RBig::from(factor);
            }
        }
        let root = self.adjoin_constant(Multivariate::constant(inside), order)?;
        let value = self.arithmetic.times(&outside, &root)?;
        if order == 2 && self.of_numbers.len() < MAX_COMPARED {
            self.of_numbers.push(SquareRoot { radicand, value: value.clone() });
        }
        Ok(value)
    }
}
