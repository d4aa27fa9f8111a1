//! NURBS as geomdl's `exchange.export_json` writes them. Control points are listed along v first,
//! and are not multiplied by their weights.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::error::Result;
use crate::geometry::Points;
use crate::parametric::rational::Parametric;

#[derive(Deserialize)]
struct Envelope {
    shape: Option<Container<IgnoredAny>>,
    control_points: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct File {
    shape: Container<Spline>,
}

#[derive(Deserialize)]
struct Container<T> {
    #[serde(rename = "type")]
    kind: Option<String>,
    data: Vec<T>,
}

#[derive(Deserialize)]
struct Spline {
    #[serde(alias = "degree")]
    degree_u: usize,
    degree_v: Option<usize>,
    #[serde(alias = "knotvector")]
    knotvector_u: Vec<f64>,
    knotvector_v: Option<Vec<f64>>,
    size_u: Option<usize>,
    control_points: ControlPoints,
    trims: Option<Container<IgnoredAny>>,
}

#[derive(Deserialize)]
struct ControlPoints {
    points: Vec<Vec<f64>>,
    weights: Option<Vec<f64>>,
}

/// Whether JSON text has geomdl's outer object.
pub(super) fn is_its_file(text: &str) -> bool {
    let is_wrapped = |outer: Envelope| outer.shape.is_some() && outer.control_points.is_none();
    text.contains("\"shape\"") && serde_json::from_str(text).is_ok_and(is_wrapped)
}

pub(super) fn read(text: &str) -> Result<Parametric> {
    let file: File = serde_json::from_str(text)
        .map_err(|cause| error!(Parse, "not a geomdl curve or surface: {cause}"))?;
    let is_volume = file.shape.kind.is_some_and(|kind| kind == "volume");
    ensure!(!is_volume, Parse, "the file holds a geomdl volume; export its faces as surfaces");
    let shape = |(index, spline): (usize, Spline)| {
        spline.shape().map_err(|error| error.about(format_args!("patch {index}")))
    };
    Parametric::join(
        &file.shape.data.into_iter().enumerate().map(shape).collect::<Result<Vec<_>>>()?,
    )
}

impl Spline {
    fn shape(self) -> Result<Parametric> {
        ensure!(
            self.trims.is_none_or(|trims| trims.data.is_empty()),
            Unavailable,
            "the surface has trim curves, which a parametric shape cannot hold; remove `trims` to use all of it"
        );
        let ControlPoints { points, weights } = self.control_points;
        let dimension = points.first().map_or(0, Vec::len);
        let is_even =
            matches!(dimension, 2 | 3) && points.iter().all(|point| point.len() == dimension);
        ensure!(
            is_even,
            Parse,
            "control_points: expected points that all have 2 coordinates, or all 3"
        );
        let knot_count = self.knotvector_u.len();
        let agrees = |size: usize| size.saturating_add(self.degree_u) == knot_count.wrapping_sub(1);
        ensure!(
            self.size_u.is_none_or(agrees),
            Parse,
            "knotvector_u: {knot_count} knots do not agree with size_u and degree_u"
        );

        let degrees = Vec::from_iter([self.degree_u].into_iter().chain(self.degree_v));
        let knots = Vec::from_iter(
            [&self.knotvector_u[..]].into_iter().chain(self.knotvector_v.as_deref()),
        );
        Parametric::from_nurbs(
            Points::new(&points.concat(), dimension)?,
            weights.as_deref(),
            &degrees,
            &knots,
        )
    }
}
