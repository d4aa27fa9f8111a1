//! NURBS as JSON: one object, or a list of them.

use serde::Deserialize;

use crate::error::Result;
use crate::geometry::Points;
use crate::parametric::rational::{Parametric, checked_degrees};

/// A number, or a rectangular array nested to any depth.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number or an array of numbers")]
enum Nested {
    Number(f64),
    List(Vec<Nested>),
}

impl Nested {
    /// The length along each level, and the numbers in order.
    fn flatten(&self, key: &str) -> Result<(Vec<usize>, Vec<f64>)> {
        let items = match self {
            Self::Number(value) => return Ok((Vec::new(), vec![*value])),
            Self::List(items) => items,
        };
        let mut inner = None;
        let mut values = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let (sizes, numbers) = item.flatten(key)?;
            let even = *inner.get_or_insert_with(|| sizes.clone()) == sizes;
            ensure!(even, Parse, "{key}: entry {index} of a list differs in size from entry 0");
            values.extend(numbers);
        }
        Ok(([vec![items.len()], inner.unwrap_or_default()].concat(), values))
    }
}

#[derive(Deserialize)]
struct Nurbs {
    #[serde(rename = "type")]
    kind: Option<String>,
    degree: Nested,
    knots: Vec<Nested>,
    control_points: Nested,
    weights: Option<Nested>,
}

pub(super) fn read(text: &str) -> Result<Parametric> {
    let malformed = |cause: serde_json::Error| {
        let hint = if cause.is_eof() { "the file is truncated" } else { "not a NURBS file" };
        error!(Parse, "{hint}: {cause}")
    };
    if text.trim_start().starts_with('{') {
        return serde_json::from_str::<Nurbs>(text).map_err(malformed)?.shape();
    }
    let all: Vec<Nurbs> = serde_json::from_str(text).map_err(malformed)?;
    let shape = |(index, nurbs): (usize, Nurbs)| {
        nurbs.shape().map_err(|error| error.about(format!("patch {index}")))
    };
    Parametric::join(&all.into_iter().enumerate().map(shape).collect::<Result<Vec<_>>>()?)
}

impl Nurbs {
    fn degrees(&self) -> Result<Vec<usize>> {
        let (_, degrees) = self.degree.flatten("degree")?;
        let whole = degrees.iter().all(|degree| *degree >= 0.0 && degree.fract() == 0.0);
        ensure!(whole, Parse, "degree: expected whole numbers that are not negative");
        let degrees: Vec<usize> = degrees.iter().map(|&degree| degree as usize).collect();
        checked_degrees(3, &degrees)?;
        let kind = if degrees.len() == 1 { "curve" } else { "surface" };
        let agrees = self.kind.as_ref().is_none_or(|given| given.eq_ignore_ascii_case(kind));
        ensure!(agrees, Parse, "type: expected \"{kind}\", to agree with `degree`");
        Ok(degrees)
    }

    fn shape(self) -> Result<Parametric> {
        let degrees = self.degrees()?;
        let vectors = match self.knots.first() {
            Some(Nested::List(_)) => self.knots,
            _ => vec![Nested::List(self.knots)],
        };
        let knots = vectors.iter().map(|vector| Ok(vector.flatten("knots")?.1));
        let knots = knots.collect::<Result<Vec<_>>>()?;
        let (mut counts, coordinates) = self.control_points.flatten("control_points")?;
        let dimension = counts.pop().unwrap_or(0);
        ensure!(
            counts.len() == degrees.len() && matches!(dimension, 2 | 3),
            Parse,
            "control_points: expected points of 2 or 3 coordinates, nested one list per parameter"
        );
        for ((count, degree), knots) in counts.iter().zip(&degrees).zip(&knots) {
            ensure!(
                knots.len() == count + degree + 1,
                Parse,
                "knots: {count} control points of degree {degree} take {}, not {}",
                count + degree + 1,
                knots.len()
            );
        }
        let weights = self.weights.map(|weights| weights.flatten("weights")).transpose()?;
        let fits = weights.as_ref().is_none_or(|weights| weights.0 == counts);
        ensure!(fits, Parse, "weights: expected one per control point, nested the same way");
        let weights = weights.as_ref().map(|weights| &weights.1[..]);
        let knots: Vec<&[f64]> = knots.iter().map(Vec::as_slice).collect();
        Parametric::from_nurbs(Points::new(&coordinates, dimension)?, weights, &degrees, &knots)
    }
}
