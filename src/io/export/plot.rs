//! A picture of a model with its data and what its certificate promises.

use std::f64::consts::TAU;

use super::space::Camera;
pub(super) use super::svg::Marks;
use super::{geometry, plane};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::finite::all_finite;
use crate::geometry::{Bounds, Frame, Point, Points, vector};
use crate::implicit::Implicit;
use crate::query::{Contours, Mesh, MeshOptions};

/// The most bytes of a title.
const MAX_TITLE: usize = 4096;
/// The margin round the scene, relative to its diagonal, in the plane and in space.
const PLANE_MARGIN: f64 = 0.08;
pub(super) const SPACE_MARGIN: f64 = 0.03;
const ELLIPSE_POINTS: usize = 180;

/// What a picture shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The heading. The default names the model's method.
    pub title: Option<String>,
    /// The box to show. The default holds the data and the shape.
    pub bounds: Option<Bounds>,
    /// In space, where the eye is: degrees round the z axis from x, and above the xy plane.
    pub view: [f64; 2],
}

impl Default for PlotOptions {
    fn default() -> Self {
        Self { title: None, bounds: None, view: [-55.0, 25.0] }
    }
}

impl PlotOptions {
    /// The heading: the caller's, or else `default`.
    pub(super) fn checked_title<'a>(&'a self, default: &'a str) -> Result<&'a str> {
        let title = self.title.as_deref().unwrap_or(default);
        ensure!(
            title.len() <= MAX_TITLE,
            LimitExceeded,
            "title is past the limit of {MAX_TITLE} bytes; shorten it"
        );
        Ok(title)
    }
}

impl Implicit {
    /// An SVG picture of the model: its curve and inside or its shaded surface, the data, and the
    /// focus or ellipse of its certificate.
    pub fn plot(
        &self,
        data: Option<Points>,
        options: &PlotOptions,
        control: &Control,
    ) -> Result<String> {
        let dimension = self.dimension();
        let control = &control.nested();
        data.map(|data| data.expect_dimension(dimension)).transpose()?;
        let view = options.view;
        ensure!(all_finite(&view), NotFinite, "view is {view:?}; use finite angles");
        let method = self
            .report()
            .method
            .split(" (")
            .next()
            .filter(|name| !name.is_empty() && name.len() <= MAX_TITLE);
        let title = options.checked_title(method.unwrap_or("implicit model"))?;

        // The box: the caller's, or one round the shape, the data and the enclosure.
        let marks = self.marks(data.filter(|data| !data.is_empty()));
        let rings = Bounds::around(marks.rings.iter().flatten().copied());
        let scene = match options.bounds {
            Some(bounds) => checked(bounds, dimension)?,
            None => {
                let scene =
                    self.scene(data.and_then(|data| Bounds::around(data.iter())), control)?;
                let margin = if dimension == 2 { PLANE_MARGIN } else { SPACE_MARGIN };
                checked(
                    scene
                        .padded(dimension, margin)
                        .union(rings.map_or(scene, |rings| rings.padded(dimension, 0.01))),
                    dimension,
                )?
            }
        };

        // The drawing: of a plane curve, a space curve or a surface.
        let within = MeshOptions { bounds: Some(scene), ..MeshOptions::default() };
        let (page, certified) = if dimension == 2 {
            plane::draw(self, scene, &marks, control)?
        } else if self.equation_count() > 1 {
            (
                Camera::new(scene, options.view)?
                    .curve(&self.contours(&within, control)?, &marks)?,
                true,
            )
        } else {
            let camera = Camera::new(scene, options.view)?;
            let mesh = self.mesh(&within, control)?;
            (camera.surface(&mesh, &marks, control)?, mesh.certified)
        };

        // The caption.
        let mut facts = vec![match self.as_piecewise() {
            Some(_) => "piecewise".to_string(),
            None => format!("degree {}", self.degree()),
        }];
        facts.extend(self.report().rms_distance.map(|rms| format!("RMS distance {rms:.2e}")));
        facts.extend((!certified).then(|| "topology undecided".to_string()));
        page.finish(title, &facts.join(" · "))
    }

    fn marks<'a>(&self, data: Option<Points<'a>>) -> Marks<'a> {
        let ellipsoid = self.enclosure().and_then(|ellipsoid| ellipsoid.frame()).ok();
        let ring = |frame: Frame, axis: usize| {
            let points = (0..ELLIPSE_POINTS).map(|k| {
                let (sine, cosine) = (TAU * k as f64 / ELLIPSE_POINTS as f64).sin_cos();
                frame.to_world(vector::step(
                    vector::scale(vector::IDENTITY[axis], cosine),
                    sine,
                    vector::IDENTITY[(axis + 1) % 3],
                ))
            });
            points.collect()
        };
        let axes = 0..if self.dimension() == 2 { 1 } else { 3 };
        Marks {
            data,
            focus: self.focus(),
            rings: axes.filter_map(|axis| Some(ring(ellipsoid?, axis))).collect(),
        }
    }
}

pub(super) fn checked(mut bounds: Bounds, dimension: usize) -> Result<Bounds> {
    if dimension == 2 {
        bounds.lower[2] = 0.0;
        bounds.upper[2] = 0.0;
    }
    ensure!(
        (4.0 * bounds.diagonal()).is_finite(),
        NotFinite,
        "bounds or the data is not finite, or too large to draw"
    );
    let ordered =
        (0..dimension).all(|k| (bounds.upper[k] - bounds.lower[k]) > f64::MIN_POSITIVE.powf(0.99));
    ensure!(
        ordered,
        InvalidArgument,
        "bounds is empty; each lower coordinate must be less than the upper one"
    );
    Ok(bounds)
}

fn camera(points: impl Iterator<Item = Point>) -> Result<Camera> {
    let bounds =
        Bounds::around(points).ok_or_else(|| error!(Degenerate, "there is nothing to draw"))?;
    Camera::new(checked(bounds.padded(3, SPACE_MARGIN), 3)?, PlotOptions::default().view)
}

pub(super) fn of_mesh(mesh: &Mesh) -> Result<String> {
    let page =
        camera(mesh.vertices.iter().copied())?.surface(mesh, &Marks::default(), &Control::new())?;
    page.finish("mesh", &format!("{} triangles", mesh.triangles.len()))
}

pub(super) fn of_space_curve(contours: &Contours) -> Result<String> {
    camera(geometry::vertices(contours))?
        .curve(contours, &Marks::default())?
        .finish("space curve", "")
}
