//! Syzygies and matrix representations.

use std::path::{Path, PathBuf};

use zerolocus::{
    Control, Error, ErrorKind, ExactListing, Grading, Layout, MatrixView, Points, Representation,
    RepresentationInfo, RepresentationOptions, Result, SyzygyBasis,
};

use crate::input::FormatArgs;
use crate::output::{self, Number, Numbers};
use crate::shape::ShapeArgs;

const COORDINATES: [&str; 3] = ["x", "y", "z"];
/// The columns that a file of samples may have: its parameters, and its dimension.
const SAMPLE_LAYOUTS: [(&[&str], usize); 3] = [(&["u", "v"], 3), (&["t"], 3), (&["t"], 2)];

#[derive(clap::Subcommand)]
pub enum Command {
    /// Syzygies and the matrix representation of a rational shape, or of samples of one.
    ///
    /// Prints CSV: syzygy,i,j,x,y,z,constant (no j for a curve, no z in the plane). Each row is
    /// the factor of basis polynomial (i, j) in a moving line or plane.
    Syzygies(Arguments),
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    shape: ShapeArgs,
    /// In place of a shape: samples with the columns t,x,y[,z] or u,v,x,y,z.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["patch", "domain"])]
    samples: Option<PathBuf>,
    /// In place of a shape: a representation saved with -o.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["samples", "patch", "domain", "nu", "grading"])]
    load: Option<PathBuf>,
    /// The degree of the syzygies. The default is the least that is always sufficient.
    #[arg(long, value_name = "N[,N]", value_delimiter = ',')]
    nu: Vec<usize>,
    /// How a surface's degree is counted. The default is the way with fewer coefficients.
    #[arg(long)]
    grading: Option<GradingName>,
    /// The standard deviation of the error in a sample's coordinate. The default is an estimate.
    #[arg(long, value_name = "SIGMA", requires = "samples")]
    noise: Option<f64>,
    /// Print Bernstein coefficients, which are better conditioned, in place of power ones.
    #[arg(long)]
    bernstein: bool,
    /// Print fractions in lowest terms. Samples are then taken exactly as written, such as 2/3.
    #[arg(long, conflicts_with_all = ["bernstein", "noise"])]
    exact: bool,
    /// Print the exact matrix M, with formulas as entries and its rows from the highest power down.
    #[arg(long, requires = "exact", conflicts_with_all = ["mu_basis", "query"])]
    matrix: bool,
    /// Print the mu-basis of a curve.
    #[arg(long)]
    mu_basis: bool,
    /// Print rank,corank,distance,contained for each of these points.
    #[arg(long, value_name = "POINTS", group = "query", conflicts_with = "mu_basis")]
    ranks: Option<PathBuf>,
    /// Print point,t,in_domain,isolated (u,v for a surface) for each preimage of these points.
    #[arg(long, value_name = "POINTS", group = "query", conflicts_with = "mu_basis")]
    invert: Option<PathBuf>,
    /// The distance within which a point is on the shape.
    #[arg(long, value_name = "DISTANCE", requires = "query")]
    tolerance: Option<f64>,
    /// Save the representation.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum GradingName {
    Tensor,
    Total,
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        let Self::Syzygies(arguments) = self;
        let representation = arguments.representation(control)?;
        summarize(&representation.info());
        match (&arguments.ranks, &arguments.invert) {
            (Some(path), _) => arguments.print_ranks(&representation, path, control),
            (_, Some(path)) => arguments.print_preimages(&representation, path, control),
            _ if arguments.matrix => print_matrix(&representation, control),
            _ => arguments.print_syzygies(&representation, control),
        }?;
        arguments.output.map_or(Ok(()), |path| representation.save(path))
    }
}

impl Arguments {
    fn representation(&self, control: &Control) -> Result<Representation> {
        let mut options = RepresentationOptions::default();
        options.nu = self.nu.clone();
        options.noise = self.noise;
        options.grading = self.grading.map(|name| match name {
            GradingName::Tensor => Grading::Tensor,
            GradingName::Total => Grading::Total,
        });
        match (self.shape.is_empty(), &self.samples, &self.load) {
            (false, None, None) => {
                Representation::from_parametric(&self.shape.read()?, &options, control)
            }
            (true, Some(path), _) => self.recover(path, &options, control),
            (true, _, Some(path)) => Representation::load(path),
            _ => Err(Error::new(
                ErrorKind::InvalidArgument,
                "give exactly one of a shape, --samples and --load",
            )),
        }
    }

    fn recover(
        &self,
        path: &Path,
        options: &RepresentationOptions,
        control: &Control,
    ) -> Result<Representation> {
        let table = self.format.table(path)?;
        for (parameters, dimension) in SAMPLE_LAYOUTS {
            let names = [parameters, &COORDINATES[..dimension]].concat();
            if table.has(&names) && self.exact {
                let texts = table.select_texts(&names, control)?;
                let texts = Vec::from_iter(texts.iter().map(String::as_str));
                let rows = texts.len() / names.len();
                let samples = MatrixView::new(&texts, rows, names.len(), Layout::RowMajor)?;
                return Representation::from_exact_samples(
                    samples,
                    parameters.len(),
                    options,
                    control,
                );
            }
            if table.has(&names) {
                let numbers = table.select(&names, control)?;
                let rows = numbers.chunks(names.len()).map(|row| row.split_at(parameters.len()));
                let (at, points): (Vec<_>, Vec<_>) = rows.unzip();
                let at = at.concat();
                let points = points.concat();
                return Representation::from_samples(
                    Points::new(&points, dimension)?,
                    &at,
                    options,
                    control,
                );
            }
        }
        let message =
            format!("{}: samples need the columns t,x,y[,z] or u,v,x,y,z", path.display());
        Err(Error::new(ErrorKind::Parse, message))
    }

    /// The coefficients of each syzygy, as they are printed.
    fn syzygies(
        &self,
        representation: &Representation,
        control: &Control,
    ) -> Result<Vec<Vec<String>>> {
        if self.exact {
            let listing =
                if self.mu_basis { ExactListing::MuBasis } else { ExactListing::Syzygies };
            return representation.exact(listing, control);
        }
        let basis = if self.bernstein { SyzygyBasis::Bernstein } else { SyzygyBasis::Power };
        let spelled = |numbers: &[f64]| numbers.iter().map(|&it| Number(it).to_string()).collect();
        if self.mu_basis {
            let all = representation.mu_basis(basis, control)?;
            return Ok(all.iter().map(|syzygy| spelled(&syzygy.coefficients)).collect());
        }
        let RepresentationInfo { dimension, rows, .. } = representation.info();
        Ok(representation.syzygies(basis)?.chunks((dimension + 1) * rows).map(spelled).collect())
    }

    fn print_syzygies(&self, representation: &Representation, control: &Control) -> Result<()> {
        let all = self.syzygies(representation, control)?;
        let info = representation.info();
        describe_basis(&info, self.bernstein);
        output::print(|out| {
            let indices = ["i", "j"][..info.parameter_count].join(",");
            writeln!(out, "syzygy,{indices},{},constant", COORDINATES[..info.dimension].join(","))?;
            for (number, coefficients) in all.iter().enumerate() {
                let rows = coefficients.len() / (info.dimension + 1);
                let nu = if self.mu_basis { &[rows - 1][..] } else { &info.nu };
                for (row, label) in row_labels(nu, info.parameter_count).iter().enumerate() {
                    let factors = Vec::from_iter(coefficients[row..].iter().step_by(rows).cloned());
                    writeln!(out, "{number},{label},{}", factors.join(","))?;
                }
            }
            Ok(())
        })
    }

    fn print_ranks(
        &self,
        representation: &Representation,
        path: &Path,
        control: &Control,
    ) -> Result<()> {
        let file = self.format.points(path, control)?;
        let ranks = representation.ranks(file.points(), self.tolerance, control)?;
        let contained = representation.contains(file.points(), self.tolerance, control)?;
        output::print(|out| {
            writeln!(out, "rank,corank,distance,contained")?;
            ranks.iter().zip(contained).try_for_each(|(at, contained)| {
                writeln!(
                    out,
                    "{},{},{},{}",
                    at.rank,
                    at.corank,
                    Number(at.distance),
                    u8::from(contained)
                )
            })
        })
    }

    fn print_preimages(
        &self,
        representation: &Representation,
        path: &Path,
        control: &Control,
    ) -> Result<()> {
        let file = self.format.points(path, control)?;
        let all = representation.invert(file.points(), self.tolerance, control)?;
        let width = representation.info().parameter_count;
        output::print(|out| {
            writeln!(out, "point,{},in_domain,isolated", parameter_names(width).join(","))?;
            for (point, preimages) in all.iter().enumerate() {
                for found in preimages {
                    let [in_domain, isolated] = [found.in_domain, found.isolated].map(u8::from);
                    writeln!(
                        out,
                        "{point},{},{in_domain},{isolated}",
                        Numbers(&found.parameters[..width])
                    )?;
                }
            }
            Ok(())
        })
    }
}

fn print_matrix(representation: &Representation, control: &Control) -> Result<()> {
    let matrix = representation.exact(ExactListing::Matrix, control)?;
    let info = representation.info();
    describe_basis(&info, false);
    output::print(|out| {
        let names = String::from_iter((0..matrix[0].len()).map(|at| format!(",syzygy{at}")));
        writeln!(out, "{}{names}", ["i", "j"][..info.parameter_count].join(","))?;
        let labels = row_labels(&info.nu, info.parameter_count).into_iter().rev();
        labels
            .zip(matrix)
            .try_for_each(|(label, row)| writeln!(out, "{}", [vec![label], row].concat().join(",")))
    })
}

fn parameter_names(count: usize) -> &'static [&'static str] {
    if count == 1 { &["t"] } else { &["u", "v"] }
}

/// The indices of the basis polynomials of degree `nu`, in order.
fn row_labels(nu: &[usize], parameter_count: usize) -> Vec<String> {
    if parameter_count == 1 {
        return (0..=nu[0]).map(|i| i.to_string()).collect();
    }
    let last = |i: usize| nu.get(1).copied().unwrap_or(nu[0] - i);
    (0..=nu[0]).flat_map(|i| (0..=last(i)).map(move |j| format!("{i},{j}"))).collect()
}

fn summarize(info: &RepresentationInfo) {
    let spelled =
        |degree: &[usize]| degree.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    let RepresentationInfo { rows, columns, generic_rank, gap, .. } = info;
    let degree = spelled(&info.degree);
    let nu = spelled(&info.nu);
    output::note(format_args!(
        "degree {degree}; nu {nu}; {rows} rows; {columns} syzygies; singular-value gap {gap:.1e}"
    ));
    if let (Some(noise), Some(gap)) = (info.noise, info.degree_gap) {
        output::note(format_args!(
            "noise {noise:.1e}; the next lower degree fits {gap:.1e} times worse"
        ));
    }
    if generic_rank < rows {
        output::note(format_args!(
            "warning: the rank is only {generic_rank} away from the shape, so the corank does not tell what is on it"
        ));
    }
}

/// Says what `i` and `j` index, unless they are plain powers of the parameters.
fn describe_basis(info: &RepresentationInfo, bernstein: bool) {
    for (axis, name) in parameter_names(info.parameter_count).iter().enumerate() {
        let tangent =
            info.frequencies[axis].map(|rate| format!("tan({}*{name})", Number(rate / 2.0)));
        if bernstein {
            let variable = tangent.unwrap_or(name.to_string());
            output::note(format_args!(
                "Bernstein basis in {variable} over {}",
                Numbers(&info.intervals[axis])
            ));
        } else if let Some(tangent) = tangent {
            output::note(format_args!("powers of {tangent}"));
        }
    }
}
