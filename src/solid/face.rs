//! A face as the caller gives it: a surface, trimming loops and an outer side.

use std::sync::Arc;

use super::nurbs::NurbsArrays;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Point, complement};
use crate::parametric::rational::Parametric;
use crate::primitive::{Primitive, PrimitiveKind};

/// Axes must be orthonormal to this error, which admits ones that were printed to ten digits.
const SKEW: f64 = 1e-9;

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "most faces of a part are on primitives")]
pub(crate) enum FaceSurface {
    /// With the rows X, Y and Z of its parameterization.
    Primitive(Primitive, Matrix3),
    Nurbs(Arc<NurbsArrays>),
}

/// A part of a surface `S(u, v)`, bounded by loops in the plane of its parameters.
///
/// The face lies on the left of its loops: the outer one runs anticlockwise, and holes clockwise.
/// `∂S/∂u × ∂S/∂v` points out of the solid, unless the face is [reversed](Self::reversed).
#[derive(Clone, Debug)]
pub struct Face {
    pub(crate) surface: FaceSurface,
    /// The curves of each loop.
    pub(crate) loops: Vec<Arc<Vec<NurbsArrays>>>,
    pub(crate) reversed: bool,
}

impl Face {
    /// A face on a plane, sphere, cylinder, cone or torus, parameterized along the orthonormal
    /// `axes` X, Y and Z. Z must be the primitive's axis or normal, if it has one. With
    /// `E = cos u·X + sin u·Y`, the point's offset from the primitive's origin is
    ///
    /// | plane | cylinder | cone | sphere | torus |
    /// |---|---|---|---|---|
    /// | `u·X + v·Y` | `r·E + v·Z` | `v·(sin α·E + cos α·Z)` | `r·(cos v·E + sin v·Z)` | `(R + r·cos v)·E + r·sin v·Z` |
    ///
    /// A sphere or torus with no loop is whole.
    pub fn from_primitive(primitive: &Primitive, axes: [Point; 3]) -> Result<Self> {
        ensure!(
            PrimitiveKind::SURFACES.contains(&primitive.kind()),
            InvalidArgument,
            "a {} is no surface; use a plane, sphere, cylinder, cone or torus",
            primitive.kind().name()
        );
        let finite = axes.as_flattened().iter().all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "axes holds NaN or infinity; use finite numbers");
        ensure!(
            is_orthonormal(&axes),
            InvalidArgument,
            "axes: give three perpendicular unit vectors"
        );
        ensure!(
            primitive.axis().is_none_or(|axis| vector::distance(axis, axes[2]) <= 2.0 * SKEW),
            InvalidArgument,
            "axes: the third must be the axis or normal of the {}",
            primitive.kind().name()
        );
        Ok(Self::on(FaceSurface::Primitive(*primitive, axes)))
    }

    /// Right-handed axes that suit [`Self::from_primitive`]: x, y and z if the axis is z.
    pub fn default_axes(primitive: &Primitive) -> [Point; 3] {
        let z = primitive.axis;
        let y = vector::unit(vector::cross(z, vector::IDENTITY[0])).filter(|_| z[0].abs() < 0.9);
        let y = y.unwrap_or(complement(z)[0]);
        [vector::cross(y, z), y, z]
    }

    /// A face on one NURBS surface or Bézier tensor patch, with positive weights. With no loop it
    /// is the whole surface.
    pub fn from_parametric(surface: &Parametric) -> Result<Self> {
        let single = surface.parameter_count() == 2 && surface.patch_count() == 1;
        let Some(arrays) = NurbsArrays::of_patch(surface, 0)?.filter(|_| single) else {
            fail!(InvalidArgument, "surface: give one NURBS surface or Bézier tensor patch");
        };
        Ok(Self::on(FaceSurface::Nurbs(Arc::new(arrays))))
    }

    fn on(surface: FaceSurface) -> Self {
        Self { surface, loops: Vec::new(), reversed: false }
    }

    /// Adds a loop: plane curves in `(u, v)`, [joined](Parametric::join) in any order. On a closed
    /// surface it runs along both sides of the seam. A side that is one point in space, such as a
    /// pole, may be left out.
    pub fn with_loop(mut self, curves: &Parametric) -> Result<Self> {
        let number = self.loops.len();
        ensure!(
            curves.dimension() == 2,
            InvalidArgument,
            "loop {number} is in space; give curves in the plane of the parameters (u, v)"
        );
        let mut pieces = None;
        let mut arrays = memory::with_capacity(curves.patch_count())?;
        for patch in 0..curves.patch_count() {
            if let Some(curve) = NurbsArrays::of_patch(curves, patch)? {
                memory::reserve(&mut arrays, 1)?;
                arrays.push(curve);
                continue;
            }
            let bounded = curves.domain(patch)?[0].iter().all(|end| end.is_finite());
            ensure!(
                bounded,
                InvalidArgument,
                "loop {number}: curve {patch} has no ends; give it a domain"
            );
            if pieces.is_none() {
                pieces = Some(curves.pieces(&Control::new())?.into_iter().peekable());
            }
            let rest = pieces.as_mut().expect("the curves were just split");
            while let Some(piece) = rest.next_if(|piece| piece.chart.number <= patch) {
                memory::reserve(&mut arrays, 1)?;
                arrays.extend((piece.chart.number == patch).then(|| NurbsArrays::of_piece(&piece)));
            }
        }
        memory::reserve(&mut self.loops, 1)?;
        self.loops.push(Arc::new(arrays));
        Ok(self)
    }

    /// The same face with its other side outwards. Its loops keep their direction.
    pub fn reversed(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }

    /// A bound on the memory that a copy of its arrays takes.
    pub(crate) fn bytes(&self) -> usize {
        let curves = self.loops.iter().flat_map(|curves| curves.iter());
        let surface = match &self.surface {
            FaceSurface::Nurbs(arrays) => arrays.bytes(),
            FaceSurface::Primitive(..) => 2 * size_of::<Self>(),
        };
        surface + curves.map(NurbsArrays::bytes).sum::<usize>()
    }
}

pub(super) fn is_orthonormal(rows: &Matrix3) -> bool {
    let error = |a: usize, b: usize| (vector::dot(rows[a], rows[b]) - f64::from(a == b)).abs();
    (0..3).all(|a| (0..=a).all(|b| error(a, b) <= SKEW))
}
