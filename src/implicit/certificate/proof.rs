//! Verification in exact arithmetic.

use dashu_base::FloatEncoding;
use dashu_int::IBig;

use super::definite::{is_proven_definite, row_scales};
use super::ellipsoid::Ellipsoid;
use super::identity::Identity;
use super::shape::Shape;
use super::squares::Certificate;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::{Form, Implicit};
use crate::poly::Polynomial;
use crate::topology;

impl Implicit {
    /// Proves the model's promise from its stored coefficients, and returns the shape proven.
    ///
    /// The certificate is only a hint: whatever it holds, a false promise cannot pass. A model
    /// with no certificate fails.
    ///
    /// A piecewise model is proven closed and smooth. It is `Connected` if it is one piece, and
    /// `Bounded` otherwise.
    pub fn verify(&self, control: &Control) -> Result<Shape> {
        if let Some(function) = self.as_piecewise() {
            function.verify(control)?;
            return Ok(if function.genera().len() == 1 {
                Shape::Connected
            } else {
                Shape::Bounded
            });
        }
        let (Some(certificate), Form::Polynomial(polynomial)) = (&self.certificate, &self.form)
        else {
            fail!(NotCertified, "the model has no certificate; fit a shape other than free");
        };
        control.check()?;
        certificate.prove_identity(polynomial)?;
        if certificate.shape == Shape::Connected {
            let bounds = topology::round_unit_ball(self.dimension());
            topology::prove_one_piece(polynomial, &bounds, control)?;
        }
        Ok(certificate.shape)
    }

    /// The point from which every ray crosses a star, line-convex or convex fit once.
    pub fn focus(&self) -> Option<Point> {
        self.certificate()?.local_focus().map(|_| self.frame.origin())
    }

    /// The ellipse or ellipsoid named in the promise of a separated, bounded or connected fit.
    pub fn enclosure(&self) -> Result<Ellipsoid> {
        ensure!(
            self.certificate().and_then(Certificate::local_radius).is_some(),
            Unavailable,
            "the model has no enclosing ellipsoid; fit a separated, bounded or connected shape"
        );
        Ellipsoid::image_of_ball(self.dimension(), self.frame.origin(), self.frame.inverse())
    }
}

impl Certificate {
    /// Proves all that the sums of squares claim, which leaves out only connectedness.
    pub(crate) fn prove_identity(&self, polynomial: &Polynomial) -> Result<()> {
        let identity = self.identity(polynomial)?;
        let refuted = |cause: &str| {
            error!(NotCertified, "the {} promise is not proven: {cause}; refit", self.shape)
        };
        if self.shape.has_focus() && polynomial.coefficients()[0] >= 0.0 {
            return Err(refuted("the function is not negative at the focus"));
        }
        let mut arrays = vec![polynomial.coefficients().to_vec()];
        arrays.extend(self.squares.iter().map(|square| square.gram.concat()));
        let mut grams = to_even_integers(&arrays);
        let coefficients = grams.remove(0);
        let residual = identity.residual(&coefficients, &grams);
        if !fold(&identity, residual, &mut grams[0]) {
            return Err(refuted("the polynomial has a term that no sum of squares can match"));
        }
        for (block, gram) in identity.blocks.iter().zip(&grams) {
            if !is_proven_definite(gram, block.terms.len())? {
                return Err(refuted("the Gram matrix that matches it is not positive definite"));
            }
        }
        Ok(())
    }
}

/// Finite doubles times one power of two that makes them all even, so that halving is exact.
fn to_even_integers(arrays: &[Vec<f64>]) -> Vec<Vec<IBig>> {
    let decode = |value: &f64| value.decode().ok().filter(|parts| parts.0 != 0);
    let least = arrays.iter().flatten().filter_map(decode).map(|parts| parts.1).min().unwrap_or(0);
    let scale = |(mantissa, exponent): (i64, i16)| {
        IBig::from(mantissa) << (1 + usize::from(exponent.abs_diff(least)))
    };
    let convert = |value| decode(value).map_or(IBig::ZERO, scale);
    arrays.iter().map(|array| array.iter().map(convert).collect()).collect()
}

/// Makes the identity exact, by adding each term of the residual to the entry of the first Gram
/// matrix that it disturbs least. Returns whether every term found a place.
fn fold(identity: &Identity, residual: Vec<IBig>, gram: &mut [IBig]) -> bool {
    let block = &identity.blocks[0];
    let order = block.terms.len();
    let scales = row_scales(gram, order);
    let mut places = vec![None; residual.len()];
    for (at, term) in block.products().enumerate() {
        let i = at / order;
        let j = at % order;
        let place = &mut places[identity.row(term)];
        *place = (*place).max(Some((scales[i] + scales[j], i, j)));
    }
    residual.into_iter().zip(places).all(|(excess, place)| {
        let Some((_, i, j)) = place else { return excess.is_zero() };
        let half = excess >> 1;
        gram[i * order + j] += &half;
        gram[j * order + i] += &half;
        true
    })
}
