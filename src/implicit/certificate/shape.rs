//! The shapes that a fit can promise.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::Result;

/// Past these degrees, monomial coefficients in doubles no longer hold a useful fit.
const MAX_PLANE_FIT_DEGREE: usize = 20;
const MAX_SPACE_FIT_DEGREE: usize = 12;
/// The convex identity in space has six times as many equations as the others.
const MAX_SPACE_CONVEX_DEGREE: usize = 10;

/// What a fit promises about its zero set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Shape {
    /// No promise. The degree may be odd.
    Free,
    /// The function grows along every ray from the focus, which crosses the zero set once.
    Star,
    /// The function is convex on every line through the focus, so every ray crosses once.
    LineConvex,
    /// The function is convex. Degree 2 gives an ellipse or ellipsoid.
    Convex,
    /// The zero set does not touch the surface of an ellipsoid.
    Separated,
    /// The zero set lies inside an ellipsoid.
    Bounded,
    /// The zero set lies inside an ellipsoid, and is one closed piece.
    #[default]
    Connected,
}

impl Shape {
    /// The promise, in words.
    pub fn promise(self) -> &'static str {
        match self {
            Self::Free => "nothing is promised",
            Self::Star | Self::LineConvex => {
                "every ray from the focus crosses the zero set exactly once"
            }
            Self::Convex => "the zero set bounds a strictly convex body that holds the focus",
            Self::Separated => "the zero set does not touch the surface of the enclosure",
            Self::Bounded => "the zero set lies strictly inside the enclosure",
            Self::Connected => "the zero set is one closed piece, strictly inside the enclosure",
        }
    }

    pub(crate) fn has_focus(self) -> bool {
        matches!(self, Self::Star | Self::LineConvex | Self::Convex)
    }

    pub(crate) fn has_ellipsoid(self) -> bool {
        matches!(self, Self::Separated | Self::Bounded | Self::Connected)
    }

    pub(crate) fn max_degree(self, dimension: usize) -> usize {
        match (dimension, self) {
            (2, _) => MAX_PLANE_FIT_DEGREE,
            (_, Self::Convex) => MAX_SPACE_CONVEX_DEGREE,
            _ => MAX_SPACE_FIT_DEGREE,
        }
    }

    pub(crate) fn check_degree(self, dimension: usize, degree: usize) -> Result<()> {
        let limit = self.max_degree(dimension);
        ensure!(
            degree <= limit,
            LimitExceeded,
            "degree is {degree}; a {self} fit in dimension {dimension} takes at most {limit}"
        );
        ensure!(degree > 0, InvalidArgument, "degree is 0; use a positive degree");
        ensure!(
            self == Self::Free || degree.is_multiple_of(2),
            InvalidArgument,
            "degree is {degree}, but a {self} fit needs an even one; use {}",
            degree + 1
        );
        Ok(())
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Free => "free",
            Self::Star => "star",
            Self::LineConvex => "line-convex",
            Self::Convex => "convex",
            Self::Separated => "separated",
            Self::Bounded => "bounded",
            Self::Connected => "connected",
        })
    }
}
