//! From images modulo many primes to a proven rational result.

use dashu_int::IBig;

use super::field::{Field, Primes};
use super::reconstruct::reconstruct;
use crate::control::{Control, memory};
use crate::error::{Error, Result};

/// Bits of the product of the primes: a numerator's and the denominator's together.
pub(crate) const MAX_LIFTED_BITS: usize = 1 << 20;
/// Each batch adds this fraction of the primes so far, which bounds the work past the need.
const GROWTH: usize = 6;
const FIRST_BATCH: usize = 2;
/// Primes that may be passed over before the method is given up.
const PATIENCE: usize = 4;

/// A vector modulo one prime.
pub(crate) struct Image<S> {
    /// What must agree between primes, the length included. An unlucky prime gives a lesser shape.
    pub shape: S,
    pub residues: Vec<f64>,
}

/// Computes `image` for ever more primes, on the control's threads, until `prove` accepts the
/// numerators of the rationals that they suggest. `image` may pass over a prime; if it does so for
/// most, the result is `None`. Progress is reported against `expected_bits`, where that is known.
pub(crate) fn lift<S: Ord + Send, T>(
    primes: &mut Primes,
    expected_bits: Option<usize>,
    image: impl Fn(Field, &Control) -> Result<Option<Image<S>>> + Sync,
    mut prove: impl FnMut(&S, Vec<IBig>) -> Result<Option<T>>,
    control: &Control,
) -> Result<Option<T>> {
    let inner = control.nested();
    let mut best = None;
    let mut fields = Vec::new();
    let mut images = Vec::new();
    let mut tried = 0;
    let mut passed = 0;
    let mut bits = 0;
    while bits <= MAX_LIFTED_BITS {
        // One more batch of images. Only those of the greatest shape are kept.
        let batch = primes.next_fields(FIRST_BATCH * (tried / GROWTH / FIRST_BATCH + 1))?;
        let results = inner.map(batch.iter().copied(), |field, control| {
            let Some(Image { shape, residues }) = image(field, control)? else { return Ok(None) };
            Ok(Some((shape, memory::collect(residues.iter().map(|&residue| residue as f32))?)))
        })?;
        for (field, result) in batch.into_iter().zip(results) {
            tried += 1;
            bits += field.prime().ilog2() as usize;
            passed += usize::from(result.is_none());
            let Some((shape, residues)) = result else { continue };
            if best.as_ref().is_some_and(|best| shape < *best) {
                continue;
            }
            if best.as_ref() != Some(&shape) {
                best = Some(shape);
                fields.clear();
                images.clear();
            }
            fields.push(field);
            images.push(residues);
        }
        if let Some(expected) = expected_bits {
            control.report(bits as f64 / expected.max(bits + bits / GROWTH) as f64)?;
        }

        // Try whether they suffice.
        if let Some(shape) = &best
            && let Some(numerators) = reconstruct(&fields, &images, &inner)?
            && let Some(result) = prove(shape, numerators)?
        {
            return Ok(Some(result));
        }
        if passed >= PATIENCE && 2 * passed > tried {
            return Ok(None);
        }
    }
    Err(too_long())
}

pub(crate) fn too_long() -> Error {
    error!(
        LimitExceeded,
        "the exact result is past the limit of {} bits a number; round the input to fewer digits",
        MAX_LIFTED_BITS / 2
    )
}
