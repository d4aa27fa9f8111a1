//! The rational shape of least degree through exact samples.
//!
//! At a trial degree, a sample with the point X at the parameters τ gives one equation for each
//! coordinate, fₖ(τ) − Xₖ·w(τ) = 0, in the coefficients of the numerators fₖ and the denominator w.
//! The first degree at which these have a solution is the shape's.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::exact::nullspace::{IntegerMatrix, integer_kernel};
use crate::exact::number::{clear_denominators, to_double};
use crate::exact::text::parse_with_hexadecimal;
use crate::kernel::MatrixView;
use crate::parametric::rational::{Parametric, PatchKind};
use crate::syzygy::degree::{MAX_CURVE_SEARCH, MAX_SURFACE_SEARCH};
use crate::syzygy::fit::LEAST_FREEDOM;
use crate::syzygy::options::{Grading, RepresentationOptions};
use crate::syzygy::representation::Representation;

/// A limit of the interface, in docs/syzygies.md.
const MAX_SAMPLES: usize = 100_000;

struct ExactSample {
    /// Its row in the caller's table.
    row: usize,
    at: [RBig; 2],
    point: Vec<RBig>,
}

#[derive(Clone, Copy)]
struct Trial {
    kind: PatchKind,
    degree: [usize; 2],
}

impl Representation {
    /// Like [`Self::from_samples`], with nothing rounded, so that [`Self::exact`] has an answer.
    /// Each row holds `parameter_count` parameters and then the point, as integers, decimals or
    /// fractions.
    ///
    /// Fails with `Degenerate` if the samples do not determine a shape.
    pub fn from_exact_samples(
        samples: MatrixView<&str>,
        parameter_count: usize,
        options: &RepresentationOptions,
        control: &Control,
    ) -> Result<Self> {
        ensure!(
            matches!((parameter_count, samples.columns), (1, 3 | 4) | (2, 5)),
            InvalidArgument,
            "the samples have {} columns and {parameter_count} parameter(s); give t,x,y[,z] or \
             u,v,x,y,z",
            samples.columns
        );
        let is_noisy = options.noise.is_some_and(|noise| noise != 0.0);
        ensure!(!is_noisy, InvalidArgument, "exact samples have no noise; leave it out");
        let kinds = match options.kind(parameter_count)? {
            Some(kind) => vec![kind],
            None => vec![PatchKind::Tensor, PatchKind::Triangle],
        };
        let samples = read(samples, parameter_count, control)?;
        let (trial, coefficients) = least_shape(&samples, &kinds, control)?;

        let mut options = options.clone();
        options.grading =
            Some(if trial.kind == PatchKind::Tensor { Grading::Tensor } else { Grading::Total });
        let range = |axis: usize| {
            let values = samples.iter().map(|sample| to_double(&sample.at[axis]));
            values.fold([f64::MAX, f64::MIN], |[a, b], value| [a.min(value), b.max(value)])
        };
        let domain = Vec::from_iter((0..parameter_count).map(range));
        let shape = Parametric::from_formulas(&trial.formulas(&coefficients))?;
        Self::from_parametric(&shape.with_domain(&domain)?, &options, control)
    }
}

/// The distinct samples, in an order that follows no grid line.
fn read(
    table: MatrixView<&str>,
    parameter_count: usize,
    control: &Control,
) -> Result<Vec<ExactSample>> {
    ensure!(table.rows <= MAX_SAMPLES, LimitExceeded, "there are over {MAX_SAMPLES} exact samples");
    let mut samples = memory::with_capacity(table.rows)?;
    for row in 0..table.rows {
        control.check()?;
        let about = |error: Error| error.about(format_args!("sample {row}"));
        let entry = |column| parse_with_hexadecimal(table.get(row, column)).map_err(about);
        let second = if parameter_count == 2 { entry(1)? } else { RBig::ZERO };
        let point = (parameter_count..table.columns).map(entry).collect::<Result<_>>()?;
        samples.push(ExactSample { row, at: [entry(0)?, second], point });
    }
    samples.sort_by(|a, b| a.at.cmp(&b.at));
    if let Some([a, b]) =
        samples.windows(2).find(|it| it[0].at == it[1].at && it[0].point != it[1].point)
    {
        fail!(
            Degenerate,
            "samples {} and {} give two points for the same parameters",
            a.row,
            b.row
        );
    }
    samples.dedup_by(|a, b| a.at == b.at);
    let moves = samples.iter().any(|sample| sample.point != samples[0].point);
    ensure!(moves, Degenerate, "the shape is a single point, which has no matrix representation");
    fastrand::Rng::with_seed(0).shuffle(&mut samples);
    Ok(samples)
}

/// The degree, and the coefficients of the numerators and then of the denominator.
fn least_shape(
    samples: &[ExactSample],
    kinds: &[PatchKind],
    control: &Control,
) -> Result<(Trial, Vec<IBig>)> {
    let dimension = samples[0].point.len();
    for trial in trials(kinds) {
        let unknowns = (dimension + 1) * trial.count();
        ensure!(
            dimension * samples.len() >= unknowns - 1 + LEAST_FREEDOM,
            Degenerate,
            "too few samples: {} prove no shape of low degree; give more, and write them without \
             rounding, such as 2/3",
            samples.len()
        );

        // Most trials fail on a few samples already.
        let few = &samples[..samples.len().min(2 * trial.count() + LEAST_FREEDOM)];
        let mut solutions = trial.solve(few, control)?;
        if few.len() < samples.len() && !solutions.is_empty() {
            solutions = trial.solve(samples, control)?;
        }
        let Some(coefficients) = solutions.pop() else { continue };
        ensure!(
            solutions.is_empty(),
            Degenerate,
            "the samples do not determine one shape; spread them over more values of each parameter"
        );

        // A stray sample is met by a factor, common to all components, that vanishes there.
        let denominator = &coefficients[dimension * trial.count()..];
        for sample in samples {
            control.check()?;
            let terms = trial.monomials(sample).into_iter().zip(denominator);
            let value: IBig = terms.map(|(monomial, coefficient)| monomial * coefficient).sum();
            let row = sample.row;
            ensure!(
                !value.is_zero(),
                Degenerate,
                "sample {row} is off the shape through the others"
            );
        }
        return Ok((trial, coefficients));
    }
    fail!(
        Ambiguous,
        "no shape of degree up to {MAX_CURVE_SEARCH} for a curve or {MAX_SURFACE_SEARCH} for a \
         surface passes exactly through the samples; write them without rounding, such as 2/3"
    )
}

/// All degrees, those with the fewest coefficients first.
fn trials(kinds: &[PatchKind]) -> Vec<Trial> {
    let mut trials = Vec::new();
    let surface_degrees = || 1..=MAX_SURFACE_SEARCH;
    for &kind in kinds {
        let degrees: Vec<[usize; 2]> = match kind {
            PatchKind::Curve => (1..=MAX_CURVE_SEARCH).map(|d| [d, 0]).collect(),
            PatchKind::Triangle => surface_degrees().map(|d| [d, d]).collect(),
            PatchKind::Tensor => {
                surface_degrees().flat_map(|p| surface_degrees().map(move |q| [p, q])).collect()
            }
        };
        trials.extend(degrees.into_iter().map(|degree| Trial { kind, degree }));
    }
    trials.sort_by_key(|trial| trial.count());
    trials
}

impl Trial {
    fn count(self) -> usize {
        self.kind.count(self.degree)
    }

    /// The monomials at a sample, times a common factor that makes them integers.
    fn monomials(self, sample: &ExactSample) -> Vec<IBig> {
        let [u, v] = [0, 1].map(|axis| {
            let above = sample.at[axis].numerator();
            let below = sample.at[axis].denominator();
            let degree = self.degree[axis];
            Vec::from_iter((0..=degree).map(|i| above.pow(i) * below.pow(degree - i)))
        });
        self.kind.indices(self.degree).map(|[i, j]| &u[i] * &v[j]).collect()
    }

    fn solve(self, samples: &[ExactSample], control: &Control) -> Result<Vec<Vec<IBig>>> {
        let dimension = samples[0].point.len();
        let columns = (dimension + 1) * self.count();
        let mut entries = memory::filled(IBig::ZERO, samples.len() * dimension * columns)?;
        for (sample, rows) in samples.iter().zip(entries.chunks_mut(dimension * columns)) {
            control.check()?;
            let monomials = self.monomials(sample);
            let (numerators, common) = clear_denominators(&sample.point);
            for (k, row) in rows.chunks_mut(columns).enumerate() {
                for (at, monomial) in monomials.iter().enumerate() {
                    row[k * self.count() + at] = monomial * &common;
                    row[dimension * self.count() + at] = -monomial * &numerators[k];
                }
            }
        }
        integer_kernel(&IntegerMatrix::long(entries, columns)?, control)
    }

    fn formulas(self, coefficients: &[IBig]) -> Vec<String> {
        let polynomial = |coefficients: &[IBig]| {
            let terms = self.kind.indices(self.degree).zip(coefficients);
            let terms = terms.filter(|(_, it)| !it.is_zero()).map(|([i, j], it)| match self.kind {
                PatchKind::Curve => format!("+({it})*t^{i}"),
                _ => format!("+({it})*u^{i}*v^{j}"),
            });
            format!("(0{})", terms.collect::<String>())
        };
        let mut polynomials = Vec::from_iter(coefficients.chunks(self.count()).map(polynomial));
        let denominator = polynomials.pop().expect("there is a denominator");
        polynomials.iter().map(|numerator| format!("{numerator}/{denominator}")).collect()
    }
}
