//! The kinds of primitive, and the parameters that each has.

use std::str::FromStr;

use crate::error::{Error, Result};

/// The number of parameters of all kinds together.
pub(crate) const PARAMETERS: usize = 9;

/// The kind of a [`Primitive`](crate::primitive::Primitive).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PrimitiveKind {
    /// A point and the normal, which points to the outside.
    Plane,
    /// The centre and the radius.
    Sphere,
    /// A point of the axis, its direction and the radius.
    Cylinder,
    /// One nappe: the apex, the axis from the apex into the cone, and the half angle.
    Cone,
    /// The centre, the axis, the radius of the centre line and that of the tube.
    Torus,
    /// A point and the direction. In the plane, the inside is on its left.
    Line,
    /// The centre and the radius; in space also the normal of its plane.
    Circle,
    /// In the plane: the centre, the direction of the major axis and the two semi-axes.
    Ellipse,
}

/// Which part of a torus is meant, if its tube crosses its axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TorusSheet {
    /// The part seen from outside, like an apple. An ordinary torus has no other.
    #[default]
    Outer,
    /// The part hidden within, like a lemon or a barrel.
    Inner,
    /// Both. The inside is what lies between them.
    Both,
}

impl PrimitiveKind {
    /// The surfaces, simplest first.
    pub(crate) const SURFACES: [Self; 5] =
        [Self::Plane, Self::Sphere, Self::Cylinder, Self::Cone, Self::Torus];
    const CURVES: [Self; 3] = [Self::Line, Self::Circle, Self::Ellipse];

    /// The curves that exist in this dimension, simplest first.
    pub(crate) fn curves(dimension: usize) -> &'static [Self] {
        &Self::CURVES[..if dimension == 2 { 3 } else { 2 }]
    }

    /// The name in lower case, as `parse` reads it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plane => "plane",
            Self::Sphere => "sphere",
            Self::Cylinder => "cylinder",
            Self::Cone => "cone",
            Self::Torus => "torus",
            Self::Line => "line",
            Self::Circle => "circle",
            Self::Ellipse => "ellipse",
        }
    }

    /// Fails unless the kind exists in this dimension.
    pub(crate) fn expect_dimension(self, dimension: usize) -> Result<()> {
        crate::geometry::check_dimension(dimension)?;
        let name = self.name();
        ensure!(
            dimension == 3 || Self::CURVES.contains(&self),
            InvalidArgument,
            "a {name} needs 3 coordinates; in the plane use line, circle or ellipse"
        );
        ensure!(
            dimension == 2 || self != Self::Ellipse,
            InvalidArgument,
            "an ellipse needs 2 coordinates; project the points into their plane"
        );
        Ok(())
    }

    /// Whether it is a curve in space, which has no inside.
    pub(crate) fn is_space_curve(self, dimension: usize) -> bool {
        dimension == 3 && Self::CURVES.contains(&self)
    }

    /// The number of parameters that can change independently.
    pub(crate) fn freedoms(self, dimension: usize) -> usize {
        match self {
            Self::Plane => 3,
            Self::Sphere => 4,
            Self::Cylinder | Self::Ellipse => 5,
            Self::Cone => 6,
            Self::Torus => 7,
            Self::Line => 2 * (dimension - 1),
            Self::Circle => 3 * (dimension - 1),
        }
    }

    /// Which of the parameters it has.
    pub(crate) fn parameters(self, dimension: usize) -> [bool; PARAMETERS] {
        let space = dimension == 3;
        let axis = self != Self::Sphere && (self != Self::Circle || space);
        let radius = !matches!(self, Self::Plane | Self::Cone | Self::Line);
        let minor_radius = matches!(self, Self::Torus | Self::Ellipse);
        [true, true, space, axis, axis, axis && space, radius, minor_radius, self == Self::Cone]
    }
}

impl FromStr for PrimitiveKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let kinds = || Self::SURFACES.into_iter().chain(Self::CURVES);
        kinds().find(|kind| kind.name() == name).ok_or_else(|| {
            let names: Vec<_> = kinds().map(Self::name).collect();
            error!(InvalidArgument, "there is no primitive '{name}'; use {}", names.join(", "))
        })
    }
}

impl TorusSheet {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Outer => "outer",
            Self::Inner => "inner",
            Self::Both => "both",
        }
    }
}
