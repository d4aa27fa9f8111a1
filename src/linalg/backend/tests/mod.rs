//! Each routine of each back end against its defining identity.

mod identities;
