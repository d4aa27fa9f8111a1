//! Each routine of each back end against its defining identity, and against the other back end.

#[cfg(lapack)]
mod agreement;
mod identities;
