//! The side of a point, and its distance from a solid.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::finite::largest_magnitude;
use crate::geometry::{Point, Points, vector};
use crate::solid::Solid;

/// Points in one task, and between two polls.
const CHUNK: usize = 256;
const POLL: usize = 8;
/// Squared distances stay finite up to this coordinate.
const FARTHEST: f64 = 1e100;

/// The point of a solid's faces that is nearest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolidFoot {
    /// The nearest point; one of them if there are several.
    pub point: Point,
    /// The distance to it, negative inside. An open shell has no inside.
    pub distance: f64,
    /// The face that it is on.
    pub face: usize,
    /// Its parameters on that face.
    pub parameters: [f64; 2],
}

fn for_each_point<R: Send>(
    points: Points,
    control: &Control,
    answer: impl Fn(Point, &Control) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    points.expect_dimension(3)?;
    control.map_chunks(points.len(), CHUNK, |range, control| {
        let mut answers = Vec::with_capacity(range.len());
        for index in range {
            if index % POLL == POLL - 1 {
                control.check()?;
            }
            answers.push(answer(points.get(index), control)?);
        }
        Ok(answers)
    })
}

impl Solid {
    /// For each point, −1 inside, 1 outside, or 0 within the tolerance of a face.
    pub fn sides(&self, points: Points, control: &Control) -> Result<Vec<i8>> {
        self.shells("inside")?;
        for_each_point(points, control, |point, control| self.side(point, control))
    }

    /// The nearest point of any face to each point, and the signed distance to it.
    pub fn distances(&self, points: Points, control: &Control) -> Result<Vec<SolidFoot>> {
        for_each_point(points, control, |point, control| {
            ensure!(
                largest_magnitude(&point) <= FARTHEST,
                LimitExceeded,
                "the point {point:?} is past the limit of {FARTHEST:e}; remove it"
            );
            let Some((place, distance)) = self.skin().nearest(point, f64::INFINITY)? else {
                fail!(Internal, "no face is nearest to {point:?}");
            };
            let inside = match self.is_closed() {
                false => false,
                true if distance > self.tolerance() => self.side_off_faces(point, control)? < 0,
                true => {
                    let normal = self.skin().faces[place.face].normal(place.parameters);
                    distance > 0.0 && vector::dot(vector::sub(point, place.point), normal) < 0.0
                }
            };
            Ok(SolidFoot {
                point: place.point,
                distance: if inside { -distance } else { distance },
                face: place.face,
                parameters: place.parameters,
            })
        })
    }
}
