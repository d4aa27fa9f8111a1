//! Curvatures of the zero set.

use super::locus::{Contact, Geometry, Locus, Loop};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, Points, vector};
use crate::implicit::Implicit;

/// An outline has a cusp where it moves this slowly, relative to its acceleration.
const CUSP_SPEED: f64 = 1e-6;
/// It crosses itself where another of its arcs passes this close, relative to its size.
const CROSSING_GAP: f64 = 1e-10;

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
        let locus = Locus::new(self)?;
        locus.at_feet(points, control, |target, best, parameter| {
            let contact = match &locus.geometry {
                Geometry::Algebraic(variety) => {
                    let local = variety.frame.to_local(best.point);
                    let size =
                        vector::norm(local).max(vector::norm(variety.frame.to_local(target)));
                    variety.contact(local).filter(|_| !variety.is_singular(local, size))
                }
                Geometry::Fourier(curve) => outward_contact(curve, parameter),
            };
            contact.map(|contact| Curvature::new(&contact, &locus))
        })
    }
}

impl Curvature {
    fn new(contact: &Contact, locus: &Locus) -> Self {
        let signed = |bend| -vector::dot(contact.normal, bend) / locus.scale;
        let [[a, b], [_, c]] = contact.bend.map(|row| row.map(signed));
        if !locus.is_surface() {
            let unsigned = vector::norm(contact.bend[0][0]) / locus.scale;
            let mean = if locus.is_space_curve() { unsigned } else { a };
            return Self {
                mean,
                gaussian: 0.0,
                principal: [mean, 0.0],
                directions: contact.tangents,
            };
        }
        let (mean, gap) = (0.5 * (a + c), (0.5 * (a - c)).hypot(b));
        let (sine, cosine) = (0.5 * (2.0 * b).atan2(a - c)).sin_cos();
        let [first, second] = contact.tangents;
        let turned = |along, across| vector::step(vector::scale(first, along), across, second);
        let directions = [turned(cosine, sine), turned(-sine, cosine)];
        Self { mean, gaussian: a * c - b * b, principal: [mean + gap, mean - gap], directions }
    }
}

/// The contact at a regular point of an outline, with the normal that leaves the even-odd inside.
fn outward_contact(curve: &Loop, t: f64) -> Option<Contact> {
    let [point, velocity, acceleration] = curve.outline.derivatives(t);
    if vector::norm(velocity)
        <= CUSP_SPEED * vector::norm(acceleration).max(CUSP_SPEED * curve.limits[1])
    {
        return None;
    }
    let mut contact = curve.contact(t)?;
    let tangent = contact.tangents[0];
    let (mut here, mut ahead) = (0, 0);
    for (other, touches) in curve.meet(tangent, vector::dot(tangent, point), 0.0)? {
        let offset = vector::dot(contact.normal, vector::sub(curve.outline.point(other), point));
        if offset.abs() <= CROSSING_GAP * curve.limits[0] {
            here += 1;
        } else if offset > 0.0 && !touches {
            ahead += 1;
        }
    }
    if ahead % 2 == 1 {
        contact.normal = vector::scale(contact.normal, -1.0);
    }
    (here <= 1).then_some(contact)
}
