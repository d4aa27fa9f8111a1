//! One span of a patch, as a net of homogeneous points `(w·x, w·y, w·z, w)`.

use std::array::from_fn;

use crate::geometry::{Point, vector};
use crate::parametric::rational::Patch;
use crate::poly::bernstein::{Lanes, Net};

/// That of a curve has the degree zero in v.
pub(super) type PatchNet = Net<Lanes, 2>;

/// The weights are scaled to have a positive sum, and a greatest magnitude between 1 and 2.
pub(super) fn normalized(patch: &Patch) -> PatchNet {
    let mut net = patch.tensor_net();
    let weights = net.values.iter().map(|point| point[3]);
    let heaviest = weights.clone().map(f64::abs).fold(f64::MIN_POSITIVE, f64::max);
    let divisor = heaviest.log2().floor().exp2().copysign(weights.sum());
    net.values.as_flattened_mut().iter_mut().for_each(|entry| *entry /= divisor);
    net
}

/// The homogeneous point, and vectors along the tangents in u and v.
pub(super) fn point_and_tangents(net: &PatchNet, at: [f64; 2]) -> (Lanes, [Point; 2]) {
    let jet = net.jet(at);
    let point = jet.value;
    let tangent = |slope: Lanes| from_fn(|k| slope[k] - slope[3] * (point[k] / point[3]));
    (point, jet.slopes.map(|slope| vector::scale(tangent(slope), point[3].signum())))
}

pub(super) fn corners(net: &PatchNet) -> [Lanes; 4] {
    [[false, false], [false, true], [true, false], [true, true]].map(|upper| net.corner(upper))
}
