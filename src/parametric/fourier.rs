//! Descriptors of a closed polygon, and how far they are from it.
//!
//! The method is that of Kuhl and Giardina (*Elliptic Fourier features of a closed contour*, 1982).
//! With the perimeter T as 2π of the parameter t, summation by parts leaves one term per vertex:
//!
//! ```text
//! aₖ + i·bₖ = T / (2π²k²) · Σ (u_before − u_after) · e^{ikt}
//! ```
//!
//! Here u is the x part of an edge's unit direction. Its y part gives `cₖ + i·dₖ`.

use std::f64::consts::{PI, TAU};

use wide::f64x4;

use crate::control::limits::MAX_HARMONICS;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, Points, vector};
pub use crate::poly::trigonometric::Outline;
use crate::poly::trigonometric::{CHUNK, Deviation, check_harmonics};

/// Vertices whose harmonics are summed side by side.
const LANES: usize = 4;
/// A tolerance also holds between the vertices: at steps of this fraction of the perimeter.
const EDGE_STEP: f64 = 1.0 / 256.0;
/// Steps toward the nearest point of the curve. They start close, so few are ever taken.
const FOOT_STEPS: usize = 30;

impl Outline {
    /// The first `harmonics` harmonics of the closed polygon through `points`, in either direction.
    ///
    /// The parameter is arc length from the first point, and the centre is the polygon's mean, as
    /// in pyefd. Repeated points are harmless, and the closing edge is implied.
    pub fn from_points(points: Points, harmonics: usize, control: &Control) -> Result<Self> {
        check_harmonics(harmonics)?;
        let polygon = Polygon::new(points)?;
        polygon.outline(harmonics, control)?.to_world(&polygon.frame)
    }

    /// The outline with the fewest harmonics that passes within `tolerance` of the polygon through
    /// `points`: of its vertices, and of points along its longer edges.
    pub fn from_tolerance(points: Points, tolerance: f64, control: &Control) -> Result<Self> {
        ensure!(tolerance.is_finite(), NotFinite, "tolerance is {tolerance}; give a distance");
        ensure!(
            tolerance > 0.0,
            InvalidArgument,
            "tolerance is {tolerance}; give a positive distance"
        );
        let polygon = Polygon::new(points)?;
        let all = polygon.outline(MAX_HARMONICS, control)?;
        let samples = polygon.samples()?;
        let limit = tolerance * polygon.scale();
        let mut worst = 0;
        for harmonics in 1..=MAX_HARMONICS {
            let outline = Outline::new(all.centre(), all.descriptors()[..harmonics].to_vec())?;
            // The sample that failed last time is the likeliest to fail again.
            let mut failure = None;
            for (done, at) in (worst..samples.len()).chain(0..worst).enumerate() {
                if done % 256 == 0 {
                    control.check()?;
                }
                if outline.gap(samples[at]) > limit {
                    failure = Some(at);
                    break;
                }
            }
            match failure {
                Some(at) => worst = at,
                None => return outline.to_world(&polygon.frame)?.measured_against(points, control),
            }
        }
        let best = all.to_world(&polygon.frame)?.measured_against(points, control)?.deviation;
        fail!(
            NotConverged,
            "tolerance {tolerance:e} is not met by {MAX_HARMONICS} harmonics, which stay within {:.3e}; raise it",
            best.map_or(f64::NAN, |deviation| deviation.largest)
        )
    }

    /// The same outline, which now knows its distance from the points it was made from. A model
    /// made from it has that distance in its report.
    pub fn measured_against(self, points: Points, control: &Control) -> Result<Self> {
        let polygon = Polygon::new(points)?;
        let scale = polygon.scale();
        let [x, y, _] = polygon.frame.to_local([self.centre()[0], self.centre()[1], 0.0]);
        let local = Outline::new(
            [x, y],
            self.descriptors().iter().map(|row| row.map(|v| v * scale)).collect(),
        )?;
        let parts = control.map(polygon.vertices.chunks(CHUNK / 16), |vertices, _| {
            let gaps = vertices.iter().map(|&vertex| local.gap(vertex));
            Ok(gaps.fold((0.0, 0.0), |(squares, largest), gap| {
                (squares + gap * gap, gap.max(largest))
            }))
        })?;
        let squares: f64 = parts.iter().map(|part| part.0).sum();
        let rms = (squares / polygon.vertices.len() as f64).sqrt() / scale;
        let largest = parts.iter().map(|part| part.1).fold(0.0, f64::max) / scale;
        Ok(self.with_deviation(Deviation { rms, largest }))
    }

    /// The distance from a point of the polygon to the stretch of the curve that stands for it.
    fn gap(&self, Vertex { point, mut angle }: Vertex) -> f64 {
        let longest_step = 0.5 / self.descriptors().len() as f64;
        let mut at = self.derivatives::<3>(angle);
        let mut gap = vector::distance(at[0], point);
        let mut damping = 1.0;
        for _ in 0..FOOT_STEPS {
            let offset = vector::sub(at[0], point);
            let speed = vector::dot(at[1], at[1]);
            let curvature =
                (speed + vector::dot(offset, at[2])).max(0.1 * speed).max(f64::MIN_POSITIVE);
            let step = damping
                * (-vector::dot(offset, at[1]) / curvature).clamp(-longest_step, longest_step);
            if step.abs() * speed.sqrt() <= 1e-5 * gap + f64::EPSILON {
                break;
            }
            let trial = self.derivatives::<3>(angle + step);
            let trial_gap = vector::distance(trial[0], point);
            if trial_gap < gap {
                angle += step;
                at = trial;
                gap = trial_gap;
                damping = 1.0;
            } else {
                damping *= 0.25;
            }
        }
        gap
    }
}

#[derive(Clone, Copy)]
struct Vertex {
    point: Point,
    /// Arc length from the first vertex, with the perimeter as 2π.
    angle: f64,
}

/// A closed polygon in local coordinates, with no edge of length zero.
struct Polygon {
    frame: Frame,
    vertices: Vec<Vertex>,
    perimeter: f64,
    /// The rounding of the caller's coordinates, in local units.
    resolution: f64,
}

impl Polygon {
    fn new(points: Points) -> Result<Self> {
        ensure!(
            points.dimension() == 2,
            InvalidArgument,
            "points: an outline needs points in the plane"
        );
        let too_few =
            |count| error!(Degenerate, "points: an outline needs 3 distinct points, not {count}");
        let bounds = Bounds::around(points.iter()).ok_or_else(|| too_few(0))?;
        let frame = Frame::around(2, &bounds)?;
        let origin = frame.origin();
        let scale = frame.matrix()[0][0];

        // Walk round, and leave out the repeats.
        let mut vertices: Vec<Vertex> = memory::with_capacity(points.len())?;
        let mut perimeter = 0.0;
        for point in points.iter().map(|point| vector::scale(vector::sub(point, origin), scale)) {
            let edge = vertices.last().map(|last| vector::distance(last.point, point));
            if edge != Some(0.0) {
                perimeter += edge.unwrap_or(0.0);
                vertices.push(Vertex { point, angle: perimeter });
            }
        }
        let closing = vector::distance(vertices[0].point, vertices[vertices.len() - 1].point);
        if closing == 0.0 && vertices.len() > 1 {
            vertices.pop();
        }
        if vertices.len() < 3 {
            return Err(too_few(vertices.len()));
        }
        perimeter += closing;
        vertices.iter_mut().for_each(|vertex| vertex.angle *= TAU / perimeter);
        let reach = origin[0].abs().max(origin[1].abs()) * scale + 1.0;
        let polygon = Self { frame, vertices, perimeter, resolution: 4.0 * f64::EPSILON * reach };
        let [width, height, _] =
            vector::sub(vector::scale(bounds.upper, scale), vector::scale(bounds.lower, scale));
        ensure!(
            !polygon.is_flat(width.max(height)),
            Degenerate,
            "points: all are collinear, so they enclose nothing"
        );
        Ok(polygon)
    }

    fn scale(&self) -> f64 {
        self.frame.matrix()[0][0]
    }

    /// `side` is the longer side of the box round the vertices.
    fn is_flat(&self, side: f64) -> bool {
        let offset = |vertex: &Vertex| vector::sub(vertex.point, self.vertices[0].point);
        // Some vertex is half a side away, and its chord is long enough to judge by.
        let is_long = |chord: &Point| chord[0].abs().max(chord[1].abs()) >= 0.45 * side;
        let Some(chord) = self.vertices.iter().map(offset).find(is_long) else { return true };
        let width = 4.0 * self.resolution * vector::norm(chord);
        self.vertices.iter().all(|vertex| vector::cross(chord, offset(vertex))[2].abs() <= width)
    }

    /// The ends of the edge that leaves a vertex.
    fn edge(&self, index: usize) -> (Vertex, Vertex) {
        let next = self.vertices.get(index + 1).copied();
        (self.vertices[index], next.unwrap_or(Vertex { angle: TAU, ..self.vertices[0] }))
    }

    fn outline(&self, harmonics: usize, control: &Control) -> Result<Outline> {
        let count = self.vertices.len();
        let mut sums = vec![[f64x4::ZERO; 4]; harmonics];
        let direction = |(a, b): (Vertex, Vertex)| {
            let [x, y, _] = vector::sub(b.point, a.point);
            let length = vector::norm([x, y, 0.0]);
            [x / length, y / length]
        };
        let mut centre = [0.0; 3];
        let mut before = direction(self.edge(count - 1));
        for start in (0..count).step_by(LANES) {
            if start % CHUNK == 0 {
                control.check()?;
            }

            // The turn at each of the next few vertices.
            let [mut angles, mut turn_x, mut turn_y] = [[0.0; LANES]; 3];
            for (lane, index) in (start..count.min(start + LANES)).enumerate() {
                let (a, b) = self.edge(index);
                let after = direction((a, b));
                angles[lane] = a.angle;
                turn_x[lane] = before[0] - after[0];
                turn_y[lane] = before[1] - after[1];
                centre = vector::step(centre, b.angle - a.angle, vector::add(a.point, b.point));
                before = after;
            }

            // Add them to every harmonic.
            let (sin, cos) = f64x4::new(angles).sin_cos();
            let turn_x = f64x4::new(turn_x);
            let turn_y = f64x4::new(turn_y);
            let mut re = cos;
            let mut im = sin;
            for [a, b, c, d] in &mut sums {
                *a += turn_x * re;
                *b += turn_x * im;
                *c += turn_y * re;
                *d += turn_y * im;
                [re, im] = [re * cos - im * sin, re * sin + im * cos];
            }
        }
        let centre = vector::scale(centre, 0.5 / TAU);
        // A harmonic that symmetry cancels comes out as rounding, which would raise the degree.
        let noise = self.resolution + f64::EPSILON * self.perimeter * (count as f64).sqrt();
        let rows = sums.iter().zip(1..).map(|(sums, k)| {
            let weight = self.perimeter / (2.0 * PI * PI * f64::from(k * k));
            let row = sums.map(|lanes| weight * lanes.reduce_add());
            if row.iter().all(|entry| entry.abs() <= noise) { [0.0; 4] } else { row }
        });
        Outline::new([centre[0], centre[1]], rows.collect())
    }

    /// The vertices, and points along the longer edges.
    fn samples(&self) -> Result<Vec<Vertex>> {
        let mut samples =
            memory::with_capacity(self.vertices.len() + (1.0 / EDGE_STEP) as usize + 1)?;
        for (a, b) in (0..self.vertices.len()).map(|index| self.edge(index)) {
            let parts = ((b.angle - a.angle) / (TAU * EDGE_STEP)).ceil().max(1.0);
            samples.extend((0..parts as usize).map(|part| part as f64 / parts).map(|along| {
                Vertex {
                    point: vector::step(a.point, along, vector::sub(b.point, a.point)),
                    angle: a.angle + along * (b.angle - a.angle),
                }
            }));
        }
        Ok(samples)
    }
}
