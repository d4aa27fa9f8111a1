//! The solid file: the faces as they were given. Reading it checks and prepares them again.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::file;
use super::json::{self, Format};
use crate::control::limits::MAX_MODEL_BYTES;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Point;
use crate::primitive::{Primitive, TorusSheet};
use crate::solid::{Face, FaceSurface, NurbsArrays, Solid, SolidOptions};

const FORMAT: Format = Format { name: "zerolocus-solid", version: 1, noun: "solid" };

#[derive(Serialize, Deserialize)]
struct SolidFile {
    tolerance: f64,
    #[serde(default)]
    max_tolerance: f64,
    #[serde(default)]
    open: bool,
    faces: Vec<FaceRecord>,
}

/// It has either a primitive or a NURBS.
#[derive(Serialize, Deserialize)]
struct FaceRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    primitive: Option<Box<PlacedRecord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nurbs: Option<Box<NurbsArrays>>,
    reversed: bool,
    loops: Vec<Vec<NurbsArrays>>,
}

#[derive(Serialize, Deserialize)]
struct PlacedRecord {
    kind: String,
    origin: Point,
    axes: [Point; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minor_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<String>,
}

impl Solid {
    /// The solid as the JSON of a solid file. Reading it back gives the same answers.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let SolidOptions { tolerance, max_tolerance, open } = self.options();
        memory::require(self.faces().iter().map(Face::bytes).fold(0, usize::saturating_add))?;
        let faces = memory::collect(self.faces().iter().map(FaceRecord::of))?;
        json::write(&FORMAT, &SolidFile { tolerance, max_tolerance, open, faces })
    }

    /// Reads the contents of a solid file, and checks its faces as [`Self::new`] does.
    pub fn from_bytes(bytes: &[u8], control: &Control) -> Result<Self> {
        let SolidFile { tolerance, max_tolerance, open, faces: records } =
            json::read(&FORMAT, bytes)?;
        let mut faces = memory::with_capacity(records.len())?;
        for (number, record) in records.into_iter().enumerate() {
            control.check_at(16 * number + 15)?;
            faces.push(record.into_face().map_err(|error| error.about(format!("face {number}")))?);
        }
        Self::new(faces, &SolidOptions { tolerance, max_tolerance, open }, control)
    }

    /// Writes a solid file. On failure, what was at `path` is still there.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        file::save_file(path, &self.to_bytes()?)
    }

    /// Reads a solid file.
    pub fn load(path: impl AsRef<Path>, control: &Control) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read_with(path, MAX_MODEL_BYTES, control)?;
        Self::from_bytes(&bytes, control).map_err(|error| error.about(path.display()))
    }
}

impl FaceRecord {
    fn of(face: &Face) -> Self {
        let loops = face.loops.iter().map(|curves| curves.to_vec()).collect();
        let mut record = Self { primitive: None, nurbs: None, reversed: face.reversed, loops };
        match &face.surface {
            FaceSurface::Nurbs(arrays) => record.nurbs = Some(Box::new(NurbsArrays::clone(arrays))),
            FaceSurface::Primitive(primitive, axes) => {
                record.primitive = Some(Box::new(PlacedRecord {
                    kind: primitive.kind().name().into(),
                    origin: primitive.origin(),
                    axes: *axes,
                    radius: primitive.radius(),
                    minor_radius: primitive.minor_radius(),
                    angle: primitive.angle(),
                    sheet: primitive.sheet().map(|sheet| sheet.name().into()),
                }));
            }
        }
        record
    }

    fn into_face(self) -> Result<Face> {
        let surface = match (self.primitive, self.nurbs) {
            (Some(record), None) => {
                Face::from_primitive(&record.primitive()?, record.axes)?.surface
            }
            (None, Some(arrays)) => FaceSurface::Nurbs(Arc::from(arrays)),
            _ => fail!(Parse, "it needs either a \"primitive\" or a \"nurbs\""),
        };
        let loops = memory::collect(self.loops.into_iter().map(Arc::new))?;
        Ok(Face { surface, loops, reversed: self.reversed })
    }
}

impl PlacedRecord {
    fn primitive(&self) -> Result<Primitive> {
        let sizes = [self.radius, self.minor_radius, self.angle].map(Option::unwrap_or_default);
        let parameters = std::array::from_fn(|k| [self.origin, self.axes[2], sizes][k / 3][k % 3]);
        let primitive = Primitive::new(self.kind.parse()?, 3, parameters)?;
        let Some(name) = &self.sheet else { return Ok(primitive) };
        let sheets = [TorusSheet::Outer, TorusSheet::Inner, TorusSheet::Both];
        match sheets.into_iter().find(|sheet| sheet.name() == name) {
            Some(sheet) => primitive.with_sheet(sheet),
            None => fail!(Parse, "there is no sheet {name:.40?}; use outer, inner or both"),
        }
    }
}
