//! Data derived from an immutable model on first use.

use std::sync::OnceLock;

use crate::error::Result;

/// It takes no part in comparisons, and a clone starts empty, so a changed copy is never stale.
#[derive(Debug)]
pub(crate) struct Cache<T>(OnceLock<T>);

impl<T> Cache<T> {
    pub(crate) fn get(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(make)
    }

    /// Racing threads each do the work, so that none waits where it cannot be cancelled.
    pub(crate) fn try_get(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        match self.0.get() {
            Some(value) => Ok(value),
            None => make().map(|value| self.get(|| value)),
        }
    }
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Clone for Cache<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<T> PartialEq for Cache<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
