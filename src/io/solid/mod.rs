//! Files and pictures of solids.
