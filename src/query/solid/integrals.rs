//! Area, volume and centroid, by integrals along the trimming loops.
//!
//! With `N = ∂S/∂u × ∂S/∂v` outwards and `x = S − c` for a centre c, the divergence theorem gives
//! the area `∬ |N|`, the volume `∬ x·N/3` and its moment `∬ x·(x·N)/4`. Green's theorem turns each
//! into one along the loops:
//!
//! ```text
//! ∬ f du dv = ∮ F dv,    F(u, v) = ∫ f(w, v) dw from the face's least u to u.
//! ```
//!
//! Both integrals are cut at the knots, and use Gauss's rule on parts that are halved until two
//! results agree. Nothing is triangulated.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::solid::{Carrier, Solid, Span, TrimmedFace};
use crate::poly::gauss;
use crate::solve::bracketed_root;

/// The order of the rule along the loops, and the most that is used across the face.
const ORDER: usize = 8;
/// Two results agree within this share of the face's area, or of what gaps leave uncertain.
const AGREEMENT: f64 = 1e-11;
const AGREEMENT_IN_GAPS: f64 = 1e-4;
/// The most parts of one interval. Only a face that folds or has a cusp needs them.
const MOST_PARTS: usize = 32;
/// No finer rule is tried once one took this many points.
const MOST_POINTS: usize = 1 << 20;
/// The places at which a span of a loop is compared with the knots.
const KNOT_SAMPLES: usize = 8;

/// The size and place of a solid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolidMeasures {
    /// The area of all faces.
    pub area: f64,
    /// The volume, in which bodies that overlap each count. An open shell has none.
    pub volume: Option<f64>,
    /// The centroid of that volume, or of an open shell's area.
    pub centroid: Point,
    /// An estimate of the relative error of the integrals. Gaps between faces are not part of it.
    pub error: f64,
}

/// The area, the mass, and the three moments of the mass. That is the volume, or else the area.
type Sums = [f64; 5];

fn add(sums: Sums, factor: f64, more: Sums) -> Sums {
    from_fn(|k| sums[k] + factor * more[k])
}

impl Solid {
    /// The area, volume and centroid.
    pub fn measures(&self, control: &Control) -> Result<SolidMeasures> {
        let skin = self.skin();
        let shells = self.shells("volume").ok();
        let rule = gauss(ORDER);
        // Each shell has its own centre, since a gap costs volume in proportion to its distance.
        let centre_of =
            |face: usize| shells.map_or(skin.bounds, |all| all.boxes[all.of_face[face]]).centre();
        let per_face = control.map(skin.faces.iter().enumerate(), |(number, face), control| {
            let integral = FaceIntegral::new(face, centre_of(number), shells.is_some(), &rule)?;
            integral.converged(skin.scales.size, skin.scales.tolerance, control)
        })?;

        let centre = skin.bounds.centre();
        let mut total = [0.0; 5];
        let mut uncertain_area = 0.0;
        for (face, &(sums, error)) in per_face.iter().enumerate() {
            let [x, y, z] = vector::sub(centre_of(face), centre);
            total = add(add(total, 1.0, sums), sums[1], [0.0, 0.0, x, y, z]);
            uncertain_area += error;
        }
        let [area, mass, x, y, z] = total;
        ensure!(mass > 0.0, Degenerate, "the faces have no area, or enclose no volume");
        Ok(SolidMeasures {
            area,
            volume: shells.map(|_| mass),
            centroid: vector::step(centre, mass.recip(), [x, y, z]),
            error: (uncertain_area / area).max(f64::EPSILON),
        })
    }
}

struct FaceIntegral<'a> {
    face: &'a TrimmedFace,
    centre: Point,
    is_closed: bool,
    rule: &'a [(f64, f64)],
    /// The values of each parameter, within the face, across which no rule may reach.
    cuts: [Vec<f64>; 2],
}

impl<'a> FaceIntegral<'a> {
    fn new(
        face: &'a TrimmedFace,
        centre: Point,
        is_closed: bool,
        rule: &'a [(f64, f64)],
    ) -> Result<Self> {
        let cuts_along = |k: usize| -> Result<Vec<f64>> {
            let [lower, upper] = face.region.extent[k];
            let mut cuts = match &face.carrier {
                Carrier::Nurbs(grid) => memory::collect(grid.breaks[k].iter().copied())?,
                Carrier::Primitive(placed) if placed.angles()[k] => {
                    let quarters = ((upper - lower) / FRAC_PI_2).ceil();
                    (1..quarters as usize)
                        .map(|n| lower + (upper - lower) * n as f64 / quarters)
                        .collect()
                }
                Carrier::Primitive(_) => Vec::new(),
            };
            cuts.retain(|&cut| lower < cut && cut < upper);
            Ok(cuts)
        };
        Ok(Self { face, centre, is_closed, rule, cuts: [cuts_along(0)?, cuts_along(1)?] })
    }

    /// The sums, and their error as an area.
    fn converged(&self, size: f64, tolerance: f64, control: &Control) -> Result<(Sums, f64)> {
        let per_mass = if self.is_closed { size.recip() } else { 1.0 };
        let as_area = [1.0, per_mass, per_mass / size, per_mass / size, per_mass / size];
        let mut parts = 1;
        let (mut coarse, _) = self.along_loops(parts, control)?;
        loop {
            parts *= 2;
            let (fine, points) = self.along_loops(parts, control)?;
            let error =
                (0..5).map(|k| as_area[k] * (fine[k] - coarse[k]).abs()).fold(0.0, f64::max);
            let area = fine[0].abs();
            let allowed = (AGREEMENT * area).max(AGREEMENT_IN_GAPS * tolerance * area.sqrt());
            if error <= allowed || parts == MOST_PARTS || points > MOST_POINTS {
                return Ok((fine, error));
            }
            coarse = fine;
        }
    }

    /// The nodes and weights of the rule on equal parts of an interval.
    fn nodes(&self, [from, to]: [f64; 2], parts: usize) -> impl Iterator<Item = (f64, f64)> {
        let width = (to - from) / parts as f64;
        (0..parts).flat_map(move |part| {
            self.rule
                .iter()
                .map(move |&(x, weight)| (from + (part as f64 + x) * width, weight * width))
        })
    }

    /// `∮ F dv`, and the number of points that it took.
    fn along_loops(&self, parts: usize, control: &Control) -> Result<(Sums, usize)> {
        let mut sums = [0.0; 5];
        let mut points = 0;
        for span in self.face.region.rings.iter().flat_map(|ring| &ring.spans) {
            for ends in self.cuts_of_span(span, control)?.windows(2) {
                for (local, weight) in self.nodes([ends[0], ends[1]], parts) {
                    let tangents = span.tangents([local, 0.0]);
                    let [u, v, _] = tangents.point;
                    let rise = tangents.along[0][1];
                    if rise != 0.0 {
                        sums = add(
                            sums,
                            weight * rise,
                            self.across([u, v], parts, &mut points, control)?,
                        );
                    }
                }
            }
        }
        Ok((sums, points))
    }

    /// The local parameters at which a span of a loop crosses a cut, with 0 and 1, in order.
    fn cuts_of_span(&self, span: &Span, control: &Control) -> Result<Vec<f64>> {
        control.check()?;
        let mut locals = vec![0.0, 1.0];
        for k in 0..2 {
            let value = |local: f64| span.point([local, 0.0])[k];
            for sample in (0..KNOT_SAMPLES).filter(|_| !self.cuts[k].is_empty()) {
                let ends = [sample, sample + 1].map(|n| n as f64 / KNOT_SAMPLES as f64);
                let passed = ends.map(|end| self.cuts[k].partition_point(|&cut| cut <= value(end)));
                let crossed = &self.cuts[k][passed[0].min(passed[1])..passed[0].max(passed[1])];
                memory::reserve(&mut locals, crossed.len())?;
                let root = |cut: &f64| bracketed_root(|local| value(local) - cut, ends[0], ends[1]);
                locals.extend(crossed.iter().map(root));
            }
        }
        locals.sort_unstable_by(f64::total_cmp);
        locals.dedup_by(|a, b| *a - *b <= f64::EPSILON);
        Ok(locals)
    }

    /// `F(u, v)`.
    fn across(
        &self,
        [u, v]: [f64; 2],
        parts: usize,
        points: &mut usize,
        control: &Control,
    ) -> Result<Sums> {
        // On a plane the rule is exact.
        let is_plane =
            matches!(&self.face.carrier, Carrier::Primitive(placed) if !placed.angles()[0]);
        let mut sums = [0.0; 5];
        let mut from = self.face.region.extent[0][0];
        for to in self.cuts[0].iter().copied().take_while(|&cut| cut < u).chain([u]) {
            for (w, weight) in self.nodes([from, to], if is_plane { 1 } else { parts }) {
                sums = add(sums, weight, self.integrand([w, v]));
                control.check_at(4 * *points + 3)?;
                *points += 1;
            }
            from = to;
        }
        Ok(sums)
    }

    fn integrand(&self, at: [f64; 2]) -> Sums {
        let tangents = self.face.carrier.tangents(at);
        let normal = vector::cross(tangents.along[0], tangents.along[1]);
        let offset = vector::sub(tangents.point, self.centre);
        let area = vector::norm(normal);
        let flux = self.face.sign * vector::dot(offset, normal);
        let [mass, lever] = if self.is_closed { [flux / 3.0, flux / 4.0] } else { [area; 2] };
        let [x, y, z] = vector::scale(offset, lever);
        [area, mass, x, y, z]
    }
}
