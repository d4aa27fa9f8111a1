//! Saved matrix representations. docs/syzygies.md describes the format.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::control::limits::MAX_MODEL_BYTES;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Frame, to_point};
use crate::io::{file, json};
use crate::linalg::Matrix;
use crate::parametric::rational::{Parameter, Patch, PatchKind, Whole};
use crate::poly::IntegerPolynomial;
use crate::syzygy::{ExactMap, LocalShape, Recovery, Representation, Syzygies};

const FORMAT: json::Format =
    json::Format { name: "zerolocus-representation", version: 1, noun: "representation" };
/// More than any formula or net within the limits gives.
const MAX_COEFFICIENT_DIGITS: usize = 1 << 20;
const KINDS: [(&str, PatchKind); 3] =
    [("curve", PatchKind::Curve), ("tensor", PatchKind::Tensor), ("triangle", PatchKind::Triangle)];

#[derive(Serialize, Deserialize)]
struct Record {
    kind: String,
    degree: [usize; 2],
    nu: [usize; 2],
    origin: Vec<f64>,
    scale: f64,
    parameters: [ParameterRecord; 2],
    triangular_domain: bool,
    precision: f64,
    gap: f64,
    samples: Option<Recovery>,
    net: Vec<[f64; 4]>,
    syzygies: Vec<Vec<f64>>,
    /// For each component, its terms: the powers of the two variables, and the coefficient.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    exact: Option<Vec<Vec<(usize, usize, String)>>>,
}

/// An infinite end of the domain is null.
#[derive(Serialize, Deserialize)]
struct ParameterRecord {
    interval: [f64; 2],
    frequency: Option<f64>,
    domain: [Option<f64>; 2],
}

impl Representation {
    /// The representation as JSON. Reading it back loses no bit.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        json::write(&FORMAT, &Record::of(self))
    }

    /// Reads what [`Self::to_bytes`] wrote, and checks that the syzygies are those of the shape.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        json::read::<Record>(&FORMAT, bytes)?.into_representation()
    }

    /// Writes a file. On failure, what was at `path` is still there.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        file::save_file(path, &self.to_bytes()?)
    }

    /// Reads a file that [`Self::save`] wrote.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let bytes = file::read(path.as_ref(), MAX_MODEL_BYTES)?;
        Self::from_bytes(&bytes).map_err(|error| error.about(path.as_ref().display()))
    }
}

impl ParameterRecord {
    fn of(Parameter { interval, frequency, domain }: Parameter) -> Self {
        Self { interval, frequency, domain: domain.map(|end| end.is_finite().then_some(end)) }
    }

    fn read(&self) -> Result<Parameter> {
        let Self { interval, frequency, domain: [least, greatest] } = *self;
        let domain = [least.unwrap_or(f64::NEG_INFINITY), greatest.unwrap_or(f64::INFINITY)];
        let periodic =
            |rate: f64| rate > 0.0 && rate.is_normal() && (domain[1] - domain[0]).is_finite();
        ensure!(
            interval[0] < interval[1] && domain[0] < domain[1] && frequency.is_none_or(periodic),
            Parse,
            "\"parameters\" has an empty interval or domain, or a bad frequency"
        );
        Ok(Parameter { interval, frequency, domain })
    }
}

impl Record {
    fn of(Representation { shape, syzygies, exact_map, .. }: &Representation) -> Self {
        let terms = |part: &IntegerPolynomial| {
            part.decimal_terms().map(|([i, j, _], coefficient)| (i, j, coefficient)).collect()
        };
        let Whole { patch, parameters, triangular } = &shape.whole;
        let name = KINDS.iter().find(|kind| kind.1 == patch.kind).expect("every kind is listed").0;
        Self {
            kind: name.into(),
            degree: patch.degree,
            nu: syzygies.nu,
            origin: shape.frame.origin()[..shape.frame.dimension()].to_vec(),
            scale: shape.scale(),
            parameters: parameters.map(ParameterRecord::of),
            triangular_domain: *triangular,
            precision: shape.precision,
            gap: syzygies.gap,
            samples: shape.recovery,
            net: patch.net.clone(),
            syzygies: syzygies
                .columns
                .column_iter()
                .map(|column| column.as_slice().to_vec())
                .collect(),
            exact: exact_map.as_ref().map(|map| map.0.iter().map(terms).collect()),
        }
    }

    fn patch(&self) -> Result<Patch> {
        let Some(&(_, kind)) = KINDS.iter().find(|kind| kind.0 == self.kind) else {
            fail!(Parse, "\"kind\" is not \"curve\", \"tensor\" or \"triangle\"");
        };
        let dimension = self.origin.len();
        let suits = |[p, q]: [usize; 2]| match kind {
            PatchKind::Curve => q == 0 && matches!(dimension, 2 | 3),
            PatchKind::Tensor => dimension == 3,
            PatchKind::Triangle => p == q && dimension == 3,
        };
        let suited = suits(self.degree) && suits(self.nu);
        ensure!(suited, Parse, "\"degree\", \"nu\" or \"origin\" does not suit the \"kind\"");
        let patch = Patch { kind, degree: self.degree, net: self.net.clone() };
        Representation::check_sizes(&patch, self.nu)?;
        let count = kind.count(self.degree);
        let valid = |point: &[f64; 4]| {
            point.iter().all(|entry| entry.abs() <= 2.0) && (dimension == 3 || point[2] == 0.0)
        };
        ensure!(
            self.net.len() == count
                && self.net.iter().all(valid)
                && self.net.iter().any(|point| point[3] != 0.0),
            Parse,
            "\"net\" needs {count} homogeneous points, scaled to entries of at most 1"
        );
        Ok(patch)
    }

    fn into_representation(self) -> Result<Representation> {
        let patch = self.patch()?;
        let dimension = self.origin.len();
        let length = (dimension + 1) * patch.kind.count(self.nu);
        ensure!(
            self.syzygies.len() <= length
                && self.syzygies.iter().all(|column| column.len() == length),
            Parse,
            "\"syzygies\" needs lists of {length} numbers"
        );
        let in_range = self.scale > 0.0 && (f64::EPSILON..=1.0).contains(&self.precision);
        ensure!(in_range, Parse, "\"scale\" or \"precision\" is out of range");
        let matrix = IDENTITY.map(|row| vector::scale(row, self.scale));
        let parameters = [self.parameters[0].read()?, self.parameters[1].read()?];
        let shape = LocalShape {
            frame: Frame::new(dimension, to_point(&self.origin), matrix)?,
            whole: Whole { patch, parameters, triangular: self.triangular_domain },
            precision: self.precision,
            recovery: self.samples,
        };
        let columns = Matrix::from_vec(length, self.syzygies.len(), self.syzygies.concat());
        let exact_map = self.exact.as_deref().map(read_exact_map).transpose()?;
        let syzygies = Syzygies { nu: self.nu, columns, gap: self.gap };
        Representation::from_parts(shape, syzygies, exact_map)
    }
}

fn read_exact_map(components: &[Vec<(usize, usize, String)>]) -> Result<ExactMap> {
    let term = |(i, j, coefficient): &(usize, usize, String)| {
        let digits = Some(coefficient).filter(|digits| digits.len() <= MAX_COEFFICIENT_DIGITS);
        let integer = digits.and_then(|digits| digits.parse().ok());
        let integer = integer
            .ok_or_else(|| error!(Parse, "\"exact\" has a coefficient that is no integer"))?;
        Ok(([*i, *j, 0], integer))
    };
    let polynomial = |terms: &Vec<_>| {
        let is_small =
            terms.iter().all(|&(i, j, _): &(usize, usize, _)| i.max(j) <= u8::MAX.into());
        ensure!(is_small, Parse, "\"exact\" has a power past the degree");
        Ok(IntegerPolynomial::from_terms(terms.iter().map(term).collect::<Result<Vec<_>>>()?))
    };
    components.iter().map(polynomial).collect::<Result<_>>().map(ExactMap)
}
