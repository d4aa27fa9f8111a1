//! A curve or surface to second order at a regular point.
//!
//! Differentiating `f = 0` twice along tangents a and b gives `∇f · bend(a, b) = −aᵀHb`, where H is
//! the Hessian. One equation fixes `bend` along its normal, and two fix it in a space curve's
//! normal plane (Goldman, *Curvature formulas for implicit curves and surfaces*, 2005).

use crate::geometry::{Jet, Point, complement, vector};

const ZERO: Point = [0.0; 3];

/// The point `Σ sᵢ tangents[i] + ½ Σ sᵢ sⱼ bend[i][j]` is on the shape, to second order in s.
pub(crate) struct Osculation {
    /// Orthonormal. A curve's second tangent is zero.
    pub tangents: [Point; 2],
    pub bend: [[Point; 2]; 2],
    /// Towards the positive side; zero for a space curve.
    pub normal: Point,
}

impl Osculation {
    pub fn of_curve(tangent: Point, bend: Point, normal: Point) -> Self {
        Self { tangents: [tangent, ZERO], bend: [[bend, ZERO], [ZERO; 2]], normal }
    }

    /// The plane curve or surface of one equation, unless its gradient vanishes.
    pub fn of_equation(dimension: usize, jet: &Jet) -> Option<Self> {
        let normal = vector::unit(jet.gradient)?;
        let slope = vector::norm(jet.gradient);
        let mut tangents = complement(normal);
        if dimension == 2 {
            tangents[1] = ZERO;
        }
        let bend = |a, b| vector::scale(normal, -second_derivative(jet, a, b) / slope);
        Some(Self { tangents, bend: tangents.map(|a| tangents.map(|b| bend(a, b))), normal })
    }

    /// The space curve of two equations, unless their gradients are parallel.
    pub fn of_two_equations(f: &Jet, g: &Jet) -> Option<Self> {
        let normal = vector::unit(f.gradient)?;
        let across = vector::without(g.gradient, normal);
        let tangent = vector::unit(vector::cross(normal, vector::unit(across)?))?;

        // Satisfy f along its gradient, and then g across that.
        let along_f = -second_derivative(f, tangent, tangent) / vector::dot(f.gradient, f.gradient);
        let bend_of_f = vector::scale(f.gradient, along_f);
        let owed = -second_derivative(g, tangent, tangent) - vector::dot(g.gradient, bend_of_f);
        let bend = vector::step(bend_of_f, owed / vector::dot(across, across), across);
        Some(Self::of_curve(tangent, bend, ZERO))
    }

    /// The eigenvalues of the form `direction · bend`, the greater first, with their tangents.
    pub fn principal(&self, direction: Point) -> [(f64, Point); 2] {
        let [[a, b], [_, c]] = self.bend.map(|row| row.map(|bend| vector::dot(direction, bend)));
        let ([greater, lesser], [cosine, sine]) = vector::principal_axes([a, b, c]);
        let [first, second] = self.tangents;
        let turned = |along, across| vector::step(vector::scale(first, along), across, second);
        [(greater, turned(cosine, sine)), (lesser, turned(-sine, cosine))]
    }
}

fn second_derivative(jet: &Jet, a: Point, b: Point) -> f64 {
    vector::dot(a, vector::apply(&jet.hessian, b))
}
