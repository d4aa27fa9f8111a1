//! A net of homogeneous points `(X, w)` as the rational curve or surface `S = X/w`.
//!
//! The derivatives of S follow from those of `X = w·S` (Piegl and Tiller, *The NURBS Book*, 4.5):
//!
//! ```text
//! Sᵢ = (Xᵢ − wᵢ·S)/w,    Sᵢⱼ = (Xᵢⱼ − wᵢⱼ·S − wᵢ·Sⱼ − wⱼ·Sᵢ)/w.
//! ```

use super::coefficient::{Lanes, head};
use super::evaluate::NetJet;
use super::net::Net;
use crate::geometry::{Point, Tangents, from_fn, vector};

#[inline(always)]
pub(crate) fn cartesian(value: Lanes) -> Point {
    vector::scale(head(value), 1.0 / value[3])
}

#[inline(always)]
fn tangents_of(jet: NetJet<Lanes, 2>) -> Tangents {
    let point = cartesian(jet.value);
    let per_weight = 1.0 / jet.value[3];
    let tangent = |k: usize| {
        vector::scale(vector::step(head(jet.slopes[k]), -jet.slopes[k][3], point), per_weight)
    };
    Tangents { point, along: from_fn(tangent) }
}

impl Net<Lanes, 2> {
    #[inline]
    pub fn point(&self, at: [f64; 2]) -> Point {
        let [[value]] = self.derivatives(at);
        cartesian(value)
    }

    #[inline]
    pub fn tangents(&self, at: [f64; 2]) -> Tangents {
        tangents_of(self.jet(at))
    }

    /// Also the second derivatives: twice along the first parameter, mixed, and twice along the other.
    pub fn second_order(&self, at: [f64; 2]) -> (Tangents, [Point; 3]) {
        let of_order = self.derivatives::<3>(at);
        let jet = NetJet { value: of_order[0][0], slopes: [of_order[1][0], of_order[0][1]] };
        let Tangents { point, along } = tangents_of(jet);
        let per_weight = 1.0 / jet.value[3];
        let second = |of_net: Lanes, i: usize, j: usize| {
            from_fn(|k| {
                let mixed = jet.slopes[i][3] * along[j][k] + jet.slopes[j][3] * along[i][k];
                (of_net[k] - of_net[3] * point[k] - mixed) * per_weight
            })
        };
        let seconds = [
            second(of_order[2][0], 0, 0),
            second(of_order[1][1], 0, 1),
            second(of_order[0][2], 1, 1),
        ];
        (Tangents { point, along }, seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::bernstein::Degrees;

    #[test]
    fn derivatives_follow_the_quotient_rule() {
        // S = (u, v, u·v)/(1 + u).
        let values = vec![
            [0.0, 0.0, 0.0, 1.0],
            [1.0, 0.0, 0.0, 2.0],
            [0.0, 1.0, 0.0, 1.0],
            [1.0, 1.0, 1.0, 2.0],
        ];
        let net = Net { degrees: Degrees([1, 1]), values };
        let [u, v] = [0.3, 0.8];
        let r: f64 = 1.0 / (1.0 + u);
        let (tangents, [uu, uv, vv]) = net.second_order([u, v]);
        for (found, expected) in [
            (net.point([u, v]), [u * r, v * r, u * v * r]),
            (tangents.along[0], vector::scale([1.0, -v, v], r * r)),
            (tangents.along[1], [0.0, r, u * r]),
            (uu, vector::scale([1.0, -v, v], -2.0 * r.powi(3))),
            (uv, [0.0, -r * r, r * r]),
            (vv, [0.0; 3]),
        ] {
            assert!(vector::distance(found, expected) < 1e-15, "{found:?} is not {expected:?}");
        }
    }
}
