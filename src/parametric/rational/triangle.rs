//! Triangular Bézier patches.

use super::net::WeightedPoints;
use super::{Patch, PatchKind, RationalMap, bernstein_basis};
use crate::geometry::Point;

#[derive(Debug)]
pub(super) struct Triangle {
    pub degree: usize,
    pub net: WeightedPoints,
}

impl Triangle {
    pub(super) fn point(&self, at: [f64; 2]) -> Point {
        let basis = bernstein_basis(PatchKind::Triangle, [self.degree; 2], at);
        let mut sum = [0.0; 4];
        for (index, value) in basis.into_iter().enumerate() {
            self.net.accumulate(&mut sum, index, value);
        }
        WeightedPoints::projected(sum)
    }

    pub(super) fn patch(&self) -> Patch {
        let net = (0..self.net.len()).map(|at| self.net.homogeneous(at)).collect();
        Patch { kind: PatchKind::Triangle, degree: [self.degree; 2], net }
    }

    pub(super) fn rational_map(&self) -> RationalMap {
        let net: Vec<_> = (0..self.net.len()).map(|at| self.net.exact_homogeneous(at)).collect();
        RationalMap::from_net(PatchKind::Triangle, [self.degree; 2], 3, &net)
    }
}
