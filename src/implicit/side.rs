//! Which side of the zero set a point is on, never wrongly.

use super::model::Implicit;
use super::sign::{SignTest, local_error};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Points, vector};

impl Implicit {
    /// For each point, −1 inside, 1 outside, and 0 on the zero set or too near it to tell.
    ///
    /// A nonzero answer is proven. A model with an exact equation follows that equation, and
    /// answers 0 where a point's binary and shortest decimal readings disagree. A space curve has
    /// no inside, so it gives 0 or 1.
    pub fn sides(&self, points: Points, control: &Control) -> Result<Vec<i8>> {
        points.expect_dimension(self.dimension())?;
        let tests = self.sign_tests.try_get(|| {
            let test = |(index, stored)| {
                SignTest::new(stored, self.exact.get::<usize>(index), &self.frame, control)
            };
            self.form.polynomials().iter().enumerate().map(test).collect()
        })?;
        let chunk = self.form.task_sizes(self.dimension()).plain;
        control.map_chunks(points.len(), chunk, |range, control| {
            let points = points.slice(range);
            match &tests[..] {
                [] => {
                    let side = |point| {
                        let error = vector::norm(local_error(&self.frame, point, false));
                        self.form.side_near(self.frame.to_local(point), error)
                    };
                    Ok(points.iter().map(side).collect())
                }
                [test] => test.signs(&self.frame, points, control),
                // A point is off a space curve if it is off any of the surfaces.
                several => several.iter().try_fold(vec![0; points.len()], |off: Vec<i8>, test| {
                    let signs = test.signs(&self.frame, points, control)?;
                    Ok(off.iter().zip(signs).map(|(off, sign)| sign.abs().max(*off)).collect())
                }),
            }
        })
    }
}
