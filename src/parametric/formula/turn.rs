//! The cosine and sine of an angle as rational functions, circular or hyperbolic.
//!
//! With `T = tan(θ/2)`, `cos kθ + i sin kθ = (1 + iT)²ᵏ / (1 + T²)ᵏ`.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::factored::{Arithmetic, Factored};
use super::function::Ratio;
use crate::error::Result;
use crate::poly::multivariate::{Monomial, Multivariate};

/// The numerators of `cos kθ` and `sin kθ` over `(1 + T²)ᵏ`.
pub(crate) struct HalfAngle {
    pub cosine: Multivariate,
    pub sine: Multivariate,
}

impl HalfAngle {
    /// T is `variable`.
    pub(crate) fn numerators(variable: usize, k: usize) -> Self {
        let [cosine, sine] = binomial_parts(2 * k, |power| Monomial::power_of(variable, power));
        Self { cosine, sine }
    }

    /// `1 + T²`.
    pub(crate) fn denominator(variable: usize) -> Multivariate {
        Multivariate::univariate(variable, [1, 0, 1].map(IBig::from))
    }
}

/// The real and imaginary parts of `(a + ib)ⁿ`, where `monomial(j)` is `aⁿ⁻ʲ bʲ`.
fn binomial_parts(n: usize, monomial: impl Fn(usize) -> Monomial) -> [Multivariate; 2] {
    let mut parts = [Vec::new(), Vec::new()];
    let mut binomial = IBig::ONE;
    for power in 0..=n {
        let signed = if power % 4 < 2 { binomial.clone() } else { -&binomial };
        parts[power % 2].push((monomial(power), signed));
        binomial = binomial * (n - power) / (power + 1);
    }
    parts.map(Multivariate::from_terms)
}

pub(super) struct Turn {
    pub cosine: Factored,
    pub sine: Factored,
}

impl Turn {
    pub(super) fn none() -> Self {
        Self { cosine: Factored::constant(1), sine: Factored::constant(0) }
    }

    fn signed([cosine, sine]: [Factored; 2], multiple: i32) -> Self {
        Self { cosine, sine: if multiple < 0 { sine.negated() } else { sine } }
    }

    /// A multiple of the angle whose half has the tangent `variable`.
    pub(super) fn from_half_angle(
        variable: usize,
        multiple: i32,
        arithmetic: &mut Arithmetic,
    ) -> Result<Self> {
        let k = multiple.unsigned_abs() as usize;
        arithmetic.check_degree(k.saturating_mul(2))?;
        let over = arithmetic
            .power(Factored::polynomial(HalfAngle::denominator(variable)), -(k as i32))?;
        let numerators = HalfAngle::numerators(variable, k);
        let cosine = arithmetic.times(&Factored::polynomial(numerators.cosine), &over)?;
        let sine = arithmetic.times(&Factored::polynomial(numerators.sine), &over)?;
        Ok(Self::signed([cosine, sine], multiple))
    }

    /// A multiple of the angle whose cosine and sine are two variables.
    pub(super) fn from_pair(
        [cosine, sine]: [usize; 2],
        multiple: i32,
        arithmetic: &Arithmetic,
    ) -> Result<Self> {
        let k = multiple.unsigned_abs() as usize;
        arithmetic.check_degree(k)?;
        let parts =
            binomial_parts(k, |power| Monomial::power_of(cosine, k - power).with(sine, power));
        Ok(Self::signed(parts.map(Factored::polynomial), multiple))
    }

    /// The hyperbolic cosine and sine of the logarithm of `exponential`.
    pub(super) fn hyperbolic(exponential: Factored, arithmetic: &mut Arithmetic) -> Result<Self> {
        let half = Factored::constant(RBig::ONE / RBig::from(2));
        let rising = arithmetic.times(&half, &exponential)?;
        let falling = arithmetic.divide(&half, exponential)?;
        let cosine = arithmetic.plus(rising.clone(), falling.clone())?;
        Ok(Self { cosine, sine: arithmetic.plus(rising, falling.negated())? })
    }

    /// The sum of two circular angles.
    pub(super) fn plus(&self, other: &Self, arithmetic: &mut Arithmetic) -> Result<Self> {
        let cos_cos = arithmetic.times(&self.cosine, &other.cosine)?;
        let sin_sin = arithmetic.times(&self.sine, &other.sine)?;
        let sin_cos = arithmetic.times(&self.sine, &other.cosine)?;
        let cos_sin = arithmetic.times(&self.cosine, &other.sine)?;
        Ok(Self {
            cosine: arithmetic.plus(cos_cos, sin_sin.negated())?,
            sine: arithmetic.plus(sin_cos, cos_sin)?,
        })
    }

    pub(super) fn ratio(self, ratio: Ratio, arithmetic: &mut Arithmetic) -> Result<Factored> {
        match ratio {
            Ratio::Sine => Ok(self.sine),
            Ratio::Cosine => Ok(self.cosine),
            Ratio::Tangent => arithmetic.divide(&self.sine, self.cosine),
            Ratio::Cotangent => arithmetic.divide(&self.cosine, self.sine),
            Ratio::Secant => arithmetic.power(self.cosine, -1),
            Ratio::Cosecant => arithmetic.power(self.sine, -1),
        }
    }
}
