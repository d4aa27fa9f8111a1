//! Estimates in closed form, from which the iteration starts.
//!
//! Once the axis of a surface of revolution is known, its points fall on one line or circle in
//! (ρ, h), which is an algebraic fit. The axis comes from normals, since every normal line meets it
//! (Pottmann and Randrup, *Rotational and Helical Surface Approximation for Reverse Engineering*,
//! 1998), or its direction is given and only its place is fitted.

use std::array::from_fn;

use super::algebraic::Algebraic;
use super::ellipse;
use super::model::Estimate;
use super::revolution::Revolution;
use super::triangular::Triangular;
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Point, complement};
use crate::primitive::kind::PrimitiveKind;
use crate::primitive::shape::Primitive;

/// Keeps a linear fit finite where the points leave an unknown free.
const RIDGE: f64 = 1e-12;
/// A normal that is nearer than this to the plane across a torus's axis does not tell its sheet.
const LEAST_TILT: f64 = 1e-3;

pub(crate) fn centroid(points: &[(Point, f64)]) -> Point {
    let total: f64 = points.iter().map(|entry| entry.1).sum();
    points.iter().fold([0.0; 3], |sum, &(point, weight)| vector::step(sum, weight / total, point))
}

/// The point nearest to the centroid, of those whose index is `allowed`. Curvatures stated there
/// depend least on each other.
pub(crate) fn central(points: &[(Point, f64)], allowed: impl Fn(usize) -> bool) -> Option<usize> {
    let middle = centroid(points);
    let gaps = (0..points.len()).map(|k| (vector::distance(points[k].0, middle), k));
    Some(gaps.filter(|gap| allowed(gap.1)).min_by(|a, b| a.0.total_cmp(&b.0))?.1)
}

/// The line or plane through a point, and a flat start for any other kind but the ellipse. A line
/// runs `along`, and so does the meridian of a surface.
pub(crate) fn flat(
    kind: PrimitiveKind,
    dimension: usize,
    base: Point,
    along: Point,
    normal: Point,
) -> Estimate {
    let in_space = kind.is_space_curve(dimension);
    let meridian = if in_space { vector::cross(along, normal) } else { along };
    Estimate::Revolution(Revolution { dimension, ..Revolution::flat(kind, base, meridian, normal) })
}

/// The unit normal of the nearest plane, or in two dimensions of the nearest line.
pub(crate) fn normal(dimension: usize, points: &[(Point, f64)]) -> Point {
    let gradient = if dimension == 2 {
        Algebraic::<2, 3>::fit(points).value_and_gradient([0.0; 3]).1
    } else {
        Algebraic::<3, 4>::fit(points).value_and_gradient([0.0; 3]).1
    };
    vector::unit(gradient).unwrap_or(IDENTITY[1])
}

/// A plane, or a line that runs from the centroid towards the farthest point.
pub(crate) fn straight(kind: PrimitiveKind, dimension: usize, points: &[(Point, f64)]) -> Estimate {
    let middle = centroid(points);
    if kind.is_space_curve(dimension) {
        let offsets = points.iter().map(|entry| vector::sub(entry.0, middle));
        let longest = offsets.max_by(|a, b| vector::dot(*a, *a).total_cmp(&vector::dot(*b, *b)));
        let along = longest.and_then(vector::unit).unwrap_or(IDENTITY[0]);
        return flat(kind, dimension, middle, along, complement(along)[0]);
    }
    let normal = normal(dimension, points);
    let along = if dimension == 2 { [normal[1], -normal[0], 0.0] } else { complement(normal)[0] };
    flat(kind, dimension, middle, along, normal)
}

pub(crate) fn sphere(points: &[(Point, f64)]) -> Option<Estimate> {
    let near = points[central(points, |_| true)?].0;
    let (base, normal, c) = Algebraic::<3, 5>::fit(points).foot(near)?;
    let flat = Revolution::flat(PrimitiveKind::Sphere, base, complement(normal)[0], normal);
    Some(Estimate::Revolution(Revolution { k: c, c, ..flat }))
}

/// A circle in the plane, or in space about the unit vector `axis`.
pub(crate) fn circle(dimension: usize, points: &[(Point, f64)], axis: Point) -> Option<Estimate> {
    let near = points[central(points, |_| true)?].0;
    let across = if dimension == 2 { [IDENTITY[0], IDENTITY[1]] } else { complement(axis) };
    let project = |&(point, weight): &(Point, f64)| {
        let [x, y] = across.map(|direction| vector::dot(direction, vector::sub(point, near)));
        ([x, y, 0.0], weight)
    };
    let lift = |[x, y, _]: Point| vector::step(vector::scale(across[0], x), y, across[1]);
    let projected: Vec<_> = points.iter().map(project).collect();
    let (foot, normal, curvature) = Algebraic::<2, 4>::fit(&projected).foot([0.0; 3])?;
    let base = vector::add(near, lift(foot));
    let kind = PrimitiveKind::Circle;
    Some(Estimate::Revolution(if dimension == 2 {
        let tangent = [normal[1], -normal[0], 0.0];
        Revolution { dimension, c: curvature, ..Revolution::flat(kind, base, tangent, normal) }
    } else {
        Revolution { k: curvature, ..Revolution::flat(kind, base, axis, lift(normal)) }
    }))
}

/// The algebraic conic, if it is an ellipse.
pub(crate) fn conic(points: &[(Point, f64)]) -> Option<Estimate> {
    let [one, x, y, s, xy, difference] = Algebraic::<2, 6>::fit(points).0;
    ellipse::from_conic([one, x, y, s + difference, xy, s - difference]).map(Estimate::Ellipse)
}

/// A cylinder, cone or torus whose axis has this unit direction.
///
/// With x and y across the axis, `x² + y² + A·x + B·y + C + D·h + E·h²` vanishes on a cone and
/// nearly does on a band of a torus. For a cylinder, D = E = 0.
pub(crate) fn along(kind: PrimitiveKind, points: &[(Point, f64)], axis: Point) -> Option<Estimate> {
    let [first, second] = complement(axis);
    let rows = points.iter().map(|&(point, weight)| {
        let [x, y, h] = vector::apply(&[first, second, axis], point);
        [x, y, 1.0, h, h * h, x * x + y * y].map(|term| weight.sqrt() * term)
    });
    let unknowns = if kind == PrimitiveKind::Cylinder { 3 } else { 5 };
    let [a, b, ..] = Triangular::of(rows).damped(unknowns, RIDGE).least_squares(unknowns);
    about(kind, points, vector::step(vector::scale(first, -0.5 * a), -0.5 * b, second), axis)
}

/// A cylinder, cone or torus from a unit normal for each point. Their signs do not matter, and a
/// zero one is ignored.
pub(crate) fn from_normals(
    kind: PrimitiveKind,
    points: &[(Point, f64)],
    normals: &[Point],
) -> Option<Estimate> {
    if kind == PrimitiveKind::Cylinder {
        let axis = Triangular::of(normals.iter().copied()).least_vector(|x| x);
        return along(kind, points, vector::unit(axis)?);
    }
    // A turn about the axis moves the point p by `shift + axis × p`, at right angles to its normal.
    let rows = points.iter().zip(normals).map(|(&(point, _), &normal)| {
        let moment = vector::cross(point, normal);
        from_fn(|k| if k < 3 { normal[k] } else { moment[k - 3] })
    });
    let only_axis = |x: [f64; 6]| from_fn(|k| if k < 3 { 0.0 } else { x[k] });
    let motion = Triangular::of(rows).least_vector(only_axis);
    let [shift, turn]: [Point; 2] = [0, 3].map(|first| from_fn(|k| motion[first + k]));
    let on_axis = vector::scale(vector::cross(turn, shift), vector::dot(turn, turn).recip());
    about(kind, points, on_axis, vector::unit(turn)?)
}

/// A cone or torus from a unit normal and a unit tangent of the parallel at each point. The plane
/// across such a tangent holds the axis. Zero vectors are ignored.
pub(crate) fn from_parallels(
    kind: PrimitiveKind,
    points: &[(Point, f64)],
    normals: &[Point],
    tangents: &[Point],
) -> Option<Estimate> {
    let axis = vector::unit(Triangular::of(tangents.iter().copied()).least_vector(|x| x))?;
    let [first, second] = complement(axis);
    let rows = points.iter().zip(tangents).map(|(&(point, _), &tangent)| {
        [first, second, vector::scale(point, -1.0)].map(|it| vector::dot(tangent, it))
    });
    let [x, y, _] = Triangular::of(rows).damped(2, RIDGE).least_squares(2);
    let on_axis = vector::step(vector::scale(first, x), y, second);
    if kind != PrimitiveKind::Torus {
        return about(kind, points, on_axis, axis);
    }
    about(kind, &on_one_sheet(points, normals, on_axis, axis)?, on_axis, axis)
}

/// The points of a torus that are on the sheet which has the most.
///
/// In (ρ, h), the normal line of a point passes through the tube's centre, `(R, H)` on one sheet and
/// `(−R, H)` on the other. With the normal (a, b) and `m = b·ρ − a·h`, that is `m + a·H = ±b·R`,
/// whose square is linear in H, H² and R².
fn on_one_sheet(
    points: &[(Point, f64)],
    normals: &[Point],
    on_axis: Point,
    axis: Point,
) -> Option<Vec<(Point, f64)>> {
    let line = Primitive::from_triples(PrimitiveKind::Line, 3, [on_axis, axis, [0.0; 3]]).ok()?;
    let normal_line = |(&(point, _), &normal): (&(Point, f64), &Point)| {
        let (directions, [rho, h]) = line.section_through(point);
        let [a, b] = directions.map(|direction| vector::dot(direction, normal));
        [a, b, b * rho - a * h]
    };
    let lines: Vec<_> = points.iter().zip(normals).map(normal_line).collect();
    let rows = lines.iter().map(|&[a, b, m]| [2.0 * m * a, a * a, -b * b, m * m]);
    let height = Triangular::of(rows).damped(3, RIDGE).least_squares(3)[0];

    let mut sheets = [Vec::new(), Vec::new()];
    for (&entry, &[a, b, m]) in points.iter().zip(&lines) {
        if b.abs() > LEAST_TILT {
            sheets[usize::from((m + a * height) * b > 0.0)].push(entry);
        }
    }
    let most = sheets.into_iter().max_by_key(Vec::len)?;
    Some(if 4 * most.len() > points.len() { most } else { points.to_vec() })
}

/// A cylinder, cone or torus about a given axis.
pub(crate) fn about(
    kind: PrimitiveKind,
    points: &[(Point, f64)],
    on_axis: Point,
    axis: Point,
) -> Option<Estimate> {
    // The points in (ρ, h), and a base among them that is clear of the axis.
    let line = Primitive::from_triples(PrimitiveKind::Line, 3, [on_axis, axis, [0.0; 3]]).ok()?;
    let section = |&(point, weight): &(Point, f64)| {
        let [rho, h] = line.section_through(point).1;
        ([rho, h, 0.0], weight)
    };
    let mut profile: Vec<_> = points.iter().map(section).collect();
    let mean_rho = centroid(&profile)[0];
    let near = points[central(points, |k| profile[k].0[0] >= 0.5 * mean_rho)?].0;
    let ([outwards, _], [near_rho, near_h]) = line.section_through(near);
    for (point, _) in &mut profile {
        *point = vector::sub(*point, [near_rho, near_h, 0.0]);
    }

    // The meridian.
    let (foot, normal, c) = match kind {
        PrimitiveKind::Cylinder => ([mean_rho - near_rho, 0.0, 0.0], IDENTITY[0], 0.0),
        PrimitiveKind::Cone => Algebraic::<2, 3>::fit(&profile).foot([0.0; 3])?,
        _ => Algebraic::<2, 4>::fit(&profile).foot([0.0; 3])?,
    };
    let tangent = [-normal[1], normal[0], 0.0];
    let lift = |[rho, h, _]: Point| vector::step(vector::scale(outwards, rho), h, axis);
    let flat = Revolution::flat(kind, vector::add(near, lift(foot)), lift(tangent), lift(normal));
    let rho = near_rho + foot[0];
    Some(Estimate::Revolution(Revolution { g: -tangent[0] / rho, k: -normal[0] / rho, c, ..flat }))
}

/// A simpler estimate as one of this kind, if it is a special case of it.
pub(crate) fn promoted(simpler: &Estimate, kind: PrimitiveKind) -> Option<Estimate> {
    use PrimitiveKind::*;
    let Estimate::Revolution(shape) = *simpler else { return None };
    match (shape.kind, kind) {
        (Circle, Ellipse) => {
            let circle = shape.primitive().ok()?;
            let minor_radius = circle.radius;
            Some(Estimate::Ellipse(Primitive { kind, axis: IDENTITY[0], minor_radius, ..circle }))
        }
        // A straight piece of tube, whose meridian is the cylinder's parallel.
        (Cylinder, Torus) => {
            let tube = Revolution::flat(kind, shape.base, shape.axes[1], shape.axes[2]);
            Some(Estimate::Revolution(Revolution { c: shape.k, ..tube }))
        }
        (Cylinder, Cone) | (Sphere | Cone, Torus) => {
            Some(Estimate::Revolution(Revolution { kind, ..shape }))
        }
        _ => None,
    }
}
