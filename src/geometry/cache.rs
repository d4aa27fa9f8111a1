//! Data derived from an immutable model on first use.

use once_cell::race::OnceBox;

use crate::error::Result;

/// It takes no part in comparisons, and a clone starts empty, so a changed copy is never stale.
///
/// Racing threads each do the work. So none waits where it cannot be cancelled, and a forked child
/// never waits for a thread that it does not have.
#[derive(Debug)]
pub(crate) struct Cache<T>(OnceBox<T>);

impl<T> Cache<T> {
    #[inline]
    pub(crate) fn get(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(make()))
    }

    #[inline]
    pub(crate) fn try_get(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        self.0.get_or_try_init(|| make().map(Box::new))
    }
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(OnceBox::new())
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
