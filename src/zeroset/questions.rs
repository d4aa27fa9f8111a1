//! The questions that `query/` puts to a shape, in unit coordinates.
//!
//! A new kind of function does not implement this trait. It implements `ImplicitFunction`, and
//! `FunctionZeros` answers for it. Only a Fourier outline answers for itself, since its equation is
//! far harder to work with than its parameterization.

use super::answers::{Beam, Boundary, Chain, Locus, Meeting, Nearest, Scope, Traced};
use super::contact::Osculation;
use super::shell::Shell;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point};
use crate::poly::Polynomial;
use crate::topology::Survey;

/// Finds nearest points one after another. It may keep what it learns, but an answer never depends
/// on the earlier ones.
pub(crate) type Finder<'a> = Box<dyn FnMut(Point, &Control) -> Result<Nearest> + 'a>;

pub(crate) trait ZeroSet: Send + Sync {
    fn locus(&self) -> Locus;

    /// It fails if the set is empty.
    fn finder(&self, control: &Control) -> Result<Finder<'_>>;

    /// The shape to second order at the point nearest to `target`, unless it is singular there.
    fn contact(&self, nearest: &Nearest, target: Point) -> Option<Osculation>;

    /// Every meeting with a beam, in order. Not for a space curve.
    fn meet(&self, beam: &Beam) -> Vec<Meeting>;

    /// A box that is spanned by zeros and nearly holds them all, unless they are unbounded or none.
    fn bounds(&self, control: &Control) -> Result<Option<Bounds>>;

    /// The part in a window, or else the whole. `None` if the whole is unbounded.
    fn scope(&self, window: Option<Bounds>, control: &Control) -> Result<Option<Scope>>;

    /// A curve as polylines. In the plane the negative side is on their left.
    fn chains(
        &self,
        scope: &Scope,
        tolerance: f64,
        control: &Control,
    ) -> Result<Traced<Vec<Chain>>>;

    /// A surface as triangles that face its positive side.
    fn shell(&self, _scope: &Scope, _tolerance: f64, _control: &Control) -> Result<Traced<Shell>> {
        fail!(Unavailable, "the model is a curve; ask for its contours")
    }

    /// A rule for integrals over the set, which must be closed.
    fn boundary(&self, scope: &Scope, control: &Control) -> Result<Boundary>;

    /// The proven pieces in a box. Proofs start from what is stored, so the box and the answer are
    /// in the caller's coordinates, and `frame` is the model's.
    fn survey(&self, frame: &Frame, bounds: &Bounds, control: &Control) -> Result<Survey>;

    /// The equation, if the set is that of one stored polynomial.
    fn polynomial(&self) -> Result<Option<Polynomial>> {
        Ok(None)
    }
}
