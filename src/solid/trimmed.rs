//! A face that is ready for queries: its surface, its region of parameters and its outer side.

use std::f64::consts::TAU;

use super::face::{Face, FaceSurface};
use super::loops::{self, TrimCurve};
use super::nurbs::NurbsArrays;
use super::placed::PlacedPrimitive;
use super::region::TrimRegion;
use super::scales::{ROUNDING, Scales};
use super::surface::Carrier;
use crate::control::{Control, memory};
use crate::error::{Error, Result, attempted};
use crate::geometry::{Bounds, Point, vector};
use crate::primitive::{Recognition, TorusSheet};

/// Turns that a face may make round a primitive, as the flank of a screw thread does.
const MOST_TURNS: f64 = 1024.0;
/// Loops may leave the domain of a NURBS by this share of it. The end spans are continued.
const MOST_OVERHANG: f64 = 0.25;
/// Up to this share, the continued spans still lie on the primitive that the others lie on.
const ROUNDED_OVERHANG: f64 = 1e-3;
/// Two spans meet in a crease if their unit normals are this far apart.
pub(super) const CREASE: f64 = 1e-5;

/// A face whose arrays have been checked and split, but whose loops are not yet closed.
pub(super) struct LooseFace {
    pub carrier: Carrier,
    pub loops: Vec<Vec<TrimCurve>>,
    /// The box round some points of its edges.
    pub rough_bounds: Bounds,
}

impl LooseFace {
    pub(super) fn new(face: &Face, control: &Control) -> Result<Self> {
        if let FaceSurface::Nurbs(arrays) = &face.surface {
            memory::require(arrays.bytes())?;
        }
        let carrier = Carrier::new(&face.surface, control)?;
        let mut loops = memory::with_capacity(face.loops.len().max(1))?;
        for (number, arrays) in face.loops.iter().enumerate() {
            ensure!(
                !arrays.is_empty(),
                InvalidArgument,
                "loop {number} has no curve; leave it out"
            );
            let mut curves = memory::with_capacity(arrays.len())?;
            for (index, curve) in arrays.iter().enumerate() {
                control.check()?;
                let named = |error: Error| error.about(format!("curve {index} of loop {number}"));
                curves.push(curve.spans(1, control).map_err(named)?);
            }
            loops.push(curves);
        }
        if loops.is_empty() {
            let Some(domain) = carrier.domain() else {
                fail!(InvalidArgument, "its surface has no bounds of its own; give it a loop");
            };
            loops.push(loops::sides_of(domain));
        }

        // The shares are uneven, so that they do not all fall on one place of a whole turn.
        let samples = loops.iter().flatten().flatten().flat_map(|span| {
            let middle = loops[0][0][0].start();
            let edge = [0.0, 0.31, 0.5, 0.73].map(|share| span.point([share, 0.0]));
            edge.into_iter().chain([vector::scale(vector::add(edge[2], middle), 0.5)])
        });
        let rough_bounds = Bounds::around(samples.map(|[u, v, _]| carrier.point([u, v])));
        let rough_bounds = rough_bounds.expect("there is a loop");
        ensure!(rough_bounds.diagonal().is_finite(), NotFinite, "its points overflow; rescale it");
        Ok(Self { carrier, loops, rough_bounds })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TrimmedFace {
    pub carrier: Carrier,
    /// The primitive that it lies on: the one given, or one recognized in its NURBS.
    pub equation: Option<PlacedPrimitive>,
    /// How far a recognized primitive may be from the NURBS.
    pub deviation: f64,
    pub region: TrimRegion,
    /// Whether its NURBS has a sharp fold along a knot.
    pub is_creased: bool,
    /// 1 if `∂S/∂u × ∂S/∂v` points outwards, and otherwise −1.
    pub sign: f64,
}

impl TrimmedFace {
    pub(super) fn new(mut carrier: Carrier, region: TrimRegion, reversed: bool) -> Result<Self> {
        let extent = region.extent;
        let mut equation = None;
        match &mut carrier {
            Carrier::Primitive(placed) => {
                let far = |k: usize| {
                    placed.angles()[k] && extent.ends(k).iter().any(|x| x.abs() > MOST_TURNS * TAU)
                };
                ensure!(
                    !far(0) && !far(1),
                    LimitExceeded,
                    "an angle of its loops is past the limit of {MOST_TURNS} turns; give radians"
                );
                ensure!(
                    !placed.angles()[1] || extent.width(1) <= 4.0 * TAU,
                    LimitExceeded,
                    "its loops span more than the limit of 4 turns in v; give radians, or split it"
                );
                *placed = placed.facing(extent.lower[1].midpoint(extent.upper[1]));
                equation = Some(*placed);
            }
            Carrier::Nurbs(grid) => {
                for k in 0..2 {
                    let [lower, upper] = grid.domain().ends(k);
                    let overhang = (lower - extent.lower[k]).max(extent.upper[k] - upper);
                    ensure!(
                        overhang <= MOST_OVERHANG * (upper - lower),
                        InvalidArgument,
                        "its loops run from {} to {} in {}, but its surface only from {lower} to {upper}",
                        extent.lower[k],
                        extent.upper[k],
                        ["u", "v"][k]
                    );
                }
            }
        }
        Ok(Self {
            is_creased: matches!(&carrier, Carrier::Nurbs(grid) if grid.folds_by(CREASE)),
            carrier,
            equation,
            deviation: 0.0,
            region,
            sign: if reversed { -1.0 } else { 1.0 },
        })
    }

    /// Looks for a primitive that holds those spans of its NURBS that the loops reach.
    pub(super) fn recognize(
        &mut self,
        arrays: &NurbsArrays,
        scales: &Scales,
        control: &Control,
    ) -> Result<()> {
        let shape = arrays.shape(2)?;
        let mut pieces = shape.pieces(control)?;
        pieces.retain(|piece| {
            let [lower, upper] = [0.0, 1.0].map(|end| piece.chart.to_caller([end; 2]));
            (0..2).all(|k| {
                lower[k] < self.region.extent.upper[k] && upper[k] > self.region.extent.lower[k]
            })
        });
        let within_domain = self.carrier.domain().is_some_and(|domain| {
            let slack = [0, 1].map(|k| ROUNDED_OVERHANG * domain.width(k));
            domain.widened(slack).encloses(&self.region.extent)
        });
        if pieces.is_empty() || !within_domain {
            return Ok(());
        }
        let found = attempted(Recognition::of(&shape, &pieces, Some(scales.deviation()), control))?;
        let Some(Recognition { primitive, error, .. }) = found.flatten() else { return Ok(()) };
        let placed = PlacedPrimitive::new(primitive, Face::default_axes(&primitive));
        // A nearly flat face fits huge primitives, whose equations round too much.
        let is_precise = Carrier::Primitive(placed).reach() * ROUNDING <= scales.accuracy;
        if is_precise && primitive.sheet() != Some(TorusSheet::Both) {
            self.equation = Some(placed);
            self.deviation = error.max(scales.accuracy);
        }
        Ok(())
    }

    /// The parameters in the face that name the same point of its surface as `at`, if any do. They
    /// may differ from it by whole turns.
    pub(crate) fn trim(&self, at: [f64; 2]) -> Option<[f64; 2]> {
        let angles = match &self.carrier {
            Carrier::Primitive(placed) => placed.angles(),
            Carrier::Nurbs(_) => [false; 2],
        };
        let values = |k: usize| {
            let [lower, upper] = self.region.extent.ends(k);
            let first =
                if angles[k] { at[k] + TAU * ((lower - at[k]) / TAU).ceil() } else { at[k] };
            let turns = std::iter::successors(Some(first), move |x| angles[k].then_some(x + TAU));
            turns.take_while(move |&x| x <= upper)
        };
        values(0).find_map(|u| values(1).map(|v| [u, v]).find(|&at| self.region.contains(at)))
    }

    /// The outward unit normal, or zero where there is none.
    pub(crate) fn normal(&self, at: [f64; 2]) -> Point {
        vector::scale(self.carrier.normal(at), self.sign)
    }

    /// The parameters at a local one of a span of a loop.
    pub(crate) fn on_loop(&self, ring: usize, span: usize, local: f64) -> [f64; 2] {
        let [u, v, _] = self.region.rings[ring].spans[span].point([local, 0.0]);
        [u, v]
    }
}
