//! A picture of two surfaces and the curves that they share.

use super::plot::{Marks, PlotOptions, SPACE_MARGIN, checked};
use super::raster::Raster;
use super::space::Camera;
use super::svg::{self, Pixel, Swatch, TOP, WIDTH};
use crate::control::Control;
use crate::error::{Result, attempted};
use crate::geometry::{Bounds, Point, Tangents, vector};
use crate::parametric::rational::Parametric;
use crate::query::MeshOptions;
use crate::query::sections::{BranchKind, Section};

/// About the most squares into which a shape is cut, and the most along the side of one span.
const SQUARES: usize = 60_000;
const FINEST: usize = 64;
/// A curve shows through this many pixels of the surfaces on which it lies.
const CURVE_DEPTH: f64 = 5.0;
const SECOND_SURFACE: &str = r##"fill="#dec492""##;
const CROSSING: &str =
    r##"fill="none" stroke="#e8590c" stroke-width="1.2" stroke-dasharray="3 4""##;
const TANGENT: &str = r##"fill="none" stroke="#9c36b5" stroke-width="2.6""##;
const TOUCH: &str = r##"fill="none" stroke="#9c36b5" stroke-width="8""##;
const OVERLAP: &str = r##"fill="none" stroke="#c92a2a" stroke-width="2.6""##;

/// A point of a surface, and its normal at any length.
type Corner = [Point; 2];

impl Section {
    /// An SVG picture of both surfaces and the curves. A crossing is dashed where it is hidden.
    pub fn plot(&self, options: &PlotOptions, control: &Control) -> Result<String> {
        if let Some((solid, plane)) = &self.cut {
            return solid.plot_cut(*plane, options, control);
        }
        let title = options.checked_title("intersection")?;
        let control = &control.nested();
        let scene = checked(options.bounds.map_or_else(|| self.scene(control), Ok)?, 3)?;
        let camera = Camera::new(scene, options.view)?;
        let mut canvas =
            Canvas { raster: Raster::new(WIDTH, camera.height)?, camera: &camera, scene };

        // Shade both surfaces, and the crossings with them so that they can be hidden.
        for (number, shape) in self.shapes.iter().enumerate() {
            visit_triangles(shape, control, |corners| canvas.triangle(corners, number == 0))?;
        }
        let whole = MeshOptions { tolerance: None, bounds: Some(scene) };
        if let Some(model) = &self.model
            && let Some(mesh) = attempted(model.mesh(&whole, control))?
        {
            for (index, triangle) in mesh.triangles.iter().enumerate() {
                control.check_at(16 * index + 15)?;
                let corner = |k: u32| [mesh.vertices[k as usize], mesh.normals[k as usize]];
                canvas.triangle(triangle.map(corner), false);
            }
        }
        let of_kind = |kind| self.branches.iter().filter(move |branch| branch.kind == kind);
        for (index, two) in
            of_kind(BranchKind::Crossing).flat_map(|b| b.vertices.windows(2)).enumerate()
        {
            control.check_at(16 * index + 15)?;
            canvas.chord(two[0].point, two[1].point);
        }

        // Draw the branches over that, each kind in its style.
        let mut page = camera.page_with(canvas.raster, "surface", &Marks::default(), control)?;
        if self.shapes.len() > 1 || self.model.is_some() {
            page.explain("other surface", Swatch::Area, SECOND_SURFACE);
        }
        let place = |point: Point| -> Pixel {
            let [x, y, _] = camera.project(point);
            [x, y + TOP]
        };
        let styles = [
            (BranchKind::Crossing, "crossing", CROSSING),
            (BranchKind::Tangent, "tangent", TANGENT),
            (BranchKind::Overlap, "overlap", OVERLAP),
        ];
        for (kind, name, style) in
            styles.into_iter().filter(|style| of_kind(style.0).next().is_some())
        {
            let runs = of_kind(kind)
                .flat_map(|branch| branch.vertices.split(|v| !scene.contains(v.point)));
            let lines = runs
                .filter(|run| run.len() > 1)
                .map(|run| (run.iter().map(|v| place(v.point)), false));
            page.path(lines, style)?;
            page.explain(name, Swatch::Line, style);
        }

        // Mark touching points and junctions.
        let touches = self.branches.iter().filter(|branch| branch.vertices.len() == 1);
        let points =
            touches.map(|branch| branch.vertices[0].point).filter(|&point| scene.contains(point));
        page.dots(points.map(place), 1.0, TOUCH, control)?;
        for &junction in self.junctions.iter().filter(|&&point| scene.contains(point)) {
            page.cross(place(junction), svg::FOCUS)?;
        }
        if !self.junctions.is_empty() {
            page.explain("junction", Swatch::Cross, svg::FOCUS);
        }

        // The caption.
        let count = self.branches.len();
        let plural = if count == 1 { "" } else { "es" };
        let proof = if self.is_proven() { "proven complete" } else { "not all proven" };
        page.finish(
            title,
            &format!("{count} branch{plural} · {proof} · tolerance {:.1e}", self.tolerance),
        )
    }

    /// A box round the surfaces and the curves.
    fn scene(&self, control: &Control) -> Result<Bounds> {
        let vertices = self.branches.iter().flat_map(|branch| &branch.vertices);
        let mut scene = Bounds::around(vertices.map(|vertex| vertex.point));
        for shape in &self.shapes {
            visit_triangles(shape, control, |corners| {
                let own = Bounds::around(corners.map(|[point, _]| point));
                scene = scene.into_iter().chain(own).reduce(Bounds::union);
            })?;
        }
        let empty = || error!(Unavailable, "the section is empty, so there is nothing to draw");
        scene.map(|scene| scene.padded(3, SPACE_MARGIN)).ok_or_else(empty)
    }
}

struct Canvas<'a> {
    raster: Raster,
    camera: &'a Camera,
    scene: Bounds,
}

impl Canvas<'_> {
    /// The raster has a colour for fronts and one for backs, so each surface is turned to show one.
    fn triangle(&mut self, corners: [Corner; 3], is_first: bool) {
        if !corners.iter().any(|&[point, _]| self.scene.contains(point)) {
            return;
        }
        let mut places = corners.map(|[point, _]| self.camera.project(point));
        let mut normals = corners.map(|[_, normal]| vector::apply(&self.camera.axes, normal));
        let turn =
            vector::cross(vector::sub(places[1], places[0]), vector::sub(places[2], places[0]))[2];
        if (turn < 0.0) != is_first {
            places.swap(1, 2);
            normals.swap(1, 2);
        }
        if (normals.iter().map(|normal| normal[2]).sum::<f64>() > 0.0) != is_first {
            normals = normals.map(|normal| vector::scale(normal, -1.0));
        }
        self.raster.triangle(places, normals);
    }

    /// The visible part of a chord, as a row of dots.
    fn chord(&mut self, from: Point, to: Point) {
        if !self.scene.contains(from) || !self.scene.contains(to) {
            return;
        }
        let start = vector::add(self.camera.project(from), [0.0, 0.0, CURVE_DEPTH]);
        let way = vector::sub(self.camera.project(to), self.camera.project(from));
        let count = (2.0 * vector::norm(way)).ceil() as usize;
        for step in 0..count {
            self.raster.dot(vector::step(start, step as f64 / count as f64, way));
        }
    }
}

/// Visits triangles that cover a shape.
fn visit_triangles(
    shape: &Parametric,
    control: &Control,
    mut visit: impl FnMut([Corner; 3]),
) -> Result<()> {
    let pieces = shape.pieces(control)?;
    let side = (SQUARES / pieces.len()).isqrt().clamp(1, FINEST);
    for piece in pieces {
        let net = piece.patch.tensor_net();
        let corner = |i: usize, j: usize| -> Corner {
            let Tangents { point, along } = net.tangents([i, j].map(|k| k as f64 / side as f64));
            let [u, v] = along.map(|tangent| vector::unit(tangent).unwrap_or_default());
            [point, vector::unit(vector::cross(u, v)).unwrap_or_default()]
        };
        let row = |j: usize| -> Vec<Corner> { (0..=side).map(|i| corner(i, j)).collect() };
        let mut below = row(0);
        for j in 1..=side {
            control.check()?;
            let above = row(j);
            for i in 0..side {
                visit([below[i], below[i + 1], above[i + 1]]);
                visit([below[i], above[i + 1], above[i]]);
            }
            below = above;
        }
    }
    Ok(())
}
