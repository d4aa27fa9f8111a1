//! Parts made from arrays, each with its signed distance.

use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use zerolocus::{Face, Parametric, Points, Primitive, Solid, SolidOptions};

use crate::common::CONTROL;

pub type Point = [f64; 3];
pub const TOLERANCE: f64 = 1e-7;

pub struct Part {
    pub name: &'static str,
    pub solid: Solid,
    /// Negative inside.
    pub distance: Box<dyn Fn(Point) -> f64>,
}

pub fn close(faces: Vec<Face>) -> Solid {
    Solid::new(faces, &SolidOptions::with_tolerance(TOLERANCE), &CONTROL).unwrap()
}

pub fn open(faces: Vec<Face>) -> Solid {
    let mut options = SolidOptions::with_tolerance(TOLERANCE);
    options.open = true;
    Solid::new(faces, &options, &CONTROL).unwrap()
}

pub fn in_space(points: &[Point]) -> Points<'_> {
    Points::new(points.as_flattened(), 3).unwrap()
}

pub fn length(vector: Point) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

pub fn apart(a: Point, b: Point) -> f64 {
    length(from_fn(|k| a[k] - b[k]))
}

/// The path through points of the plane.
pub fn path(corners: &[[f64; 2]]) -> Parametric {
    let last = corners.len() - 1;
    let knots: Vec<f64> = [0].into_iter().chain(0..=last).chain([last]).map(|k| k as f64).collect();
    Parametric::from_nurbs(Points::new(corners.as_flattened(), 2).unwrap(), None, &[1], &[&knots])
        .unwrap()
}

/// Anticlockwise, if both ranges rise.
pub fn rectangle(u: [f64; 2], v: [f64; 2]) -> Parametric {
    path(&[[u[0], v[0]], [u[1], v[0]], [u[1], v[1]], [u[0], v[1]], [u[0], v[0]]])
}

const CIRCLE_KNOTS: [f64; 12] = [0., 0., 0., 1., 1., 2., 2., 3., 3., 4., 4., 4.];
const CIRCLE: [[f64; 2]; 9] = [
    [1., 0.],
    [1., 1.],
    [0., 1.],
    [-1., 1.],
    [-1., 0.],
    [-1., -1.],
    [0., -1.],
    [1., -1.],
    [1., 0.],
];

fn circle_weight(k: usize) -> f64 {
    [1.0, FRAC_1_SQRT_2][k % 2]
}

/// It runs anticlockwise if `turn` is 1, and clockwise if it is −1.
pub fn circle([u, v]: [f64; 2], radius: f64, turn: f64) -> Parametric {
    let points = CIRCLE.map(|[x, y]| [u + radius * x, v + turn * radius * y]);
    let weights: [f64; 9] = from_fn(circle_weight);
    let points = Points::new(points.as_flattened(), 2).unwrap();
    Parametric::from_nurbs(points, Some(&weights), &[2], &[&CIRCLE_KNOTS]).unwrap()
}

/// The plane where one coordinate has a value. Its parameters are the next two.
pub fn wall(axis: usize, at: f64) -> Face {
    let unit = |k: usize| from_fn(|j| f64::from(j == (axis + k) % 3));
    let plane = Primitive::plane(unit(0).map(|x| at * x), unit(0)).unwrap();
    Face::from_primitive(&plane, [unit(1), unit(2), unit(0)]).unwrap()
}

pub fn on(primitive: zerolocus::Result<Primitive>) -> Face {
    let primitive = primitive.unwrap();
    Face::from_primitive(&primitive, Face::default_axes(&primitive)).unwrap()
}

/// The lower and the upper face along x, along y and along z.
pub fn cuboid(lower: Point, upper: Point) -> Vec<Face> {
    let side = |number: usize| {
        let axis = number / 2;
        let [u, v] = [1, 2].map(|k| [lower[(axis + k) % 3], upper[(axis + k) % 3]]);
        let face =
            wall(axis, [lower, upper][number % 2][axis]).with_loop(&rectangle(u, v)).unwrap();
        if number % 2 == 1 { face } else { face.reversed() }
    };
    (0..6).map(side).collect()
}

pub fn from_cuboid(lower: Point, upper: Point, point: Point) -> f64 {
    let excess: Point = from_fn(|k| (lower[k] - point[k]).max(point[k] - upper[k]));
    length(excess.map(|x| x.max(0.0))) + excess.into_iter().fold(f64::MIN, f64::max).min(0.0)
}

/// A plate of `count` by `count` unit squares, 1 thick, with a hole of radius 1/4 in each.
pub fn plate(count: usize) -> Vec<Face> {
    let mut faces = cuboid([0.0; 3], [count as f64, count as f64, 1.0]);
    for hole in 0..count * count {
        let [x, y] = [hole / count, hole % count].map(|k| k as f64 + 0.5);
        for flat in &mut faces[4..6] {
            *flat = flat.clone().with_loop(&circle([x, y], 0.25, -1.0)).unwrap();
        }
        let bore = on(Primitive::cylinder([x, y, 0.0], [0.0, 0.0, 1.0], 0.25));
        faces.push(bore.with_loop(&rectangle([0.0, TAU], [0.0, 1.0])).unwrap().reversed());
    }
    faces
}

fn from_plate(count: usize, [x, y, z]: Point) -> f64 {
    let side = count as f64;
    let [a, b] = [x, y].map(|t| t - (t.floor().clamp(0.0, side - 1.0) + 0.5));
    let across =
        from_cuboid([0.0, 0.0, -9.0], [side, side, 9.0], [x, y, 0.0]).max(0.25 - a.hypot(b));
    let along = (-z).max(z - 1.0);
    across.max(0.0).hypot(along.max(0.0)) + across.max(along).min(0.0)
}

/// The (ρ, z) of a turned part with a conical tip, a shoulder and a blind conical hole.
const PROFILE: [[f64; 2]; 7] =
    [[0.0, 0.5], [0.5, -1.0], [2.0, -1.0], [2.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 2.0]];

fn turned_face([from, to]: [[f64; 2]; 2]) -> Face {
    let [run, rise] = [to[0] - from[0], to[1] - from[1]];
    if rise == 0.0 {
        let outer = wall(2, from[1]).with_loop(&circle([0.0; 2], from[0].max(to[0]), 1.0)).unwrap();
        let ring = outer.with_loop(&circle([0.0; 2], from[0].min(to[0]), -1.0)).unwrap();
        return if run < 0.0 { ring } else { ring.reversed() };
    }
    let (surface, mut range) = if run == 0.0 {
        (Primitive::cylinder([0.0; 3], [0.0, 0.0, 1.0], from[0]), [from[1], to[1]])
    } else {
        let angle = (run / rise).abs().atan();
        let apex = [0.0, 0.0, from[1] - from[0] * rise / run];
        let axis = [0.0, 0.0, (rise / run).signum()];
        (Primitive::cone(apex, axis, angle), [from[0], to[0]].map(|rho| rho / angle.sin()))
    };
    range.sort_by(f64::total_cmp);
    let face = on(surface).with_loop(&rectangle([0.0, TAU], range)).unwrap();
    if rise > 0.0 { face } else { face.reversed() }
}

pub fn turned() -> Vec<Face> {
    PROFILE.windows(2).map(|pair| turned_face([pair[0], pair[1]])).collect()
}

fn from_turned([x, y, z]: Point) -> f64 {
    let rho = x.hypot(y);
    let mut nearest = f64::MAX;
    let mut sign = 1.0;
    for pair in PROFILE.windows(2) {
        let [run, rise] = [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
        let [a, b] = [rho - pair[0][0], z - pair[0][1]];
        let share = ((a * run + b * rise) / (run * run + rise * rise)).clamp(0.0, 1.0);
        nearest = nearest.min((a - share * run).hypot(b - share * rise));
        if (pair[0][1] > z) != (pair[1][1] > z) && a < b * run / rise {
            sign = -sign;
        }
    }
    sign * nearest
}

/// A NURBS with a seam and two poles.
pub fn ellipsoid([a, b, c]: Point) -> Face {
    let meridian = [[0.0, -1.0], [1.0, -1.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let net = CIRCLE.map(|[x, y]| meridian.map(|[rho, z]| [a * rho * x, b * rho * y, c * z]));
    let weights: [f64; 45] = from_fn(|k| circle_weight(k / 5) * circle_weight(k % 5));
    let knots: [&[f64]; 2] = [&CIRCLE_KNOTS, &[0., 0., 0., 1., 1., 2., 2., 2.]];
    let surface =
        Parametric::from_nurbs(in_space(net.as_flattened()), Some(&weights), &[2, 2], &knots);
    Face::from_parametric(&surface.unwrap()).unwrap()
}

/// The distance from the spheroid with the semi-axes 2, 2 and 1, by a search along its meridian.
fn from_spheroid([x, y, z]: Point) -> f64 {
    let rho = x.hypot(y);
    let distance = |t: f64| (rho - 2.0 * t.cos()).hypot(z.abs() - t.sin());
    let mut range = [0.0, TAU / 4.0];
    for _ in 0..100 {
        let inner = [0.4, 0.6].map(|share| range[0] + share * (range[1] - range[0]));
        let end = usize::from(distance(inner[0]) < distance(inner[1]));
        range[end] = inner[end];
    }
    distance(range[0]).copysign(length([x / 2.0, y / 2.0, z]) - 1.0)
}

pub fn ball(centre: Point, radius: f64) -> Face {
    on(Primitive::sphere(centre, radius))
}

pub fn ring() -> Face {
    on(Primitive::torus([0.0; 3], [0.0, 0.0, 1.0], 1.5, 0.5))
}

/// A cube with a spherical cavity, and a loose ball in that.
pub fn rattle() -> Vec<Face> {
    let inner = vec![ball([0.0; 3], 1.5).reversed(), ball([0.5, 0.0, 0.0], 0.5)];
    [cuboid([-2.0; 3], [2.0; 3]), inner].concat()
}

/// Cubes that share a face, an edge and a corner.
pub const CUBES: [Point; 4] = [[-1., 0., 0.], [0., 0., 0.], [1., 1., 0.], [-2., -1., -1.]];

pub fn cubes() -> Vec<Face> {
    CUBES.iter().flat_map(|&corner| cuboid(corner, corner.map(|x| x + 1.0))).collect()
}

pub fn all() -> Vec<Part> {
    fn part(
        name: &'static str,
        faces: Vec<Face>,
        distance: impl Fn(Point) -> f64 + 'static,
    ) -> Part {
        Part { name, solid: close(faces), distance: Box::new(distance) }
    }
    vec![
        part("cuboid", cuboid([-1.0; 3], [2.0, 1.0, 0.5]), |p| {
            from_cuboid([-1.0; 3], [2.0, 1.0, 0.5], p)
        }),
        part("plate", plate(2), |p| from_plate(2, p)),
        part("turned", turned(), from_turned),
        part("ball", vec![ball([0.0; 3], 1.5)], |p| length(p) - 1.5),
        part("NURBS ball", vec![ellipsoid([1.5; 3])], |p| length(p) - 1.5),
        part("spheroid", vec![ellipsoid([2.0, 2.0, 1.0])], from_spheroid),
        part("ring", vec![ring()], |[x, y, z]| (x.hypot(y) - 1.5).hypot(z) - 0.5),
        part("rattle", rattle(), |p| {
            from_cuboid([-2.0; 3], [2.0; 3], p)
                .max(1.5 - length(p))
                .min(apart(p, [0.5, 0., 0.]) - 0.5)
        }),
        part("cubes", cubes(), |p| {
            let distances = CUBES.map(|corner| from_cuboid(corner, corner.map(|x| x + 1.0), p));
            distances.into_iter().fold(f64::MAX, f64::min)
        }),
    ]
}

/// The multiples of `step` out to 2.5, which lie on seams, poles, axes, edges and faces.
pub fn lattice(step: f64) -> Vec<Point> {
    let count = (2.5 / step) as i32;
    let values = || (-count..=count).map(|k| f64::from(k) * step);
    values().flat_map(|x| values().flat_map(move |y| values().map(move |z| [x, y, z]))).collect()
}

pub fn scattered(count: usize, seed: u64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| from_fn(|_| 5.0 * random.f64() - 2.5)).collect()
}

/// The unit cube, with each face shrunk and moved so that they are up to `gap` apart.
pub fn leaky_cube(gap: f64) -> Vec<Face> {
    let side = |number: usize| {
        let inset = 0.09 * gap * number as f64;
        let range = [inset, 1.0 - inset];
        let face = wall(number / 2, (number % 2) as f64 + 0.25 * gap);
        let face = face.with_loop(&rectangle(range, range)).unwrap();
        if number % 2 == 1 { face } else { face.reversed() }
    };
    (0..6).map(side).collect()
}
