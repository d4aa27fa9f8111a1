//! From formulas to a rational map. An angle `t` is replaced by `T = tan(ω·t/2)`, where ω is the
//! greatest frequency of which all its others are multiples.

use dashu_base::Gcd;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::super::RationalMap;
use super::super::checks::degree_limit;
use super::super::divisor::cancel_common_factor;
use super::factored::{Arithmetic, Factored};
use super::program::{Function, Op, Program};
use super::scalar::{Affine, Scalar, bits};
use crate::error::{Error, Result};
use crate::exact::number::{binary_value, to_double};
use crate::poly::{Exponent, IntegerPolynomial};

/// Frequencies whose common measure needs more bits than this are taken to have none.
const MAX_FREQUENCY_BITS: usize = 8192;

/// The numerators of `cos kθ` and `sin kθ` over `(1 + T²)ᵏ`, where `T = tan(θ/2)`.
pub(in super::super) struct Wave {
    pub cosine: IntegerPolynomial,
    pub sine: IntegerPolynomial,
}

impl Wave {
    /// The real and imaginary parts of `(1 + iT)²ᵏ`.
    pub(in super::super) fn numerators(axis: usize, k: usize) -> Self {
        let (mut parts, mut binomial) = ([Vec::new(), Vec::new()], IBig::ONE);
        for power in 0..=2 * k {
            let signed = if power % 4 < 2 { binomial.clone() } else { -&binomial };
            parts[power % 2].push((power_of(axis, power), signed));
            binomial = binomial * (2 * k - power) / (power + 1);
        }
        let [cosine, sine] = parts.map(IntegerPolynomial::from_terms);
        Self { cosine, sine }
    }

    /// `1 + T²`.
    pub(in super::super) fn denominator(axis: usize) -> IntegerPolynomial {
        IntegerPolynomial::from_terms([0, 2].map(|power| (power_of(axis, power), IBig::ONE)))
    }
}

fn power_of(axis: usize, power: usize) -> Exponent {
    std::array::from_fn(|k| if k == axis { power } else { 0 })
}

/// The ω of a parameter, if it occurs only as an angle and has a period.
pub(super) fn base_frequency<'a>(ops: impl Iterator<Item = &'a Op>, axis: usize) -> Option<Scalar> {
    let mut base: Option<Scalar> = None;
    for op in ops {
        let slope = match op {
            Op::Parameter(used) if *used == axis => return None,
            Op::Wave(_, angle, _) if !angle.slopes[axis].is_zero() => &angle.slopes[axis],
            _ => continue,
        };
        let base = base.get_or_insert_with(|| slope.clone());
        let (a, b) = (&base.ratio, &slope.ratio);
        let shared = (a.numerator() * b.denominator()).gcd(b.numerator() * a.denominator());
        base.ratio = RBig::from_parts(shared.into(), a.denominator() * b.denominator());
        if base.times_pi != slope.times_pi || bits(&base.ratio) > MAX_FREQUENCY_BITS {
            return None;
        }
    }
    base
}

/// Fails with `Unavailable` if the formulas are not rational in their parameters.
pub(super) fn rational_map(
    programs: &[Program],
    parameters: usize,
    bases: &[Option<Scalar>; 2],
) -> Result<RationalMap> {
    programs
        .iter()
        .flat_map(|program| &program.ops)
        .try_for_each(|op| check_rational(op, bases))?;
    let mut arithmetic = Arithmetic::new(degree_limit(parameters));
    let values = programs.iter().map(|program| expand(program, bases, &mut arithmetic));
    let mut values = values.collect::<Result<Vec<_>>>()?;
    values.push(Factored::constant(RBig::ONE));
    let (_, components) = arithmetic.over_shared_factor(&values)?;
    Ok(RationalMap::from_components(parameters, cancel_common_factor(components)))
}

fn not_rational(cause: &str) -> Error {
    error!(
        Unavailable,
        "the formulas are not rational, since {cause}; they can only be evaluated, or \
         implicitized in numeric mode"
    )
}

fn check_rational(op: &Op, bases: &[Option<Scalar>; 2]) -> Result<()> {
    match op {
        Op::Call(Function::Sqrt) => Err(not_rational("a parameter is under a root")),
        Op::Call(_) => Err(not_rational("an angle is not linear in the parameters")),
        Op::RealPower => Err(not_rational("an exponent is not an integer")),
        Op::Wave(_, angle, _)
            if (0..2).any(|k| !angle.slopes[k].is_zero() && bases[k].is_none()) =>
        {
            Err(not_rational("an angle also occurs outside sin and cos, or has no period"))
        }
        _ => Ok(()),
    }
}

fn expand(
    program: &Program,
    bases: &[Option<Scalar>; 2],
    arithmetic: &mut Arithmetic,
) -> Result<Factored> {
    let mut stack = Vec::new();
    for op in &program.ops {
        let mut pop = || -> Factored { stack.pop().expect("the parser emits operands first") };
        let value = match op {
            Op::Constant(scalar, _) => Factored::constant(scalar.to_ratio()),
            Op::Parameter(axis) => Factored::polynomial(&IntegerPolynomial::from_terms([(
                power_of(*axis, 1),
                IBig::ONE,
            )])),
            Op::Wave(function, angle, _) => wave(*function, angle, bases, arithmetic)?,
            Op::Negate => pop().negated(),
            Op::Add => arithmetic.plus(pop(), pop())?,
            Op::Multiply => arithmetic.times(&pop(), &pop())?,
            Op::Power(exponent) => arithmetic.power(pop(), *exponent)?,
            Op::Divide => {
                let divisor = pop();
                arithmetic.divide(&pop(), divisor)?
            }
            Op::Call(_) | Op::RealPower => unreachable!("refused by check_rational"),
        };
        stack.push(value);
    }
    Ok(stack.remove(0))
}

/// Adds the angle's terms one by one, with the addition formulas.
fn wave(
    function: Function,
    angle: &Affine,
    bases: &[Option<Scalar>; 2],
    arithmetic: &mut Arithmetic,
) -> Result<Factored> {
    let phase = angle.offset.value();
    ensure!(phase.is_finite(), NotFinite, "the phase of an angle overflows a double");
    let [mut cosine, mut sine] =
        [phase.cos(), phase.sin()].map(|c| Factored::constant(binary_value(c)));
    for (axis, (slope, base)) in angle.slopes.iter().zip(bases).enumerate() {
        let Some(base) = base.as_ref().filter(|_| !slope.is_zero()) else { continue };
        let multiple = to_double(&(&slope.ratio / &base.ratio));
        let k = multiple.abs() as usize;
        arithmetic.check_degree(k.saturating_mul(2))?;
        let over = arithmetic.power(Factored::polynomial(&Wave::denominator(axis)), -(k as i32))?;
        let Wave { cosine: c, sine: s } = Wave::numerators(axis, k);
        let c = arithmetic.times(&Factored::polynomial(&c), &over)?;
        let s = arithmetic.times(&Factored::polynomial(&s), &over)?;
        let s = if multiple < 0.0 { s.negated() } else { s };
        let (cc, ss) = (arithmetic.times(&cosine, &c)?, arithmetic.times(&sine, &s)?);
        let (sc, cs) = (arithmetic.times(&sine, &c)?, arithmetic.times(&cosine, &s)?);
        (cosine, sine) = (arithmetic.plus(cc, ss.negated())?, arithmetic.plus(sc, cs)?);
    }
    match function {
        Function::Cos => Ok(cosine),
        Function::Sin => Ok(sine),
        _ => arithmetic.divide(&sine, cosine),
    }
}
