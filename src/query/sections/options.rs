//! The tolerances of an intersection of surfaces.

use crate::error::Result;

/// The default tolerance, over the size of the smaller shape.
const DEFAULT_TOLERANCE: f64 = 1e-6;
/// The largest tolerance or gap, over the size of the larger shape. Past it, meeting and
/// overlapping can hardly be told apart.
const COARSEST: f64 = 0.01;
/// The least tolerance, over the rounding of the coordinates.
const FINEST: f64 = 100.0;

/// The tolerances of an intersection of surfaces, as distances. Zero selects each default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SectionOptions {
    /// The modelling tolerance. The curves are followed to within it, and joined over cracks up to
    /// it. Spans that stay within it overlap, and patches that miss each other by less still meet.
    /// The default is 1e-6 of the smaller shape's size.
    pub tolerance: f64,
    /// How far the polylines may stray, if that is to differ from `tolerance`.
    pub chord_tolerance: f64,
    /// How far apart, or how deep in each other, surfaces may be that are meant to touch. Shallower
    /// loops become touching points and tangent curves. By default they stay loops.
    pub gap: f64,
}

impl SectionOptions {
    /// The defaults, with this modelling tolerance.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, ..Self::default() }
    }

    /// Checked, and with the defaults filled in, for shapes of these sizes and this rounding.
    pub(crate) fn settled(self, [one, other]: [f64; 2], noise: f64) -> Result<Self> {
        let size = one.max(other);
        let least = FINEST * noise;
        let named = [
            ("tolerance", self.tolerance),
            ("chord_tolerance", self.chord_tolerance),
            ("gap", self.gap),
        ];
        for (name, value) in named {
            ensure!(value.is_finite(), NotFinite, "{name} is {value}; use a finite distance");
            ensure!(value >= 0.0, InvalidArgument, "{name} is {value}; use a positive distance");
            ensure!(
                value <= COARSEST * size || name == "chord_tolerance",
                InvalidArgument,
                "{name} is {value}, more than a hundredth of the shapes' size of {size}; lower it"
            );
            ensure!(
                value == 0.0 || value >= least || name == "gap",
                InvalidArgument,
                "{name} is {value:e}, too near the rounding of the coordinates; use {:.1e} or more",
                1.1 * least
            );
        }
        let or = |value: f64, default: f64| if value > 0.0 { value } else { default };
        let tolerance = or(self.tolerance, least.max(DEFAULT_TOLERANCE * one.min(other)));
        Ok(Self { tolerance, chord_tolerance: or(self.chord_tolerance, tolerance), gap: self.gap })
    }

    /// The same in units of this length.
    pub(super) fn in_units_of(self, unit: f64) -> Self {
        Self {
            tolerance: self.tolerance / unit,
            chord_tolerance: self.chord_tolerance / unit,
            gap: self.gap / unit,
        }
    }
}
