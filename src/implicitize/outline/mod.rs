//! Implicit equations of Fourier outlines.

mod annihilation;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, vector};
use crate::implicit::fourier::FourierForm;
use crate::implicit::{Form, Implicit, Report};
use crate::poly::trigonometric::Outline;

/// A harmonic below this fraction of the curve's size is rounding, and counts as zero.
const NEGLIGIBLE: f64 = 4.0 * f64::EPSILON;

/// How an outline becomes an equation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutlineMethod {
    /// The determinant of the Bézout matrix, which is right at any number of harmonics.
    #[default]
    Determinant,
    /// The matrix annihilation of Yalcin, Unel and Wolovich. Past a few harmonics its kernel is
    /// ambiguous in doubles, which is an error.
    Annihilation,
}

impl Implicit {
    /// The implicit curve of an outline: negative inside, by the even-odd rule.
    ///
    /// Its degree is twice the number of harmonics, after those that vanish at the top are dropped
    /// and a curve that is traced several times is traced once.
    pub fn from_outline(
        outline: &Outline,
        method: OutlineMethod,
        control: &Control,
    ) -> Result<Self> {
        let size = outline.derivative_bound(0);
        ensure!(size.is_finite(), NotFinite, "the descriptors overflow; rescale them");
        ensure!(
            size > 0.0,
            Degenerate,
            "every descriptor is zero, so the outline is a single point"
        );
        let [x, y] = outline.centre();
        let scale =
            Frame::around(2, &Bounds { lower: [-size; 3], upper: [size; 3] })?.matrix()[0][0];
        let frame =
            Frame::new(2, [x, y, 0.0], vector::IDENTITY.map(|row| vector::scale(row, scale)))?;
        let form = FourierForm::new(traced_once(outline, size, scale), None)?;
        ensure!(
            form.has_inside(),
            Degenerate,
            "the outline runs back along itself and encloses nothing; implicitize it as a formula"
        );
        let Bounds { lower, upper } = form.outline().sampled_bounds();
        let extent = Bounds { lower: frame.to_world(lower), upper: frame.to_world(upper) };
        ensure!(extent.diagonal().is_finite(), NotFinite, "the outline overflows; rescale it");
        let mut model =
            Self::from_form(frame, Form::Fourier(form.into()), Report::new("Fourier determinant"));
        model.extent = Some(extent);
        if method == OutlineMethod::Annihilation {
            model = annihilation::annihilate(&model, control)?;
        }
        model.report.rms_distance = outline.deviation.map(|deviation| deviation.rms);
        model.report.max_distance = outline.deviation.map(|deviation| deviation.largest);
        Ok(model)
    }

    /// The curve of a determinant-form model in the caller's units, traced once.
    pub fn outline(&self) -> Result<Outline> {
        let Form::Fourier(form) = &self.form else {
            fail!(Unavailable, "the model is not the determinant form of an outline");
        };
        form.outline().to_world(&self.frame)
    }
}

/// The scaled descriptors of the same curve with no repetition and no vanishing top harmonic.
fn traced_once(outline: &Outline, size: f64, scale: f64) -> Vec<[f64; 4]> {
    let present =
        outline.amplitudes().zip(1..).filter(|(amplitude, _)| amplitude / size > NEGLIGIBLE);
    let present: Vec<usize> = present.map(|(_, k)| k).collect();
    let first = present[0];
    let last = present[present.len() - 1];
    let repeats =
        (1..=first).rfind(|repeats| present.iter().all(|k| k % repeats == 0)).unwrap_or(1);
    let row = |k: usize| {
        if present.contains(&k) {
            outline.descriptors()[k - 1].map(|entry| entry * scale)
        } else {
            [0.0; 4]
        }
    };
    (repeats..=last).step_by(repeats).map(row).collect()
}
