//! Model files. docs/model-format.md describes the format.

use std::path::Path;

use dashu_int::IBig;
use serde::{Deserialize, Serialize};

use super::piecewise::PiecewiseRecord;
use super::{file, json};
use crate::control::limits::MAX_MODEL_BYTES;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, to_point};
use crate::implicit::certificate::Certificate;
use crate::implicit::fourier::FourierForm;
use crate::implicit::{Form, Implicit, Report};
use crate::poly::{Exponent, IntegerPolynomial, Polynomial, monomial};

const FORMAT: json::Format = json::Format { name: "zerolocus", version: 2, noun: "model" };
/// What every model but a piecewise one is saved as, so that older libraries still open it.
const FIRST_FORMAT: json::Format = json::Format { version: 1, ..FORMAT };
/// Decimal digits of one exact coefficient: more than interpolation can lift.
const MAX_DIGITS: usize = 400_000;
/// Equations of a space curve, and their terms. A file leaves zeros out, but they take memory.
const MAX_EQUATIONS: usize = 4096;
const MAX_SYSTEM_TERMS: usize = 1 << 24;

#[derive(Serialize, Deserialize)]
struct ModelFile {
    /// As read. It is written with the head of the file.
    #[serde(skip_serializing)]
    version: u64,
    frame: FrameRecord,
    #[serde(skip_serializing_if = "Option::is_none")]
    exponents: Option<Vec<Vec<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coefficients: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<ExactRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    equations: Option<Vec<EquationRecord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fourier: Option<FourierRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    piecewise: Option<PiecewiseRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    extent: Option<[Vec<f64>; 2]>,
    #[serde(default)]
    report: Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<Certificate>,
}

#[derive(Serialize, Deserialize)]
struct FrameRecord {
    origin: Vec<f64>,
    matrix: Vec<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
struct EquationRecord {
    exponents: Vec<Vec<usize>>,
    coefficients: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<ExactRecord>,
}

#[derive(Serialize, Deserialize)]
struct ExactRecord {
    exponents: Vec<Vec<usize>>,
    coefficients: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct FourierRecord {
    descriptors: Vec<[f64; 4]>,
    scale_exponent: Option<i32>,
}

impl Implicit {
    /// The model as the JSON of a model file. Reading it back loses no bit.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let file = ModelFile::of(self)?;
        let of_system = file.equations.iter().flatten().flat_map(|equation| &equation.exact);
        for exact in of_system.chain(&file.exact) {
            exact.coefficients.iter().try_for_each(|digits| check_length(digits))?;
        }
        json::write(if file.piecewise.is_some() { &FORMAT } else { &FIRST_FORMAT }, &file)
    }

    /// Reads the contents of a model file. A certificate in it is not trusted until verified.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        json::read::<ModelFile>(&FORMAT, bytes)?.into_model()
    }

    /// Writes a model file. On failure, what was at `path` is still there.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        file::save_file(path, &self.to_bytes()?)
    }

    /// Reads a model file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes(&file::read(path, MAX_MODEL_BYTES)?)
            .map_err(|error| error.about(path.display()))
    }
}

impl ModelFile {
    fn of(model: &Implicit) -> Result<Self> {
        let dimension = model.dimension();
        let cut = |point: &Point| point[..dimension].to_vec();
        let matrix = model.frame.matrix()[..dimension].iter().map(cut).collect();
        let mut file = Self {
            version: FIRST_FORMAT.version,
            frame: FrameRecord { origin: cut(&model.frame.origin()), matrix },
            exponents: None,
            coefficients: None,
            exact: None,
            equations: None,
            fourier: None,
            piecewise: None,
            extent: model.extent.map(|extent| [cut(&extent.lower), cut(&extent.upper)]),
            report: model.report.clone(),
            certificate: model.certificate.clone(),
        };
        let record =
            |(index, polynomial)| EquationRecord::of(polynomial, model.exact.get::<usize>(index));
        match &model.form {
            Form::Polynomial(polynomial) => {
                let EquationRecord { exponents, coefficients, exact } = record((0, polynomial));
                file.exponents = Some(exponents);
                file.coefficients = Some(coefficients);
                file.exact = exact;
            }
            Form::System(system) => {
                file.equations = Some(system.iter().enumerate().map(record).collect())
            }
            Form::Fourier(form) => {
                let descriptors = form.outline().descriptors().to_vec();
                file.fourier = Some(FourierRecord {
                    descriptors,
                    scale_exponent: Some(form.exponent() as i32),
                });
            }
            Form::Piecewise(function) => file.piecewise = Some(PiecewiseRecord::of(function)?),
        }
        Ok(file)
    }

    fn into_model(self) -> Result<Implicit> {
        ensure!(
            self.version == FIRST_FORMAT.version || self.piecewise.is_some(),
            NewerFormat,
            "the model file has format version {}, in which this library knows only piecewise \
             models; upgrade zerolocus",
            self.version
        );

        // The frame.
        let dimension = self.frame.origin.len();
        ensure!(
            matches!(dimension, 2 | 3),
            Parse,
            "\"origin\" has {dimension} numbers, not 2 or 3"
        );
        let point = |numbers: &Vec<f64>, key: &str| {
            ensure!(
                numbers.len() == dimension,
                Parse,
                "\"{key}\" needs rows of {dimension} numbers"
            );
            Ok(to_point(numbers))
        };
        ensure!(self.frame.matrix.len() == dimension, Parse, "\"matrix\" needs {dimension} rows");
        let mut matrix = [[0.0; 3]; 3];
        for (row, numbers) in matrix.iter_mut().zip(&self.frame.matrix) {
            *row = point(numbers, "matrix")?;
        }
        let frame = Frame::new(dimension, to_point(&self.frame.origin), matrix)?;

        // The function, of exactly one kind.
        let kinds =
            (self.exponents, self.coefficients, self.equations, self.fourier, self.piecewise);
        let (form, exact) = match kinds {
            (Some(exponents), Some(coefficients), None, None, None) => {
                let record = EquationRecord { exponents, coefficients, exact: self.exact };
                let (polynomial, exact) = record.read(dimension)?;
                (Form::Polynomial(polynomial), Vec::from_iter(exact))
            }
            (None, None, Some(equations), None, None) if self.exact.is_none() => {
                read_system(equations, dimension)?
            }
            (None, None, None, Some(record), None) if dimension == 2 && self.exact.is_none() => {
                let form = FourierForm::new(record.descriptors, record.scale_exponent)?;
                (Form::Fourier(form.into()), Vec::new())
            }
            (None, None, None, None, Some(record)) if self.exact.is_none() => {
                (Form::Piecewise(record.read(dimension)?.into()), Vec::new())
            }
            _ => fail!(
                Parse,
                "a model holds exactly one of: \"exponents\" with \"coefficients\", \"equations\", \
                 \"piecewise\", or (in the plane) \"fourier\""
            ),
        };

        // What goes with it.
        if let Some(certificate) = &self.certificate {
            let (Form::Polynomial(polynomial), []) = (&form, exact.as_slice()) else {
                fail!(
                    Parse,
                    "only a single polynomial with no \"exact\" can have a \"certificate\""
                );
            };
            certificate.check_layout(polynomial)?;
        }
        let mut model = Implicit {
            exact,
            certificate: self.certificate,
            ..Implicit::from_form(frame, form, self.report)
        };
        if let Some([lower, upper]) = &self.extent {
            let extent = Bounds { lower: point(lower, "extent")?, upper: point(upper, "extent")? };
            ensure!(
                (0..3).all(|k| extent.lower[k] <= extent.upper[k]),
                Parse,
                "\"extent\" is inside out"
            );
            model.extent = Some(extent);
        }
        Ok(model)
    }
}

fn check_length(digits: &str) -> Result<()> {
    ensure!(
        digits.len() <= MAX_DIGITS,
        LimitExceeded,
        "an exact coefficient is past a model file's limit of {MAX_DIGITS} digits"
    );
    Ok(())
}

fn check_system_size(equations: &[EquationRecord]) -> Result<()> {
    let mut terms = 0;
    for equation in equations.iter().take(MAX_EQUATIONS) {
        let sum = |powers: &Vec<usize>| powers.iter().copied().fold(0, usize::saturating_add);
        let degree = equation.exponents.iter().map(sum).max().unwrap_or(0);
        monomial::check_degree(3, degree)?;
        terms += monomial::count(3, degree);
    }
    ensure!(
        equations.len() <= MAX_EQUATIONS && terms <= MAX_SYSTEM_TERMS,
        LimitExceeded,
        "\"equations\" is past the limit of {MAX_EQUATIONS} equations, or of {MAX_SYSTEM_TERMS} \
         terms up to their degrees"
    );
    Ok(())
}

fn read_system(
    equations: Vec<EquationRecord>,
    dimension: usize,
) -> Result<(Form, Vec<IntegerPolynomial>)> {
    let count = equations.len();
    ensure!(count >= 2 && dimension == 3, Parse, "\"equations\" needs two or more, in space");
    check_system_size(&equations)?;
    let records = equations.into_iter().map(|record| record.read(dimension));
    let (system, exact): (Vec<_>, Vec<_>) = records.collect::<Result<_>>()?;
    let exact: Vec<_> = exact.into_iter().flatten().collect();
    ensure!(
        exact.is_empty() || exact.len() == count,
        Parse,
        "only some \"equations\" have an \"exact\""
    );
    Ok((Form::System(system), exact))
}

impl EquationRecord {
    fn of(polynomial: &Polynomial, exact: Option<&IntegerPolynomial>) -> Self {
        let cut = |exponent: Exponent| exponent[..polynomial.dimension()].to_vec();
        // Zeros are left out, but for the last term, which fixes the degree.
        let last = polynomial.coefficients().len() - 1;
        let kept = polynomial
            .terms()
            .enumerate()
            .filter(|(at, term)| term.1.to_bits() != 0 || *at == last);
        let (exponents, coefficients) =
            kept.map(|(_, (exponent, value))| (cut(exponent), value)).unzip();
        let exact = exact.map(|exact| {
            let (exponents, coefficients) =
                exact.decimal_terms().map(|(e, digits)| (cut(e), digits)).unzip();
            ExactRecord { exponents, coefficients }
        });
        Self { exponents, coefficients, exact }
    }

    fn read(self, dimension: usize) -> Result<(Polynomial, Option<IntegerPolynomial>)> {
        let terms = read_terms(self.exponents, self.coefficients, dimension)?;
        let degree = terms.iter().map(|term| monomial::degree(term.0)).max().unwrap_or(0);
        crate::control::memory::require(64 * monomial::count(dimension, degree))?;
        let polynomial = Polynomial::from_terms(dimension, &terms)?;
        ensure!(
            polynomial.coefficients().iter().any(|&value| value != 0.0),
            Parse,
            "every coefficient is zero"
        );
        let Some(exact) = self.exact else { return Ok((polynomial, None)) };
        let integer = |(exponent, digits): (Exponent, String)| {
            check_length(&digits)?;
            let value = digits.parse::<IBig>();
            Ok((
                exponent,
                value.map_err(|_| {
                    error!(Parse, "the exact coefficient {digits:.40?} is not an integer")
                })?,
            ))
        };
        let terms =
            read_terms(exact.exponents, exact.coefficients, dimension)?.into_iter().map(integer);
        let exact = IntegerPolynomial::from_terms(terms.collect::<Result<Vec<_>>>()?);
        ensure!(
            !exact.is_zero() && exact.degree() == polynomial.degree(),
            Parse,
            "\"exact\" and \"coefficients\" differ in degree"
        );
        Ok((polynomial, Some(exact)))
    }
}

fn read_terms<T>(
    exponents: Vec<Vec<usize>>,
    coefficients: Vec<T>,
    dimension: usize,
) -> Result<Vec<(Exponent, T)>> {
    let counts = (exponents.len(), coefficients.len());
    ensure!(
        counts.0 == counts.1,
        Parse,
        "there are {} exponents but {} coefficients",
        counts.0,
        counts.1
    );
    let term = |(powers, coefficient): (Vec<usize>, T)| {
        ensure!(
            powers.len() == dimension,
            Parse,
            "an exponent has {} powers, not {dimension}",
            powers.len()
        );
        let exponent = [powers[0], powers[1], powers.get(2).copied().unwrap_or(0)];
        monomial::check_degree(dimension, monomial::degree(exponent))?;
        Ok((exponent, coefficient))
    };
    exponents.into_iter().zip(coefficients).map(term).collect()
}
