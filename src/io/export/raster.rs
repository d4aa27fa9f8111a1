//! Shaded triangles through a depth buffer, which stays right where sheets cross, and gives a file
//! whose size does not follow the mesh's.

use std::io::Write;

use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::geometry::{Point, vector};

/// Samples along the side of a pixel.
pub(super) const SAMPLES: usize = 2;
const DOT_RADIUS: f64 = 1.1;
/// Red, green and blue of the outer side, the inner side, and data.
const OUTER: Point = [118.0, 174.0, 230.0];
const INNER: Point = [222.0, 196.0, 146.0];
const DATA: [u8; 4] = [232, 89, 12, 255];
/// Unit vectors towards the lamp, and half way from there to the eye.
const LAMP: Point = [-0.36, -0.48, 0.8];
const HALFWAY: Point = [-0.19, -0.253, 0.949];

pub(super) struct Raster {
    width: usize,
    /// Per sample, how near the eye it is, and its colour and opacity.
    samples: Vec<(f32, [u8; 4])>,
}

pub(super) fn shade(normal: Point, outer: bool) -> [u8; 4] {
    let normal = vector::unit(normal)
        .map_or([0.0, 0.0, 1.0], |unit| vector::scale(unit, if outer { 1.0 } else { -1.0 }));
    let light = 0.42 + 0.42 * vector::dot(normal, LAMP).max(0.0) + 0.18 * normal[2].abs();
    let gleam = 35.0 * vector::dot(normal, HALFWAY).max(0.0).powi(48);
    let [red, green, blue] =
        if outer { OUTER } else { INNER }.map(|channel| (channel * light + gleam) as u8);
    [red, green, blue, u8::MAX]
}

impl Raster {
    pub fn new(width: f64, height: f64) -> Result<Self> {
        let width = SAMPLES * width as usize;
        let height = SAMPLES * height as usize;
        Ok(Self { width, samples: memory::filled((f32::NEG_INFINITY, [0; 4]), width * height)? })
    }

    /// The samples across and down.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.samples.len() / self.width]
    }

    /// Paints one sample. They are numbered by rows.
    pub fn set(&mut self, sample: usize, depth: f32, colour: [u8; 4]) {
        self.samples[sample] = (depth, colour);
    }

    /// Paints the samples in a box for which `paint` gives a depth and a colour, where nearest.
    fn fill<C: FnOnce() -> [u8; 4]>(
        &mut self,
        corners: &[Point],
        paint: impl Fn(Point) -> Option<(f64, C)>,
    ) {
        let range = |axis: usize, count: usize| {
            let ends = corners.iter().map(|corner| corner[axis] * SAMPLES as f64);
            let lower = ends.clone().fold(f64::MAX, f64::min);
            let upper = ends.fold(0.0, f64::max);
            lower as usize..(upper.ceil() as usize).min(count)
        };
        for row in range(1, self.samples.len() / self.width) {
            for column in range(0, self.width) {
                let place = [column as f64 + 0.5, row as f64 + 0.5, 0.0]
                    .map(|entry| entry / SAMPLES as f64);
                let sample = &mut self.samples[row * self.width + column];
                if let Some((depth, colour)) =
                    paint(place).filter(|found| found.0 as f32 > sample.0)
                {
                    *sample = (depth as f32, colour());
                }
            }
        }
    }

    /// Corners are in pixels rightwards, downwards and towards the eye; normals in the same axes.
    pub fn triangle(&mut self, corners: [Point; 3], normals: [Point; 3]) {
        let area =
            |a: Point, b: Point, c: Point| vector::cross(vector::sub(b, a), vector::sub(c, a))[2];
        let [a, b, c] = corners;
        let normals = vector::transpose(&normals);
        let whole = area(a, b, c);
        self.fill(&corners, |place| {
            let weights =
                [area(place, b, c) / whole, area(place, c, a) / whole, area(place, a, b) / whole];
            let depth = vector::dot(weights, [a[2], b[2], c[2]]);
            let colour = move || shade(vector::apply(&normals, weights), whole < 0.0);
            weights.iter().all(|&weight| weight >= 0.0).then_some((depth, colour))
        });
    }

    pub fn dot(&mut self, centre: Point) {
        let corners = [-DOT_RADIUS, DOT_RADIUS].map(|side| centre.map(|entry| entry + side));
        self.fill(&corners, |[x, y, _]| {
            ((x - centre[0]).hypot(y - centre[1]) <= DOT_RADIUS).then_some((centre[2], || DATA))
        });
    }

    pub fn to_png(&self, control: &Control) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Display| -> Error {
            error!(Internal, "cannot encode the picture: {cause}")
        };
        let width = self.width / SAMPLES;
        let height = self.samples.len() / self.width / SAMPLES;
        let mut bytes = memory::with_capacity(5 * width * height)?;
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header().map_err(|cause| failed(&cause))?;
        let mut stream = writer.stream_writer().map_err(|cause| failed(&cause))?;
        for rows in self.samples.chunks(SAMPLES * self.width) {
            control.check()?;
            let pixel = |x: usize| {
                let samples =
                    rows.chunks(self.width).flat_map(|row| &row[SAMPLES * x..][..SAMPLES]);
                let sums = samples.fold([0; 4], |sums, sample| {
                    std::array::from_fn(|k| sums[k] + usize::from(sample.1[k]))
                });
                let covered = (sums[3] / usize::from(u8::MAX)).max(1);
                [
                    sums[0] / covered,
                    sums[1] / covered,
                    sums[2] / covered,
                    sums[3] / (SAMPLES * SAMPLES),
                ]
                .map(|channel| channel as u8)
            };
            stream
                .write_all(&(0..width).flat_map(pixel).collect::<Vec<u8>>())
                .map_err(|cause| failed(&cause))?;
        }
        stream.finish().and_then(|()| writer.finish()).map_err(|cause| failed(&cause))?;
        Ok(bytes)
    }
}
