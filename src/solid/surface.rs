//! The untrimmed surface of a face, ready to evaluate.

use super::face::FaceSurface;
use super::placed::PlacedPrimitive;
use super::span::Span;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::finite::largest_magnitude;
use crate::geometry::{Bounds, Point, Tangents, vector};

/// At a pole of a NURBS, the normal is taken this share of the way to the middle of the span.
const OFF_THE_POLE: f64 = 1e-6;
/// A normal is a pole's if its length is below this share of the squared tangents.
const POLE: f64 = 1e-9;
/// Where the normals of two spans are compared along the side that they share.
const FOLD_SAMPLES: [f64; 3] = [0.03, 0.41, 0.97];

/// The Bézier pieces of a NURBS surface.
#[derive(Clone, Debug)]
pub(crate) struct SpanGrid {
    /// The distinct knots along each parameter, both ends included.
    pub breaks: [Vec<f64>; 2],
    /// Along v first.
    pub spans: Vec<Span>,
}

impl SpanGrid {
    fn new(spans: Vec<Span>) -> Result<Self> {
        let width =
            spans.iter().take_while(|span| span.domain.ends(0) == spans[0].domain.ends(0)).count();
        let mut breaks =
            [memory::with_capacity(spans.len() / width + 1)?, memory::with_capacity(width + 1)?];
        for k in 0..2 {
            breaks[k].push(spans[0].domain.lower[k]);
        }
        breaks[0].extend(spans.iter().step_by(width).map(|span| span.domain.upper[0]));
        breaks[1].extend(spans[..width].iter().map(|span| span.domain.upper[1]));
        Ok(Self { breaks, spans })
    }

    /// The span that holds these parameters, or the nearest one.
    fn span_at(&self, at: [f64; 2]) -> &Span {
        let [row, column] = [0, 1].map(|k| {
            let inner = &self.breaks[k][1..self.breaks[k].len() - 1];
            inner.partition_point(|&knot| knot <= at[k])
        });
        &self.spans[row * (self.breaks[1].len() - 1) + column]
    }

    /// Whether the unit normals of two neighbouring spans are more than `fold` apart.
    pub(super) fn folds_by(&self, fold: f64) -> bool {
        let width = self.breaks[1].len() - 1;
        let folds = |axis: usize, before: &Span, after: &Span| {
            FOLD_SAMPLES.into_iter().any(|share| {
                let normals = [(before, 1.0), (after, 0.0)].map(|(span, end)| {
                    let local = if axis == 0 { [end, share] } else { [share, end] };
                    vector::unit(normal_of_span(span, local)).unwrap_or_default()
                });
                vector::distance(normals[0], normals[1]) > fold
            })
        };
        let mut along_u = self.spans.iter().zip(&self.spans[width..]);
        let mut along_v = self.spans.chunks(width).flat_map(|row| row.windows(2));
        along_u.any(|(before, after)| folds(0, before, after))
            || along_v.any(|pair| folds(1, &pair[0], &pair[1]))
    }

    pub(super) fn domain(&self) -> Bounds<2> {
        Bounds::from_ends(self.breaks.each_ref().map(|knots| [knots[0], knots[knots.len() - 1]]))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Carrier {
    Primitive(PlacedPrimitive),
    Nurbs(SpanGrid),
}

impl Carrier {
    pub(super) fn new(surface: &FaceSurface, control: &Control) -> Result<Self> {
        Ok(match surface {
            FaceSurface::Primitive(primitive, axes) => {
                Self::Primitive(PlacedPrimitive::new(*primitive, *axes))
            }
            FaceSurface::Nurbs(arrays) => Self::Nurbs(SpanGrid::new(arrays.spans(2, control)?)?),
        })
    }

    /// The parameters of the whole surface, if it is bounded.
    pub(super) fn domain(&self) -> Option<Bounds<2>> {
        match self {
            Self::Primitive(placed) => placed.domain(),
            Self::Nurbs(grid) => Some(grid.domain()),
        }
    }

    /// The largest of the lengths that define it.
    pub(super) fn reach(&self) -> f64 {
        match self {
            Self::Primitive(PlacedPrimitive { primitive, .. }) => {
                largest_magnitude(&primitive.origin) + primitive.radius + primitive.minor_radius
            }
            Self::Nurbs(grid) => {
                let coordinates = grid.spans.iter().flat_map(Span::control_points).flatten();
                coordinates.fold(0.0, |reach, x| x.abs().max(reach))
            }
        }
    }

    pub(crate) fn point(&self, at: [f64; 2]) -> Point {
        match self {
            Self::Primitive(placed) => placed.tangents(at).point,
            Self::Nurbs(grid) => {
                let span = grid.span_at(at);
                span.point(span.to_local(at))
            }
        }
    }

    pub(crate) fn tangents(&self, at: [f64; 2]) -> Tangents {
        match self {
            Self::Primitive(placed) => placed.tangents(at),
            Self::Nurbs(grid) => {
                let span = grid.span_at(at);
                let Tangents { point, along } = span.tangents(span.to_local(at));
                Tangents {
                    point,
                    along: [0, 1].map(|k| vector::scale(along[k], span.domain.width(k).recip())),
                }
            }
        }
    }

    /// `∂S/∂u × ∂S/∂v` at unit length, or zero where there is no such direction.
    pub(crate) fn normal(&self, at: [f64; 2]) -> Point {
        let normal = match self {
            Self::Primitive(placed) => placed.normal(at),
            Self::Nurbs(grid) => {
                let span = grid.span_at(at);
                normal_of_span(span, span.to_local(at))
            }
        };
        vector::unit(normal).unwrap_or_default()
    }
}

/// Not at unit length.
pub(super) fn normal_of_span(span: &Span, local: [f64; 2]) -> Point {
    let [a, b] = span.tangents(local).along;
    let normal = vector::cross(a, b);
    if vector::norm(normal) > POLE * (vector::dot(a, a) + vector::dot(b, b)) {
        return normal;
    }
    let [a, b] = span.tangents(local.map(|x| x + OFF_THE_POLE * (0.5 - x))).along;
    vector::cross(a, b)
}
