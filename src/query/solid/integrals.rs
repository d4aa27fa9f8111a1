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
//! The knots in u cut the face into *strips*. The part of F within the strip of u is integrated
//! along the loops. The part from a whole strip to the left depends on v alone, so it adds up to
//! integrals over rectangles, between the places where the loops cross that strip's right side.
//! All use Gauss's rule, which is refined until two results agree. Nothing is triangulated.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::poly::gauss;
use crate::solid::{Carrier, Solid, Span, TrimmedFace};
use crate::solve::bracketed_root;

/// The order of each rule that is tried, and its parts of an interval. Only a face that folds or
/// has a cusp needs the last.
const RULES: [(usize, usize); 7] = [(5, 1), (7, 1), (10, 1), (10, 2), (10, 4), (10, 10), (10, 25)];
/// Two results agree within this share of the face's area, or of what gaps leave uncertain.
const AGREEMENT: f64 = 1e-11;
const AGREEMENT_IN_GAPS: f64 = 1e-3;
/// No finer rule is tried once one took this many points.
const MOST_POINTS: usize = 1 << 20;
const POINTS_PER_POLL: usize = 1 << 11;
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
        let rules = RULES.map(|(order, parts)| composite_rule(order, parts));
        // Each shell has its own centre, since a gap costs volume in proportion to its distance.
        let centre_of =
            |face: usize| shells.map_or(skin.bounds, |all| all.boxes[all.of_face[face]]).centre();
        let per_face = control.map(skin.faces.iter().enumerate(), |(number, face), control| {
            let integral = FaceIntegral::new(face, centre_of(number), shells.is_some(), control)?;
            integral.converged(&rules, skin.scales.size, skin.scales.tolerance, control)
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

/// Nodes and weights on the unit interval.
type Rule = Vec<(f64, f64)>;

fn composite_rule(order: usize, parts: usize) -> Rule {
    let width = (parts as f64).recip();
    let in_part = |part: usize| {
        gauss(order).into_iter().map(move |(x, weight)| ((part as f64 + x) * width, weight * width))
    };
    (0..parts).flat_map(in_part).collect()
}

/// The nodes and weights of a rule on an interval.
fn nodes(rule: &[(f64, f64)], [from, to]: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    rule.iter().map(move |&(x, weight)| (from + x * (to - from), weight * (to - from)))
}

/// A stretch of a span of a loop that crosses no cut.
struct Stretch<'a> {
    span: &'a Span,
    locals: [f64; 2],
    strip: usize,
}

/// A whole strip between two values of v, and how often the loops pass it upwards on its right.
struct Block {
    strip: usize,
    v: [f64; 2],
    count: i32,
}

struct FaceIntegral<'a> {
    face: &'a TrimmedFace,
    centre: Point,
    is_closed: bool,
    /// The values of each parameter, within the face, across which no rule may reach.
    cuts: [Vec<f64>; 2],
    stretches: Vec<Stretch<'a>>,
    blocks: Vec<Block>,
}

fn cuts_along(face: &TrimmedFace, axis: usize) -> Result<Vec<f64>> {
    let [lower, upper] = face.region.extent.ends(axis);
    let mut cuts = match &face.carrier {
        Carrier::Nurbs(grid) => memory::collect(grid.breaks[axis].iter().copied())?,
        Carrier::Primitive(placed) if placed.angles()[axis] => {
            let quarters = ((upper - lower) / FRAC_PI_2).ceil();
            (1..quarters as usize).map(|n| lower + (upper - lower) * n as f64 / quarters).collect()
        }
        Carrier::Primitive(_) => Vec::new(),
    };
    cuts.retain(|&cut| lower < cut && cut < upper);
    Ok(cuts)
}

impl<'a> FaceIntegral<'a> {
    fn new(
        face: &'a TrimmedFace,
        centre: Point,
        is_closed: bool,
        control: &Control,
    ) -> Result<Self> {
        let cuts = [cuts_along(face, 0)?, cuts_along(face, 1)?];
        let mut integral =
            Self { face, centre, is_closed, cuts, stretches: Vec::new(), blocks: Vec::new() };
        let mut crossings = Vec::new();
        for ring in &face.region.rings {
            let first = integral.stretches.len();
            for span in &ring.spans {
                integral.add_stretches(span, control)?;
            }
            add_crossings(&integral.stretches[first..], &mut crossings)?;
        }
        integral.add_blocks(crossings)?;
        Ok(integral)
    }

    fn add_stretches(&mut self, span: &'a Span, control: &Control) -> Result<()> {
        let locals = self.cuts_of_span(span, control)?;
        memory::reserve(&mut self.stretches, locals.len())?;
        for ends in locals.windows(2) {
            let [u, ..] = span.point([ends[0].midpoint(ends[1]), 0.0]);
            let strip = self.cuts[0].partition_point(|&cut| cut < u);
            self.stretches.push(Stretch { span, locals: [ends[0], ends[1]], strip });
        }
        Ok(())
    }

    fn add_blocks(&mut self, mut crossings: Vec<StripCrossing>) -> Result<()> {
        crossings.sort_unstable_by(|a, b| a.strip.cmp(&b.strip).then(a.v.total_cmp(&b.v)));
        // The loops are closed, so the count is back at 0 at the top of each strip.
        let mut count = 0;
        for pair in crossings.windows(2) {
            count += pair[0].direction;
            if count == 0 {
                continue;
            }
            let [first, last] =
                [0, 1].map(|k| self.cuts[1].partition_point(|&cut| cut < pair[k].v));
            memory::reserve(&mut self.blocks, last - first + 1)?;
            let mut from = pair[0].v;
            for &to in self.cuts[1][first..last].iter().chain([&pair[1].v]) {
                self.blocks.push(Block { strip: pair[0].strip, v: [from, to], count });
                from = to;
            }
        }
        Ok(())
    }

    /// The sums, and their error as an area.
    fn converged(
        &self,
        rules: &[Rule],
        size: f64,
        tolerance: f64,
        control: &Control,
    ) -> Result<(Sums, f64)> {
        let per_mass = if self.is_closed { size.recip() } else { 1.0 };
        let as_area = [1.0, per_mass, per_mass / size, per_mass / size, per_mass / size];
        let mut sums = self.by_rule(&rules[0], control)?;
        let mut error = 0.0;
        for rule in &rules[1..] {
            let coarse = sums;
            sums = self.by_rule(rule, control)?;
            error = (0..5).map(|k| as_area[k] * (sums[k] - coarse[k]).abs()).fold(0.0, f64::max);
            let area = sums[0].abs();
            let allowed = (AGREEMENT * area).max(AGREEMENT_IN_GAPS * tolerance * area.sqrt());
            let points = (self.stretches.len() + self.blocks.len()) * rule.len().pow(2);
            if error <= allowed || points > MOST_POINTS {
                break;
            }
        }
        Ok((sums, error))
    }

    /// `∮ F dv`.
    fn by_rule(&self, rule: &[(f64, f64)], control: &Control) -> Result<Sums> {
        let left_of = |strip: usize| {
            strip.checked_sub(1).map_or(self.face.region.extent.lower[0], |k| self.cuts[0][k])
        };
        let across = |u: [f64; 2], v: f64| {
            nodes(rule, u)
                .fold([0.0; 5], |sums, (w, weight)| add(sums, weight, self.integrand([w, v])))
        };
        let between_polls = (POINTS_PER_POLL / rule.len().pow(2)).max(1);
        let poll = |number: usize| {
            if number.is_multiple_of(between_polls) { control.check() } else { Ok(()) }
        };
        let mut sums = [0.0; 5];
        for (number, stretch) in self.stretches.iter().enumerate() {
            poll(number)?;
            for (local, weight) in nodes(rule, stretch.locals) {
                let tangents = stretch.span.tangents([local, 0.0]);
                let [u, v, _] = tangents.point;
                let rise = tangents.along[0][1];
                if rise != 0.0 {
                    sums = add(sums, weight * rise, across([left_of(stretch.strip), u], v));
                }
            }
        }
        for (number, block) in self.blocks.iter().enumerate() {
            poll(number)?;
            let u = [left_of(block.strip), left_of(block.strip + 1)];
            for (v, weight) in nodes(rule, block.v) {
                sums = add(sums, weight * f64::from(block.count), across(u, v));
            }
        }
        Ok(sums)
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

/// Where a loop crosses the right side of a strip: to the right if `direction` is 1, else −1.
struct StripCrossing {
    strip: usize,
    v: f64,
    direction: i32,
}

/// Appends the crossings between the stretches of one loop.
fn add_crossings(stretches: &[Stretch], crossings: &mut Vec<StripCrossing>) -> Result<()> {
    for (before, after) in stretches.iter().zip(stretches.iter().cycle().skip(1)) {
        let strips = before.strip.min(after.strip)..before.strip.max(after.strip);
        let [_, v, _] = before.span.point([before.locals[1], 0.0]);
        let direction = if after.strip > before.strip { 1 } else { -1 };
        memory::reserve(crossings, strips.len())?;
        crossings.extend(strips.map(|strip| StripCrossing { strip, v, direction }));
    }
    Ok(())
}
