//! Fits that stay in an enclosure, and above all those that are one closed piece.
//!
//! The bounded family of Keren and Gotsman (1999, section 4) allows any number of pieces, and no
//! convex condition counts them. So a `draft`, which needs no cone solver, settles on which side of
//! the zero set each place is, under the sign `constraints` that the data gives and those that mend
//! its `flaws`. The `start` is the member of the family nearest to the draft, and the `keeper` holds
//! its topology through refinement.
//!
//! # Constants
//!
//! The cases are those of docs/data.md: every second outline, at degree 8 or 12, and the ten bodies
//! at 3,000 points and degree 8. Each constant was tried on them at a *third* of its value and, unless
//! it is a cap, at *triple*. The percentages are changes in a case's two-way RMS distance, by its report.
//!
//! Any change sends a few fits to other local minima, by up to 15%. It also changes the genus of
//! two machined parts and of Homer, whose holes and gaps are at the limit of degree 8. A constant
//! is called *slack* if nothing worse happened. No trial made a fit fall back.

mod constraints;
mod draft;
mod flaws;
mod keeper;
pub(super) mod start;
