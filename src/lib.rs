//! Implicit equations from points and parametric shapes.
#![allow(dead_code, unused_imports)]

#[macro_use]
mod error;

mod control;
mod exact;
mod ffi;
mod fit;
mod implicit;
mod implicitize;
mod io;
mod kernel;
mod linalg;
mod parametric;
mod poly;
mod query;
mod syzygy;

pub use control::Control;
pub use error::{Error, ErrorKind, Result};
pub use fit::*;
pub use implicit::certificate::*;
pub use implicit::{Implicit, Report};
pub use implicitize::{interpolation::*, outline::*};
pub use io::file::save_file;
pub use io::{equation::*, export::*, points::*, shapes::*};
pub use kernel::*;
pub use parametric::{fourier::Outline, rational::*};
pub use poly::{Bounds, Exponent, Frame, IntegerPolynomial, Jet, Point, Points, Polynomial};
pub use query::{intersect::*, measure::*, topology::*};
pub use syzygy::*;
