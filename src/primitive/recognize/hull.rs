//! A bound on the distance from one rational Bézier net to a primitive.
//!
//! The net is in the primitive's frame: h = z runs along the axis, and ρ² = x² + y². A polynomial
//! in the coordinates is a ratio of two Bernstein forms on the net, and lies in the hull of the
//! ratios of their coefficients. That settles h for a plane, and ρ² for a cylinder.
//!
//! A cone and a sheet of a torus are `a·ρ = e`, for a polynomial e. The excess `x = a·ρ − e` is no
//! polynomial, but `f = a²ρ² − e² = x·(x + 2e)` is one:
//!
//! ```text
//! cone   a = cos α   e = h·sin α                  x is the distance
//! torus  a = 2R      e = ±(ρ² + h² + R² − r²)     ∓x = (distance + r)² − r²
//! ```
//!
//! For a number T ≥ 0, these conditions are linear in (e, f). So they hold on the whole net if they
//! hold for each pair of coefficients, and the least such T is the root of a quadratic:
//!
//! ```text
//! x ≤ T    if  f ≤ T² + 2eT  and  −e ≤ T
//! x ≥ −T   if  f ≥ T² − 2eT,  which is sharp, but fails at an apex
//! x ≥ −T   if  f ≥ −(T² + eT)/2,  or if  e ≤ T
//! ```

use super::net::PatchNet;
use super::scaled::Scaled;
use crate::control::Control;
use crate::error::Result;
use crate::primitive::kind::{PrimitiveKind, TorusSheet};
use crate::primitive::shape::Primitive;

/// A net is next to the axis if its least distance from it is below this part of its greatest.
const NEXT_TO_AXIS: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub(super) struct HullBound {
    /// No point of the net is farther from the primitive, but for rounding.
    pub distance: f64,
    /// The parameter whose halving would lower the bound most, if that can be told.
    pub axis: Option<usize>,
}

fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// The axis along which the differences of this order, 1 or 2, are largest.
fn roughest(values: &[f64], counts: [usize; 2], order: usize) -> Option<usize> {
    let along = |line: &[f64], stride: usize| {
        greatest(line.windows(order * stride + 1).map(|run| {
            let first = run[stride] - run[0];
            (if order == 1 { first } else { run[2 * stride] - run[stride] - first }).abs()
        }))
    };
    let in_v = along(values, counts[1]) * (counts[0] - 1) as f64;
    let in_u = greatest(values.chunks(counts[1]).map(|row| along(row, 1))) * (counts[1] - 1) as f64;
    (in_u != in_v).then_some(usize::from(in_v > in_u))
}

impl HullBound {
    /// From coefficients whose hull holds the signed distance.
    fn of(distances: &[f64], counts: [usize; 2]) -> Self {
        let distance = greatest(distances.iter().map(|distance| distance.abs()));
        Self { distance, axis: roughest(distances, counts, 2) }
    }

    fn least(self, other: Self) -> Self {
        if other.distance < self.distance { other } else { self }
    }
}

/// `None` where the weights are not all positive.
pub(super) fn hull_bound(
    primitive: &Primitive,
    net: &PatchNet,
    control: &Control,
) -> Result<Option<HullBound>> {
    use PrimitiveKind::*;
    let [x, y, z, w] = Scaled::coordinates(net);
    let flat = |height: &Scaled| height.over(&w).map(|ratios| HullBound::of(&ratios, w.counts));
    match (primitive.kind, primitive.dimension) {
        (Plane, _) => return Ok(flat(&z)),
        (Line, 2) => return Ok(flat(&y)),
        _ => {}
    }

    let square = |factor: &Scaled| factor.times(factor, control);
    let [xx, yy, ww] = [square(&x)?, square(&y)?, square(&w)?];
    let across = Scaled::sum([(1.0, &xx), (1.0, &yy)]);
    let round = |squares: &Scaled| {
        let mut distances = squares.over(&ww)?;
        for entry in distances.iter_mut().filter(|entry| !entry.is_nan()) {
            *entry = entry.max(0.0).sqrt() - primitive.radius;
        }
        Some(HullBound::of(&distances, ww.counts))
    };
    let of_equation = match primitive.kind {
        Sphere => round(&Scaled::sum([(1.0, &across), (1.0, &square(&z)?)])),
        Circle => round(&across).zip(flat(&z)).map(|(within, off)| HullBound {
            distance: within.distance.hypot(off.distance),
            axis: None,
        }),
        Ellipse => ellipse(primitive, net, [&xx, &yy, &ww]),
        Cone => {
            let (sin, cos) = primitive.angle.sin_cos();
            let e = Scaled::sum([(sin, &z.times(&w, control)?)]);
            let f = Scaled::sum([(cos * cos, &across), (-sin * sin, &square(&z)?)]);
            Excess::new(&e, &f, &ww).map(|excess| {
                // Behind the apex, the foot on the generator is not on the cone.
                let behind = greatest(excess.e.iter().map(|e| -e)) * cos / sin;
                let ([below, above], axis) = excess.range(1.0);
                HullBound { distance: below.max(above).hypot(behind), axis }
            })
        }
        Torus => torus(primitive, [&across, &square(&z)?, &ww], control)?,
        _ => round(&across),
    };
    if !matches!(primitive.kind, Cone | Torus) {
        return Ok(of_equation);
    }
    let sections = across.over(&ww).zip(z.over(&w));
    let of_box = sections.and_then(|(squares, heights)| {
        next_to_axis(primitive, [(&squares, ww.counts), (&heights, w.counts)])
    });
    Ok(match (of_equation, of_box) {
        (Some(sharp), Some(blunt)) => Some(HullBound { axis: blunt.axis, ..sharp.least(blunt) }),
        _ => of_equation.or(of_box),
    })
}

/// At an apex or a pole the equation is singular, and bounds little. A distance changes no faster
/// than its point moves, so there the box round the net in (ρ, h) gives a bound that falls with
/// every halving. This takes the coefficients of ρ² and of h, and is `None` away from the axis.
fn next_to_axis(
    primitive: &Primitive,
    [(squares, square_counts), (heights, height_counts)]: [(&[f64], [usize; 2]); 2],
) -> Option<HullBound> {
    let range = |values: &[f64]| {
        [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick))
    };
    let [nearest, farthest] = range(squares).map(|square| square.max(0.0).sqrt());
    let [lowest, highest] = range(heights);
    let width = farthest - nearest;
    let height = highest - lowest;
    (nearest <= NEXT_TO_AXIS * farthest && height >= 0.0).then(|| {
        let middle = [nearest + 0.5 * width, 0.0, lowest + 0.5 * height];
        let distance = primitive.distance(middle).abs() + 0.5 * width.hypot(height);
        let axis = if width > height {
            roughest(squares, square_counts, 1)
        } else {
            roughest(heights, height_counts, 1)
        };
        HullBound { distance, axis }
    })
}

/// From `ρ²`, `h²` and 1, each times `w²`.
fn torus(
    torus: &Primitive,
    [across, along, ww]: [&Scaled; 3],
    control: &Control,
) -> Result<Option<HullBound>> {
    let major = torus.radius;
    let minor = torus.minor_radius;
    let a_squared = 4.0 * major * major;
    let shifted = |constant: f64| Scaled::sum([(1.0, across), (1.0, along), (constant, ww)]);
    let e = shifted((major - minor) * (major + minor));

    // f has two forms. The second keeps the digits of a tube that is thin beside its ring.
    let (base, rest) = if major < 2.0 * minor {
        (e.clone(), across.clone())
    } else {
        let room = Scaled::sum([(minor * minor, ww), (-1.0, along)]);
        (shifted(-major * major - minor * minor), room)
    };
    let f =
        Scaled::sum([(a_squared, &rest.times(ww, control)?), (-1.0, &base.times(&base, control)?)]);
    let Some(excess) = Excess::new(&e.times(ww, control)?, &f, &ww.times(ww, control)?) else {
        return Ok(None);
    };

    // From how far the squared distance to the tube's centre line can fall and rise.
    let distance = |fall: f64, rise: f64| {
        let inside = fall / (minor + (minor * minor - fall).max(0.0).sqrt());
        inside.max(rise / (minor + (minor * minor + rise).sqrt()))
    };
    let of_circle = |sign: f64| {
        let ([below, above], axis) = excess.range(sign);
        let [fall, rise] = if sign > 0.0 { [above, below] } else { [below, above] };
        HullBound { distance: distance(fall, rise), axis }
    };
    if torus.sheet == TorusSheet::Both {
        // f is the product of the two sheets' excesses, so one of them is within √|f|.
        let root = greatest(excess.f.iter().map(|f| f.abs())).sqrt();
        let either = HullBound {
            distance: distance(root, root),
            axis: roughest(&excess.e, excess.counts, 1),
        };
        return Ok(Some(either.least(of_circle(1.0)).least(of_circle(-1.0))));
    }

    // Next to the axis, the nearest point of the circle may belong to the other sheet.
    let bound = of_circle(if torus.sheet == TorusSheet::Outer { 1.0 } else { -1.0 });
    let near_axis = |squares: Vec<f64>| squares.iter().any(|&it| it <= bound.distance.powi(2));
    if torus.crosses_itself() && across.over(ww).is_none_or(near_axis) {
        return Ok(Some(HullBound { distance: from_pole(torus, bound.distance), axis: None }));
    }
    Ok(Some(bound))
}

/// How far from one sheet a point can be that is within `gap` of the tube's circle. The farthest is
/// on the axis, below the dimple of the outer sheet or above the tip of the inner one.
fn from_pole(torus: &Primitive, gap: f64) -> f64 {
    let major = torus.radius;
    let minor = torus.minor_radius;
    let height = |reach: f64| ((reach - major).max(0.0) * (reach + major)).max(0.0).sqrt();
    let reach = if torus.sheet == TorusSheet::Outer { minor - gap } else { minor + gap };
    if reach < major {
        return height(minor).hypot(major - reach).max(gap);
    }
    gap * (minor + reach) / (height(minor) + height(reach))
}

/// The coefficients of e and f.
struct Excess {
    counts: [usize; 2],
    e: Vec<f64>,
    f: Vec<f64>,
}

impl Excess {
    fn new(e: &Scaled, f: &Scaled, denominator: &Scaled) -> Option<Self> {
        let pairs = Self { counts: e.counts, e: e.over(denominator)?, f: f.over(denominator)? };
        pairs
            .e
            .iter()
            .chain(&pairs.f)
            .all(|entry| entry.is_nan() || (entry * entry).is_finite())
            .then_some(pairs)
    }

    /// How far x can be below and above zero, with e taken `sign` times; and the axis to halve.
    fn range(&self, sign: f64) -> ([f64; 2], Option<usize>) {
        let pairs = || self.e.iter().zip(&self.f).map(|(&e, &f)| (sign * e, f));
        // The greater root of `T² + 2eT − f`, free of cancellation; −e if there is none.
        let root = |e: f64, f: f64| match e * e + f {
            ..=0.0 => -e,
            square if e > 0.0 => f / (square.sqrt() + e),
            square => square.sqrt() - e,
        };
        let excesses: Vec<f64> = pairs().map(|(e, f)| root(e, f)).collect();
        let above = greatest(excesses.iter().copied());
        let below = greatest(excesses.iter().map(|x| -x));

        // The sharp condition holds between two roots, and `below` may be past the second.
        if !pairs().any(|(e, f)| e * e + f < 0.0 || below > e + (e * e + f).sqrt()) {
            return ([below, above], roughest(&excesses, self.counts, 2));
        }
        let blunt = greatest(pairs().map(|(e, f)| root(0.5 * e, -2.0 * f)));
        let highest = greatest(pairs().map(|(e, _)| e));
        ([blunt.min(highest), above], roughest(&self.e, self.counts, 1))
    }
}

/// With `f = (x/a)² + (y/b)² − 1`, the ellipse is met along the ray from its centre within
/// `a·|√(1 + f) − 1|`. Along the gradient, whose length is at least G, f bends by at most `1/b²`,
/// so it is met within `2|f| / (G + √(G² − 4|f|/b²))`.
fn ellipse(ellipse: &Primitive, net: &PatchNet, [xx, yy, ww]: [&Scaled; 3]) -> Option<HullBound> {
    let bends = [ellipse.radius, ellipse.minor_radius].map(|semi_axis| semi_axis.powi(-2));
    let values = Scaled::sum([(bends[0], xx), (bends[1], yy), (-1.0, ww)]).over(ww)?;
    let f = greatest(values.iter().map(|f| f.abs()));
    let along_ray = ellipse.radius * f / (1.0 + (1.0 - f).max(0.0).sqrt());

    // The gradient is linear, so its part along one direction lies in the control points' hull.
    let gradient = |at: &[f64; 4]| [0, 1].map(|k| 2.0 * bends[k] * at[k] / at[3]);
    let [dx, dy] = gradient(&net.values[net.values.len() / 2]);
    let parts = net.values.iter().map(|at| {
        let [gx, gy] = gradient(at);
        if at[3] > 0.0 { ((gx * dx + gy * dy) / dx.hypot(dy)).max(0.0) } else { 0.0 }
    });
    let slope = parts.fold(f64::INFINITY, f64::min);
    let along_gradient = 2.0 * f / (slope + (slope * slope - 4.0 * f * bends[1]).sqrt());
    Some(HullBound { distance: along_ray.min(along_gradient), axis: None })
}
