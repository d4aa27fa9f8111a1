//! Failures after which a fit tries something else.

use crate::error::{Error, ErrorKind, Result};

/// Whether another degree or family might do better.
pub(super) fn is_setback(error: &Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::NotConverged | ErrorKind::NotCertified | ErrorKind::Degenerate
    )
}

pub(super) fn unconnected() -> Error {
    error!(NotConverged, "no fit in one piece was found; check the normals and the enclosure")
}

/// `None` for a setback. Any other failure is passed on.
pub(super) fn unless_setback<T>(result: Result<T>) -> Result<Option<T>> {
    result.map(Some).or_else(|error| if is_setback(&error) { Ok(None) } else { Err(error) })
}
