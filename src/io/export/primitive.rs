//! A picture of a primitive with its points.

use std::f64::consts::TAU;

use super::plane;
use super::plot::{Marks, PlotOptions, SPACE_MARGIN, checked};
use super::raster::Raster;
use super::space::Camera;
use super::svg::{Page, WIDTH};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, Points, complement, vector};
use crate::primitive::{Primitive, PrimitiveKind, SurfaceRegion};
use crate::query::MeshOptions;

/// The margin round a curve, relative to the diagonal.
const CURVE_MARGIN: f64 = 0.08;
/// The cells along each coordinate of a surface. A whole turn is then round to a third of a pixel.
const CELLS: usize = 72;
/// About the most points that choose the part to draw.
const GUIDING_POINTS: usize = 5000;
/// A point that is farther away than this many medians is an outlier, and does not widen the part.
const STRAY_MEDIANS: f64 = 6.0;

/// A point of a surface, and the normal there.
type Corner = (Point, Point);

impl Primitive {
    /// An SVG picture of the data, if there is any, and of the part of the primitive that it covers.
    /// With bounds, it shows all that is within them.
    pub fn plot(
        &self,
        data: Option<Points>,
        options: &PlotOptions,
        control: &Control,
    ) -> Result<String> {
        let control = &control.nested();
        data.map(|data| data.expect_dimension(self.dimension)).transpose()?;
        let title = options.checked_title(self.kind.name())?;
        let marks = Marks { data: data.filter(|data| !data.is_empty()), ..Marks::default() };
        let page = if self.dimension == 2 || self.kind.is_space_curve(self.dimension) {
            self.draw_curve(&marks, options, control)?
        } else {
            self.draw_surface(&marks, options, control)?
        };
        page.finish(title, &self.caption())
    }

    fn caption(&self) -> String {
        // Seven digits, with no trailing zeros.
        let short = |value: f64| format!("{value:.6e}").parse().unwrap_or(value);
        let facts = [
            self.radius().map(|radius| format!("radius {:?}", short(radius))),
            self.minor_radius().map(|radius| format!("minor radius {:?}", short(radius))),
            self.angle().map(|angle| format!("half angle {:?}°", short(angle.to_degrees()))),
        ];
        facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    fn draw_curve(&self, marks: &Marks, options: &PlotOptions, control: &Control) -> Result<Page> {
        let around_data = marks.data.and_then(|data| Bounds::around(data.iter()));
        let shown = around_data.or(self.extent).filter(|shown| shown.diagonal() > 0.0);
        let usual = shown.unwrap_or_else(|| self.whole_curve());
        let bounds = options.bounds.unwrap_or(usual.padded(self.dimension, CURVE_MARGIN));
        let scene = checked(bounds, self.dimension)?;
        let model = self.implicit()?;
        if self.dimension == 2 {
            return Ok(plane::draw(&model, scene, marks, control)?.0);
        }
        let within = MeshOptions { bounds: Some(scene), ..MeshOptions::default() };
        Camera::new(scene, options.view)?.curve(&model.contours(&within, control)?, marks)
    }

    /// The box round a circle or ellipse, or round a unit length of a line each way.
    fn whole_curve(&self) -> Bounds {
        let [along, across] = match (self.kind, self.dimension) {
            (PrimitiveKind::Line, _) => [self.axis, [0.0; 3]],
            (_, 3) => complement(self.axis).map(|unit| vector::scale(unit, self.radius)),
            _ => {
                let [first, second] = self.section_through(self.origin).0;
                let minor_radius = self.minor_radius().unwrap_or(self.radius);
                [vector::scale(first, self.radius), vector::scale(second, minor_radius)]
            }
        };
        let point = |step: usize| {
            let (sin, cos) = (TAU * step as f64 / CELLS as f64).sin_cos();
            vector::step(vector::step(self.origin, cos, along), sin, across)
        };
        Bounds::around((0..CELLS).map(point)).expect("there are points")
    }

    fn draw_surface(
        &self,
        marks: &Marks,
        options: &PlotOptions,
        control: &Control,
    ) -> Result<Page> {
        let around_source = self.extent.filter(|it| marks.data.is_none() && it.diagonal() > 0.0);
        let (scene, triangles) =
            match options.bounds.or(around_source.map(|it| it.padded(3, SPACE_MARGIN))) {
                Some(bounds) => (bounds, self.triangles_within(checked(bounds, 3)?, control)?),
                None => {
                    let triangles = self.triangles_under(marks.data);
                    let corners = triangles.as_flattened().iter().map(|corner| corner.0);
                    let all = corners.chain(marks.data.iter().flat_map(Points::iter));
                    let around = Bounds::around(all).expect("there are triangles");
                    (around.padded(3, SPACE_MARGIN), triangles)
                }
            };
        let camera = Camera::new(checked(scene, 3)?, options.view)?;
        let mut raster = Raster::new(WIDTH, camera.height)?;
        for triangle in triangles {
            control.check()?;
            raster.triangle(
                triangle.map(|(point, _)| camera.project(point)),
                triangle.map(|(_, normal)| vector::apply(&camera.axes, normal)),
            );
        }
        camera.page_with(raster, self.kind.name(), marks, control)
    }

    /// The part in a box, without the other nappe or sheet that its polynomial has.
    fn triangles_within(&self, scene: Bounds, control: &Control) -> Result<Vec<[Corner; 3]>> {
        let within = MeshOptions { bounds: Some(scene), ..MeshOptions::default() };
        let mesh = self.implicit()?.mesh(&within, control)?;
        let corner = |vertex: u32| {
            let point = mesh.vertices[vertex as usize];
            let foot = self.foot(point);
            (foot.distance.abs() <= 2.0 * mesh.tolerance).then_some((point, foot.normal))
        };
        let triangle = |&[a, b, c]: &[u32; 3]| Some([corner(a)?, corner(b)?, corner(c)?]);
        Ok(mesh.triangles.iter().filter_map(triangle).map(facing_outwards).collect())
    }

    /// The part that the data covers.
    fn triangles_under(&self, data: Option<Points>) -> Vec<[Corner; 3]> {
        let stride = data.map_or(1, |data| data.len().div_ceil(GUIDING_POINTS));
        let mut guides: Vec<Point> = data.iter().flat_map(Points::iter).step_by(stride).collect();
        let gap = |point: &Point| self.distance(*point).abs();
        guides.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        if let (Some(middle), Some(around)) =
            (guides.get(guides.len() / 2), Bounds::around(guides.iter().copied()))
        {
            let limit = (STRAY_MEDIANS * gap(middle)).max(around.diagonal() / WIDTH);
            guides.retain(|point| gap(point) <= limit);
        }

        let region = SurfaceRegion::new(self, &guides);
        let corner = |steps: [usize; 2]| region.at(steps.map(|step| step as f64 / CELLS as f64));
        let cells = (0..CELLS).flat_map(|i| (0..CELLS).map(move |j| [i, j]));
        let halves = |[i, j]: [usize; 2]| {
            let [a, b, c, d] = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(corner);
            [[a, b, c], [a, c, d]]
        };
        cells.flat_map(halves).map(facing_outwards).collect()
    }
}

/// With its corners anticlockwise as seen from outside.
fn facing_outwards([a, b, c]: [Corner; 3]) -> [Corner; 3] {
    let turn = vector::cross(vector::sub(b.0, a.0), vector::sub(c.0, a.0));
    if vector::dot(turn, a.1) < 0.0 { [a, c, b] } else { [a, b, c] }
}
