//! A primitive in the form that an iteration changes.

use super::ellipse;
use super::revolution::{Revolution, Row};
use crate::error::Result;
use crate::geometry::Point;
use crate::primitive::kind::PrimitiveKind;
use crate::primitive::shape::Primitive;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Estimate {
    Revolution(Revolution),
    Ellipse(Primitive),
}

impl Estimate {
    pub(crate) fn kind(&self) -> PrimitiveKind {
        match self {
            Self::Revolution(shape) => shape.kind,
            Self::Ellipse(ellipse) => ellipse.kind,
        }
    }

    /// The number of unknowns.
    pub(crate) fn freedoms(&self) -> usize {
        match self {
            Self::Revolution(shape) => shape.unknowns().len(),
            Self::Ellipse(ellipse) => ellipse.kind.freedoms(2),
        }
    }

    /// The distance of a point, with either sign.
    #[inline]
    pub(crate) fn residual(&self, point: Point) -> f64 {
        match self {
            Self::Revolution(shape) => shape.residual(point),
            Self::Ellipse(ellipse) => ellipse.distance(point),
        }
    }

    #[inline]
    pub(super) fn rows(&self, point: Point) -> (Row, Option<Row>) {
        match self {
            Self::Revolution(shape) => shape.rows(point),
            Self::Ellipse(shape) => (ellipse::row(shape, point), None),
        }
    }

    pub(super) fn stepped(&self, step: &Row) -> Option<Self> {
        match self {
            Self::Revolution(shape) => Some(Self::Revolution(shape.stepped(step))),
            Self::Ellipse(shape) => ellipse::stepped(shape, step).map(Self::Ellipse),
        }
    }

    /// With each point measured to the nearer sheet, if this is a torus that crosses itself.
    pub(crate) fn with_either_sheet(self) -> Self {
        match self {
            Self::Revolution(shape) => Self::Revolution(Revolution { either_sheet: true, ..shape }),
            ellipse => ellipse,
        }
    }

    pub(crate) fn primitive(&self) -> Result<Primitive> {
        match self {
            Self::Revolution(shape) => shape.primitive(),
            Self::Ellipse(ellipse) => Ok(*ellipse),
        }
    }
}
