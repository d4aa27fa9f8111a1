//! The topology of a polynomial in a box that a turned frame sees as oblique.

use std::array::from_fn;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame};
use crate::poly::Polynomial;
use crate::topology::{self, ScaledPolynomial, Survey};

/// `frame` takes the coordinates of the box and of the answer to those of the polynomial.
pub(super) fn in_frame(
    polynomial: &Polynomial,
    frame: &Frame,
    bounds: &Bounds,
    max_cells: usize,
    control: &Control,
) -> Result<Survey> {
    // Survey the local box round the given one.
    let dimension = frame.dimension();
    let cover = bounds.image(|point| frame.to_local(point));
    ensure!(
        (0..dimension).all(|axis| cover.width(axis).is_normal()),
        NotFinite,
        "bounds: the box overflows or vanishes in the model's frame; use one nearer the shape's size"
    );
    let of_cover = topology::survey(polynomial, &cover, max_cells, control)?
        .mapped(|point| frame.to_world(point));
    let is_aligned =
        frame.matrix().iter().all(|row| row.iter().filter(|&&entry| entry != 0.0).count() == 1);
    if is_aligned {
        return Ok(of_cover);
    }

    // The stored coefficients are the more accurate, so their answer stands if it fits in the box.
    let stands = match of_cover.doubts.first() {
        Some(doubt) => bounds.encloses(&doubt.bounds),
        None => {
            of_cover.pieces.iter().all(|piece| piece.is_closed() && bounds.encloses(&piece.bounds))
        }
    };
    if stands {
        return Ok(Survey { bounds: *bounds, grown: false, ..of_cover });
    }

    // Otherwise restate the polynomial on the box itself.
    let centre = bounds.centre();
    let half = bounds.half();
    let matrix = frame.matrix().map(|row| from_fn(|axis| row[axis] * half[axis]));
    let cube = Bounds::cube(dimension, [0.0; 3], 1.0);
    let restated =
        ScaledPolynomial::substituted(polynomial, &matrix, frame.to_local(centre), &cube)?;
    let survey = topology::survey_scaled(&restated, max_cells, control)?;
    Ok(survey.mapped(|point| from_fn(|axis| centre[axis] + half[axis] * point[axis])))
}
