//! The implicit model of a primitive.
//!
//! It is stated in a frame whose third axis (in the plane, whose first) is the primitive's, so the
//! polynomial has few terms. With ρ² = x² + y²:
//!
//! ```text
//! plane     z                       line      −y
//! sphere    ρ² + z² − r²            circle    ρ² − r²
//! cylinder  ρ² − r²                 ellipse   (b/a)·x² + (a/b)·y² − a·b
//! cone      ρ²·cos²α − z²·sin²α     torus     (ρ² + z² + R² − r²)² − 4R²ρ²
//! ```

use super::kind::{PrimitiveKind, TorusSheet};
use super::shape::Primitive;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Frame, complement};
use crate::implicit::{Form, Implicit, Report};
use crate::poly::{Exponent, Polynomial};

type Terms = Vec<(Exponent, f64)>;

impl Primitive {
    /// The implicit model: negative inside, with the primitive's extent.
    ///
    /// A polynomial cannot tell the sheets of a surface apart. That of a cone also vanishes on the
    /// opposite nappe, and that of a torus which crosses itself on both sheets. Next to the
    /// primitive itself, its sign is that of [`Self::distance`].
    pub fn implicit(&self) -> Result<Implicit> {
        let (frame, mut equations) = self.equations()?;
        let form = match equations.len() {
            1 => Form::Polynomial(equations.remove(0)),
            _ => Form::System(equations),
        };
        let mut report = Report::new(self.kind.name());
        if self.sheet().is_some_and(|sheet| sheet != TorusSheet::Both) {
            let warning = "the torus crosses itself, and its polynomial vanishes on both sheets";
            report.warnings.push(warning.into());
        }
        let mut model = Implicit::from_form(frame, form, report);
        model.extent = self.extent;
        Ok(model)
    }

    /// A frame, which is a rigid motion scaled by a power of two, and the polynomial in it. A curve
    /// in space has two polynomials.
    pub(crate) fn equations(&self) -> Result<(Frame, Vec<Polynomial>)> {
        use PrimitiveKind::*;
        // The apex of a slender cone is far from its data, where the frame belongs.
        let height = match self.extent {
            Some(extent) if self.kind == Cone => {
                vector::dot(vector::sub(extent.centre(), self.origin), self.axis)
            }
            _ => 0.0,
        };
        let size = match self.kind {
            Plane | Cone | Line => self.extent.map_or(1.0, |extent| 0.5 * extent.diagonal()),
            _ => self.radius.max(self.minor_radius),
        };
        let scale = if size > 0.0 { (-size.log2().ceil()).exp2() } else { 1.0 };
        let rows = if self.dimension == 2 {
            let [along, across] = self.section_through(self.origin).0;
            [along, across, IDENTITY[2]]
        } else {
            let [first, second] = complement(self.axis);
            [first, second, self.axis]
        };
        let origin = vector::step(self.origin, height, self.axis);
        let frame = Frame::new(self.dimension, origin, rows.map(|row| vector::scale(row, scale)))?;
        let polynomial = |terms: &Terms| Polynomial::from_terms(self.dimension, terms);
        let equations = self.terms(scale, height).iter().map(polynomial).collect::<Result<_>>()?;
        Ok((frame, equations))
    }

    /// For a frame of this scale, whose origin is at `height` above a cone's apex.
    fn terms(&self, scale: f64, height: f64) -> Vec<Terms> {
        use PrimitiveKind::*;
        let radius = self.radius * scale;
        let minor = self.minor_radius * scale;
        let variable = |exponent, sign| vec![(exponent, sign)];
        let round = vec![([2, 0, 0], 1.0), ([0, 2, 0], 1.0), ([0; 3], -radius * radius)];
        let terms = match (self.kind, self.dimension) {
            (Line, 3) => return vec![variable([1, 0, 0], 1.0), variable([0, 1, 0], 1.0)],
            (Circle, 3) => return vec![round, variable([0, 0, 1], 1.0)],
            (Line, _) => variable([0, 1, 0], -1.0),
            (Plane, _) => variable([0, 0, 1], 1.0),
            (Circle | Cylinder, _) => round,
            (Sphere, _) => [round, variable([0, 0, 2], 1.0)].concat(),
            (Ellipse, _) => vec![
                ([2, 0, 0], minor / radius),
                ([0, 2, 0], radius / minor),
                ([0; 3], -radius * minor),
            ],
            (Cone, _) => {
                let (sin, cos) = self.angle.sin_cos();
                let lift = height * scale * sin;
                vec![
                    ([2, 0, 0], cos * cos),
                    ([0, 2, 0], cos * cos),
                    ([0, 0, 2], -sin * sin),
                    ([0, 0, 1], -2.0 * lift * sin),
                    ([0; 3], -lift * lift),
                ]
            }
            (Torus, _) => {
                let gap = (radius - minor) * (radius + minor);
                let across = -2.0 * (radius * radius + minor * minor);
                let quartic = [
                    ([4, 0, 0], 1.0),
                    ([0, 4, 0], 1.0),
                    ([0, 0, 4], 1.0),
                    ([2, 2, 0], 2.0),
                    ([2, 0, 2], 2.0),
                    ([0, 2, 2], 2.0),
                    ([2, 0, 0], across),
                    ([0, 2, 0], across),
                    ([0, 0, 2], 2.0 * gap),
                    ([0; 3], gap * gap),
                ];
                // The quartic is negative between the sheets, and so outside the inner one.
                let sign = if self.sheet == TorusSheet::Inner { -1.0 } else { 1.0 };
                quartic.map(|(exponent, value)| (exponent, sign * value)).to_vec()
            }
        };
        vec![terms]
    }
}
