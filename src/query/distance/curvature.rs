//! Curvatures of the zero set.

use super::feet::at_feet;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, Points, vector};
use crate::implicit::Implicit;
use crate::zeroset::{Locus, Osculation};

/// How the zero set bends at a regular point. A convex shape has positive curvatures; the curvature
/// of a space curve is never negative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curvature {
    /// The curvature of a curve, or the mean of a surface's principal curvatures.
    pub mean: f64,
    /// The product of the principal curvatures; zero for a curve.
    pub gaussian: f64,
    /// The greater and the lesser principal curvature; for a curve, its curvature and zero.
    pub principal: [f64; 2],
    /// Their unit directions, up to sign; for a curve, its tangent and zero.
    pub directions: [Point; 2],
}

impl Implicit {
    /// The curvatures of the zero set where it is nearest to each point. An entry is `None` where
    /// that place is singular, such as a crossing, a cusp or an apex.
    pub fn curvatures(&self, points: Points, control: &Control) -> Result<Vec<Option<Curvature>>> {
        let prepared = self.prepared()?;
        at_feet(prepared, points, control, |target, nearest| {
            let contact = prepared.zeros.contact(nearest, target)?;
            Some(Curvature::new(&contact, prepared.zeros.locus(), prepared.scale))
        })
    }
}

impl Curvature {
    /// `scale` is the caller's length of the contact's unit.
    fn new(contact: &Osculation, locus: Locus, scale: f64) -> Self {
        let inward = vector::scale(contact.normal, -1.0);
        let of_curve = |unit: f64| {
            let mean = unit / scale;
            Self { mean, gaussian: 0.0, principal: [mean, 0.0], directions: contact.tangents }
        };
        match locus {
            Locus::PlaneCurve => of_curve(vector::dot(inward, contact.bend[0][0])),
            Locus::SpaceCurve => of_curve(vector::norm(contact.bend[0][0])),
            Locus::Surface => {
                let axes = contact.principal(inward);
                let principal = axes.map(|axis| axis.0 / scale);
                Self {
                    mean: 0.5 * (principal[0] + principal[1]),
                    gaussian: principal[0] * principal[1],
                    principal,
                    directions: axes.map(|axis| axis.1),
                }
            }
        }
    }
}
