//! The picture of a surface or space curve.

use base64::Engine;

use super::raster::Raster;
use super::svg::{self, Marks, Page, Pixel, Swatch, TOP, WIDTH};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Bounds, Point, Points};
use crate::query::{Contours, Mesh};

/// The most room that the box takes, in pixels.
const ROOM: Pixel = [620.0, 600.0];
/// Data shows through this many pixels of surface, since half of it lies just inside a fit.
const DATA_DEPTH: f64 = 8.0;
/// About the most points that are drawn on a surface, which more would hide.
const MOST_DOTS: usize = 5000;

/// A parallel projection of a box.
pub(super) struct Camera {
    scene: Bounds,
    /// Rightwards, downwards, and towards the eye.
    pub axes: Matrix3,
    /// The caller's length of a pixel.
    pixel: f64,
    pub height: f64,
}

impl Camera {
    pub fn new(scene: Bounds, view: [f64; 2]) -> Result<Self> {
        ensure!(
            view.iter().all(|angle| angle.is_finite()),
            NotFinite,
            "view is {view:?}; give two angles in degrees"
        );
        let [(sine, cosine), (rise, run)] = view.map(|angle| angle.to_radians().sin_cos());
        let right = [-sine, cosine, 0.0];
        let towards = [run * cosine, run * sine, rise];
        let axes = [right, vector::cross(right, towards), towards];
        let seen = scene.image(|point| vector::apply(&axes, vector::sub(point, scene.centre())));
        let pixel = 2.0 * (seen.upper[0] / ROOM[0]).max(seen.upper[1] / ROOM[1]);
        Ok(Self { scene, axes, pixel, height: (2.0 * seen.upper[1] / pixel).ceil() + 16.0 })
    }

    /// Pixels from the top left of the drawing, and towards the eye.
    pub fn project(&self, point: Point) -> Point {
        let seen = vector::apply(&self.axes, vector::sub(point, self.scene.centre()));
        vector::add(seen.map(|entry| entry / self.pixel), [WIDTH / 2.0, self.height / 2.0, 0.0])
    }

    /// The point that is seen at a pixel, and is as far from the eye as the middle of the box.
    pub fn unproject(&self, [x, y]: Pixel) -> Point {
        let seen = vector::scale([x - WIDTH / 2.0, y - self.height / 2.0, 0.0], self.pixel);
        vector::add(self.scene.centre(), vector::apply(&vector::transpose(&self.axes), seen))
    }

    fn place(&self, point: Point) -> Pixel {
        let [x, y, _] = self.project(point);
        [x, y + TOP]
    }

    fn visible<'a>(&'a self, marks: &'a Marks) -> impl Iterator<Item = Point> + 'a {
        let inside = |point: &Point| {
            (0..3).all(|k| (self.scene.lower[k]..=self.scene.upper[k]).contains(&point[k]))
        };
        let stride = marks.data.map_or(1, |data| data.len().div_ceil(MOST_DOTS));
        marks.data.iter().flat_map(Points::iter).step_by(stride).filter(inside)
    }

    /// A page with the three far walls of the box, ruled and labelled.
    fn backdrop(&self) -> Result<Page> {
        let mut page = Page::new(self.height);
        let ends = [self.scene.lower, self.scene.upper];
        let end = |k: usize, near: bool| ends[usize::from((self.axes[2][k] > 0.0) == near)][k];
        for axis in 0..3 {
            let next = (axis + 1) % 3;
            let last = (axis + 2) % 3;
            let bend = |value: f64| {
                [[true, false], [false, false], [false, true]].map(|[first, second]| {
                    let mut point = [value; 3];
                    point[next] = end(next, first);
                    point[last] = end(last, second);
                    self.place(point)
                })
            };
            let from = bend(ends[0][axis]);
            let to = bend(ends[1][axis]);
            // Labels go on the lowest or leftmost edge, pushed out from the middle.
            let side = if axis == 2 {
                2 * usize::from(from[2][0] < from[0][0])
            } else {
                2 * usize::from(from[2][1] > from[0][1])
            };
            let length = (to[0][0] - from[0][0]).hypot(to[0][1] - from[0][1]);
            let outward = |[x, y]: Pixel, gap: f64| {
                let u = from[side][0] - from[1][0];
                let v = from[side][1] - from[1][1];
                let scale = gap / u.hypot(v).max(1.0);
                [x + u * scale, y + v * scale + 4.0]
            };
            for (value, label) in svg::ticks(ends[0][axis], ends[1][axis], (length / 55.0).max(1.0))
            {
                page.path([(bend(value), false)], svg::GRID)?;
                page.text(outward(bend(value)[side], 22.0), "middle", svg::LABEL, &label)?;
            }
            page.path((0..3).map(|k| ([from[k], to[k]], false)), svg::FRAME)?;
            let middle = bend(self.scene.centre()[axis])[side];
            page.text(
                outward(middle, 46.0),
                "middle",
                r#"font-size="14" font-style="italic""#,
                ["x", "y", "z"][axis],
            )?;
        }
        Ok(page)
    }

    pub fn curve(&self, contours: &Contours, marks: &Marks) -> Result<Page> {
        let mut page = self.backdrop()?;
        let place = |point| self.place(point);
        let floor = [self.scene.lower, self.scene.upper][usize::from(self.axes[2][2] <= 0.0)][2];
        let lines = |shadow: bool| {
            let flatten = move |&[x, y, z]: &Point| place([x, y, if shadow { floor } else { z }]);
            contours
                .polylines
                .iter()
                .map(move |line| (line.points.iter().map(flatten), line.closed))
        };
        page.path(lines(true), svg::FRAME)?;
        page.dots(self.visible(marks).map(place), 1.5, svg::DATA, &Control::new())?;
        page.path(lines(false), svg::CURVE)?;
        page.explain("curve", Swatch::Line, svg::CURVE);
        page.explain("its shadow", Swatch::Line, svg::FRAME);
        marks.annotate(&mut page, place)?;
        Ok(page)
    }

    pub fn surface(&self, mesh: &Mesh, marks: &Marks, control: &Control) -> Result<Page> {
        let mut raster = Raster::new(WIDTH, self.height)?;
        for group in mesh.triangles.chunks(256) {
            control.check()?;
            for triangle in group.iter().map(|triangle| triangle.map(|corner| corner as usize)) {
                let normals =
                    triangle.map(|corner| vector::apply(&self.axes, mesh.normals[corner]));
                raster
                    .triangle(triangle.map(|corner| self.project(mesh.vertices[corner])), normals);
            }
        }
        self.page_with(raster, "zero set", marks, control)
    }

    /// A page with a shaded surface, which the legend calls `name`, and the marks.
    pub fn page_with(
        &self,
        mut raster: Raster,
        name: &'static str,
        marks: &Marks,
        control: &Control,
    ) -> Result<Page> {
        self.visible(marks)
            .for_each(|point| raster.dot(vector::add(self.project(point), [0.0, 0.0, DATA_DEPTH])));
        let encoded = base64::engine::general_purpose::STANDARD.encode(raster.to_png(control)?);
        let mut page = self.backdrop()?;
        let height = self.height;
        page.raw(&format!(r#"<image y="{TOP}" width="{WIDTH}" height="{height}" xlink:href="data:image/png;base64,{encoded}"/>"#))?;
        page.explain(name, Swatch::Area, svg::SURFACE);
        marks.annotate(&mut page, |point| self.place(point))?;
        Ok(page)
    }
}
