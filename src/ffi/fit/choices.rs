//! The constants that name a fit's choices.

use crate::fit::{FitMethod, Loss, Refinement};
use crate::implicit::certificate::Shape;

/// No promise. The degree may be odd.
pub const ZL_SHAPE_FREE: i32 = 0;
/// Every ray from the focus crosses the zero set exactly once.
pub const ZL_SHAPE_STAR: i32 = 1;
/// The same, with a function that is convex on every line through the focus.
pub const ZL_SHAPE_LINE_CONVEX: i32 = 2;
/// Strictly convex. Degree 2 gives an ellipse or ellipsoid.
pub const ZL_SHAPE_CONVEX: i32 = 3;
/// The zero set does not touch the surface of the enclosure, an ellipse or ellipsoid.
pub const ZL_SHAPE_SEPARATED: i32 = 4;
/// The zero set lies inside the enclosure.
pub const ZL_SHAPE_BOUNDED: i32 = 5;
/// The zero set lies inside the enclosure, and is one closed piece.
pub const ZL_SHAPE_CONNECTED: i32 = 6;

/// Values near zero, and gradients near the unit normals.
pub const ZL_FIT_METHOD_GRADIENT_ONE: i32 = 0;
/// The 3L method: the points, and two copies moved along the normals.
pub const ZL_FIT_METHOD_THREE_LEVEL: i32 = 1;
/// Algebraic least squares. For free fits only.
pub const ZL_FIT_METHOD_ALGEBRAIC: i32 = 2;
/// Taubin's method. For free fits only.
pub const ZL_FIT_METHOD_TAUBIN: i32 = 3;

/// On distance; but none for a free fit or an accumulator, unless a loss or iterations are set.
pub const ZL_REFINEMENT_AUTO: i32 = 0;
/// The linear cost alone.
pub const ZL_REFINEMENT_NONE: i32 = 1;
/// On the value over the gradient's norm.
pub const ZL_REFINEMENT_SAMPSON: i32 = 2;
/// On the true orthogonal distance.
pub const ZL_REFINEMENT_DISTANCE: i32 = 3;

/// The squared distance.
pub const ZL_LOSS_SQUARED: i32 = 0;
/// Linear in the distance beyond the scale.
pub const ZL_LOSS_HUBER: i32 = 1;
/// Logarithmic beyond the scale, so that far outliers hardly count.
pub const ZL_LOSS_CAUCHY: i32 = 2;

pub(super) const SHAPES: [(i32, Shape); 7] = [
    (ZL_SHAPE_FREE, Shape::Free),
    (ZL_SHAPE_STAR, Shape::Star),
    (ZL_SHAPE_LINE_CONVEX, Shape::LineConvex),
    (ZL_SHAPE_CONVEX, Shape::Convex),
    (ZL_SHAPE_SEPARATED, Shape::Separated),
    (ZL_SHAPE_BOUNDED, Shape::Bounded),
    (ZL_SHAPE_CONNECTED, Shape::Connected),
];
pub(super) const METHODS: [(i32, FitMethod); 4] = [
    (ZL_FIT_METHOD_GRADIENT_ONE, FitMethod::GradientOne),
    (ZL_FIT_METHOD_THREE_LEVEL, FitMethod::ThreeLevel),
    (ZL_FIT_METHOD_ALGEBRAIC, FitMethod::Algebraic),
    (ZL_FIT_METHOD_TAUBIN, FitMethod::Taubin),
];
pub(super) const REFINEMENTS: [(i32, Refinement); 4] = [
    (ZL_REFINEMENT_AUTO, Refinement::Auto),
    (ZL_REFINEMENT_NONE, Refinement::None),
    (ZL_REFINEMENT_SAMPSON, Refinement::Sampson),
    (ZL_REFINEMENT_DISTANCE, Refinement::Distance),
];
pub(super) const LOSSES: [(i32, Loss); 3] = [
    (ZL_LOSS_SQUARED, Loss::Squared),
    (ZL_LOSS_HUBER, Loss::Huber),
    (ZL_LOSS_CAUCHY, Loss::Cauchy),
];
