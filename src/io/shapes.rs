//! Shape files: Bézier patches as BPT, and NURBS as JSON.

use std::path::Path;

use serde::Deserialize;

use super::{file, points::decode};
use crate::control::limits::MAX_MODEL_BYTES;
use crate::control::memory;
use crate::error::Result;
use crate::parametric::rational::{Parametric, checked_degrees};
use crate::poly::Points;

/// Parsing holds at most about this many bytes for each byte of text.
const MEMORY_PER_BYTE: usize = 48;

impl Parametric {
    /// Reads Bézier patches in BPT form, or NURBS in JSON. The contents tell which, not the name.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read(path, MAX_MODEL_BYTES)?;
        Self::from_bytes(&bytes).map_err(|error| error.about(path.display()))
    }

    /// Like [`Self::load`], from a file's contents.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let megabytes = MAX_MODEL_BYTES >> 20;
        ensure!(bytes.len() <= MAX_MODEL_BYTES, LimitExceeded, "past the limit of {megabytes} MB");
        let text = decode(bytes)?;
        memory::require(text.len() * MEMORY_PER_BYTE)?;
        if text.trim_start().starts_with(['{', '[']) { read_json(&text) } else { read_bpt(&text) }
    }
}

/// The lines of a BPT file that hold anything, as numbers.
struct Rows<'a> {
    lines: std::str::Split<'a, char>,
    line: usize,
}

impl Rows<'_> {
    fn next_text(&mut self) -> Option<&str> {
        self.lines.find_map(|line| {
            self.line += 1;
            Some(line.split('#').next()?.trim()).filter(|text| !text.is_empty())
        })
    }

    /// A line with one of the given numbers of entries.
    fn read<T: std::str::FromStr>(&mut self, widths: &[usize], what: &str) -> Result<Vec<T>> {
        let Some(text) = self.next_text() else {
            fail!(Parse, "the file ends where {what} should be; it may be truncated");
        };
        let entries: Option<Vec<T>> =
            text.split_whitespace().map(|word| word.parse().ok()).collect();
        let entries = entries.filter(|entries| widths.contains(&entries.len()));
        entries.ok_or_else(|| error!(Parse, "line {}: expected {what}", self.line))
    }
}

fn read_bpt(text: &str) -> Result<Parametric> {
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let mut rows = Rows { lines: text.split(line_end), line: 0 };
    let count: usize = rows.read(&[1], "the patch count of a BPT file, or NURBS as JSON")?[0];
    ensure!(count > 0, Parse, "line {}: the file has no patches", rows.line);
    let mut patches = Vec::new();
    for patch in 0..count {
        patches.push(read_patch(&mut rows).map_err(|error| error.about(format!("patch {patch}")))?);
    }
    ensure!(
        rows.next_text().is_none(),
        Parse,
        "line {}: more follows the {count} patches announced; correct the count",
        rows.line
    );
    Parametric::join(&patches)
}

fn read_patch(rows: &mut Rows) -> Result<Parametric> {
    let degrees = rows.read(&[2], "two degrees")?;
    let [p, q] = checked_degrees(3, &degrees)?;
    let mut coordinates = Vec::new();
    for _ in 0..(p + 1) * (q + 1) {
        let point: Vec<f64> = rows.read(&[3], "a control point `x y z`")?;
        let finite = point.iter().all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "line {}: a coordinate is NaN or infinite", rows.line);
        coordinates.extend(point);
    }
    Parametric::from_bezier(Points::new(&coordinates, 3)?, None, &degrees)
}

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
        let (mut inner, mut values) = (None, Vec::new());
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

fn read_json(text: &str) -> Result<Parametric> {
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
