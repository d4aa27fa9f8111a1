//! Implicit models.

use super::convert::release;
use crate::implicit::Implicit;

/// An implicit curve or surface. Immutable.
pub struct zl_implicit(pub(super) Implicit);

/// Frees a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_free(model: *mut zl_implicit) {
    unsafe { release(model) }
}
