//! One span against another, or against an implicit model, as three equations in four unknowns.
//!
//! For two spans they are `F = A(u, v) − B(s, t) = 0`. For a model with the function `f` they are
//! `f(A)/|∇f| = 0` and `s = t = ½`, so that the same code serves both.

use super::level::Level;
use super::options::SectionOptions;
use super::span::{OVERHANG, Span};
use crate::geometry::vector::{self, cross, dot, norm};
use crate::geometry::{Point, Tangents, from_fn};

/// The parameters `(u, v, s, t)`, or a change in them.
pub(super) type Site = [f64; 4];

/// A gap extends a span by at most this share of its parameters.
const MOST_EXTENSION: f64 = 0.1;

/// The parameters of the first or second surface.
#[inline]
pub(super) fn part(site: Site, surface: usize) -> [f64; 2] {
    [site[2 * surface], site[2 * surface + 1]]
}

#[inline]
pub(super) fn joined([u, v]: [f64; 2], [s, t]: [f64; 2]) -> Site {
    [u, v, s, t]
}

/// `site + factor · step`.
#[inline]
pub(super) fn moved(site: Site, factor: f64, step: Site) -> Site {
    from_fn(|k| site[k] + factor * step[k])
}

/// Whether the spans are continued as far as a site.
#[inline]
pub(super) fn is_in_reach(site: Site) -> bool {
    site.iter().all(|x| (x - 0.5).abs() <= 0.5 + OVERHANG)
}

/// The signed minors of a 3×4 matrix, which span its kernel.
#[inline]
pub(super) fn cofactors([a, b, c, d]: &[Point; 4]) -> Site {
    let first = cross(*a, *b);
    let second = cross(*c, *d);
    [dot(*b, second), -dot(*a, second), dot(first, *d), -dot(first, *c)]
}

/// The other three axes, each with its row of the inverse of their columns.
#[inline]
pub(super) fn inverse_without(columns: &[Point; 4], axis: usize) -> [(usize, Point); 3] {
    let others: [usize; 3] = from_fn(|k| (axis + 1 + k) % 4);
    let [a, b, c] = from_fn(|k| columns[others[k]]);
    let rows = [cross(b, c), cross(c, a), cross(a, b)];
    let factor = 1.0 / dot(a, rows[0]);
    from_fn(|k| (others[k], vector::scale(rows[k], factor)))
}

#[derive(Clone, Copy)]
pub(super) enum Other<'a> {
    Span(&'a Span),
    Level(&'a Level),
}

pub(super) struct Pair<'a> {
    pub first: &'a Span,
    pub second: Other<'a>,
    /// In the shared units.
    pub options: SectionOptions,
    /// The distance that rounding can put between the surfaces.
    pub noise: f64,
    /// The size of the smaller span.
    pub scale: f64,
    /// How far the gap extends each parameter below 0 and above 1.
    pub extensions: [[f64; 2]; 4],
    /// Whether both spans are of one shape, whose self-intersections are sought.
    pub is_one_shape: bool,
}

/// The equations to first order at a site.
pub(super) struct Linear {
    pub residual: Point,
    pub columns: [Point; 4],
    /// The first surface.
    pub tangents: Tangents,
    /// The second surface's normal, at any length.
    pub normal: Point,
    /// The rounding of the residual.
    pub noise: f64,
}

/// The signed distance `h` from a point of the first surface to the second.
#[derive(Clone, Copy)]
pub(super) struct Height {
    /// With `(s, t)` at the foot point.
    pub site: Site,
    pub value: f64,
    /// The rounding of the value.
    pub noise: f64,
    pub tangents: Tangents,
    /// The second surface at the foot point, if it is a span.
    pub below: Option<Tangents>,
    /// The second surface's unit normal.
    pub normal: Point,
}

impl Height {
    /// The derivative of `h` along a change of parameters.
    pub fn slope(&self, step: Site) -> f64 {
        dot(self.normal, self.tangents.motion(part(step, 0)))
    }

    /// The change of parameters that moves both points along a vector.
    pub fn step_for(&self, offset: Point) -> Site {
        let below = self.below.map_or([0.0; 2], |below| below.step_for(offset));
        joined(self.tangents.step_for(offset), below)
    }

    /// How fast each parameter moves its surface's point.
    pub fn speeds(&self) -> Site {
        joined(self.tangents.along.map(norm), self.below.map_or([1.0; 2], |b| b.along.map(norm)))
    }

    /// The sine of the angle between the surfaces.
    pub fn sine(&self) -> f64 {
        self.tangents.normal().map_or(1.0, |normal| norm(cross(normal, self.normal)))
    }
}

impl<'a> Pair<'a> {
    pub fn new(first: &'a Span, second: Other<'a>, options: SectionOptions) -> Self {
        let mut pair = Self {
            first,
            second,
            options,
            noise: 0.0,
            scale: f64::INFINITY,
            extensions: [[0.0; 2]; 4],
            is_one_shape: false,
        };
        for (surface, span) in pair.spans() {
            pair.noise += span.noise;
            pair.scale = pair.scale.min(span.bounds.diagonal());
            if options.gap > 0.0 {
                for (axis, side) in EDGES.into_iter().filter(|&(a, side)| span.is_outer[a][side]) {
                    let speed = norm(span.tangents(edge_middle(axis, side)).along[axis]);
                    let extension = (options.gap / speed).min(MOST_EXTENSION);
                    pair.extensions[2 * surface + axis][side] = extension;
                }
            }
        }
        pair.scale = pair.scale.max(pair.noise);
        pair
    }

    /// The same pair with the tolerance as its gap, if that is more. A shape has no gap to itself.
    pub fn loosened(&self) -> Option<Self> {
        let options = SectionOptions { gap: self.options.tolerance, ..self.options };
        let is_looser = options.gap > self.options.gap && !self.is_one_shape;
        is_looser.then(|| Self::new(self.first, self.second, options))
    }

    /// The span that is the first or second surface.
    pub fn span(&self, surface: usize) -> Option<&'a Span> {
        match self.second {
            _ if surface == 0 => Some(self.first),
            Other::Span(span) => Some(span),
            Other::Level(_) => None,
        }
    }

    pub fn spans(&self) -> impl Iterator<Item = (usize, &'a Span)> + use<'a> {
        [self.span(0), self.span(1)].into_iter().flatten().enumerate()
    }

    pub fn patches(&self) -> [usize; 2] {
        from_fn(|surface| self.span(surface).map_or(0, Span::patch))
    }

    #[inline]
    pub fn linear(&self, site: Site) -> Option<Linear> {
        let tangents = self.first.tangents(part(site, 0));
        let [u, v] = tangents.along;
        match self.second {
            Other::Span(span) => {
                let Tangents { point, along: [s, t] } = span.tangents(part(site, 1));
                let residual = vector::sub(tangents.point, point);
                let columns = [u, v, vector::scale(s, -1.0), vector::scale(t, -1.0)];
                Some(Linear { residual, columns, tangents, normal: cross(s, t), noise: self.noise })
            }
            Other::Level(level) => {
                let (height, normal, noise) = level.height(tangents.point)?;
                let [_, s, t] = vector::IDENTITY;
                let columns = [[dot(normal, u), 0.0, 0.0], [dot(normal, v), 0.0, 0.0], s, t];
                let residual = [height, site[2] - 0.5, site[3] - 0.5];
                Some(Linear { residual, columns, tangents, normal, noise: self.noise + noise })
            }
        }
    }

    /// The height of the first surface at `(u, v)`. The foot point is sought from `(s, t)`.
    pub fn height(&self, site: Site) -> Option<Height> {
        if !is_in_reach(site) {
            return None;
        }
        let tangents = self.first.tangents(part(site, 0));
        match self.second {
            Other::Span(span) => {
                let (foot, below) = span.foot(tangents.point, part(site, 1))?;
                let normal = below.normal()?;
                Some(Height {
                    site: joined(part(site, 0), foot),
                    value: dot(normal, vector::sub(tangents.point, below.point)),
                    noise: self.noise,
                    tangents,
                    below: Some(below),
                    normal,
                })
            }
            Other::Level(level) => {
                let (value, normal, noise) = level.height(tangents.point)?;
                Some(Height {
                    site,
                    value,
                    noise: self.noise + noise,
                    tangents,
                    below: None,
                    normal,
                })
            }
        }
    }

    /// The height at about `offset` from another.
    pub fn height_beside(&self, here: &Height, offset: Point) -> Option<Height> {
        self.height(moved(here.site, 1.0, here.step_for(offset)))
    }

    /// The distance within which spans overlap and ends join.
    pub fn closeness(&self) -> f64 {
        self.options.tolerance.max(self.options.gap)
    }

    /// The largest height that counts as touching where `h` has this curvature: a crossing so
    /// shallow has its two sides within the tolerance of each other. The gap is not included.
    pub fn touching_height(&self, noise: f64, curvature: f64) -> f64 {
        let tolerance = self.options.tolerance;
        (0.125 * curvature.abs() * tolerance * tolerance).min(tolerance).max(2.0 * noise)
    }
}

/// The four edges of a span, as the parameter that is constant and its value.
pub(super) const EDGES: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

pub(super) fn edge_middle(axis: usize, side: usize) -> [f64; 2] {
    from_fn(|k| if k == axis { side as f64 } else { 0.5 })
}
