//! A function to second order at one point.

use super::Point;

/// A value with its first and second derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet {
    /// The value.
    pub value: f64,
    /// The first derivatives.
    pub gradient: Point,
    /// The second derivatives.
    pub hessian: [[f64; 3]; 3],
}
