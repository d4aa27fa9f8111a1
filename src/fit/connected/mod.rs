//! Fits that stay in an enclosure, and above all those that are one closed piece.
//!
//! The bounded family of Keren and Gotsman (1999, section 4) allows any number of pieces, and no
//! convex condition counts them. So a `draft`, which needs no cone solver, settles on which side of
//! the zero set each place is, under the sign `constraints` that the data gives and those that mend
//! its `flaws`. The `start` is the member of the family nearest to the draft, and the `keeper` holds
//! its topology through refinement.

mod constraints;
mod draft;
mod flaws;
mod keeper;
pub(super) mod start;
