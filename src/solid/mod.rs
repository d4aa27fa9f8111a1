//! Trimmed faces, and the solids that they bound.
//!
//! A [`Face`] is what the caller gave. A [`Solid`] prepares each one as a `TrimmedFace`, and cuts
//! it into *cells* of surface and *arcs* of its edges. Every query searches one hierarchy of cells
//! and one of arcs.

mod arc;
mod cell;
mod closure;
mod contact;
mod face;
mod foot;
mod line;
mod loops;
mod motion;
mod nurbs;
mod piece;
mod pierce;
mod placed;
mod region;
mod scales;
mod septic;
mod shape;
mod skin;
mod span;
mod surface;
mod tile;
mod trimmed;
mod winding;

pub use face::Face;
pub use shape::{Solid, SolidOptions};

pub(crate) use arc::EdgeArc;
pub(crate) use cell::FaceCell;
pub(crate) use contact::{Contact, ContactSource, GRAZING};
pub(crate) use face::FaceSurface;
pub(crate) use line::Line;
pub(crate) use nurbs::NurbsArrays;
pub(crate) use span::Span;
pub(crate) use surface::Carrier;
pub(crate) use tile::Tile;
pub(crate) use trimmed::TrimmedFace;
