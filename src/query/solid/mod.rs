//! Questions asked of a solid.

mod integrals;
mod points;
mod rays;
mod section;

pub use integrals::SolidMeasures;
pub use points::SolidFoot;
