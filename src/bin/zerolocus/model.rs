//! Making a model from an outline, and reading and moving a model.

use std::path::PathBuf;

use clap::ValueEnum;
use zerolocus::{
    Control, Coordinates, Error, ErrorKind, Implicit, Language, Outline, OutlineMethod, Result,
    Syntax,
};

use crate::input::PointArgs;
use crate::output::{self, Number, Numbers};
use crate::picture;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Turn an ordered outline, or Fourier descriptors, into an implicit curve.
    Outline(OutlineArgs),
    /// Print the value and side (-1 inside, 1 outside, 0 on it) of each point.
    Eval(EvalArgs),
    /// Print a model as a formula, as a table of terms, or as C or GLSL source.
    Equation(EquationArgs),
    /// Print what a model is and how it was obtained.
    Info {
        /// The model file.
        model: PathBuf,
    },
    /// Move a model by the affine map: point -> matrix * point + shift.
    Transform(TransformArgs),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Outline(arguments) => arguments.run(control),
            Self::Eval(arguments) => arguments.run(control),
            Self::Equation(arguments) => arguments.run(control),
            Self::Info { model } => info(&Implicit::load(model)?),
            Self::Transform(arguments) => arguments.run(control),
        }
    }
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("size").required(true))]
pub struct OutlineArgs {
    #[command(flatten)]
    input: PointArgs,
    /// The number of harmonics, from 1 to 128.
    #[arg(long, value_name = "N", group = "size")]
    harmonics: Option<usize>,
    /// Use the fewest harmonics that pass within this distance of the outline.
    #[arg(long, value_name = "DISTANCE", group = "size")]
    tolerance: Option<f64>,
    /// The file holds descriptors instead of points: columns a,b,c,d, one row per harmonic.
    #[arg(long, group = "size")]
    descriptors: bool,
    /// The centre that goes with --descriptors [default: 0,0].
    #[arg(long, value_name = "X,Y", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["harmonics", "tolerance"])]
    centre: Vec<f64>,
    /// How the outline becomes an equation.
    #[arg(long, default_value = "determinant")]
    method: Method,
    /// The model file to write.
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// Also draw the points and the curve.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// The Bézout determinant, right at any number of harmonics.
    Determinant,
    /// Matrix annihilation, which is ambiguous past a few harmonics.
    Annihilation,
}

impl OutlineArgs {
    fn run(self, control: &Control) -> Result<()> {
        let file = (!self.descriptors).then(|| self.input.read(control)).transpose()?;
        let points = file.as_ref().map(|file| file.points());
        let outline = match (points, self.tolerance) {
            (Some(points), Some(tolerance)) => Outline::from_tolerance(points, tolerance, control)?,
            (Some(points), None) => {
                Outline::from_points(points, self.harmonics.unwrap_or(0), control)?
                    .measured_against(points, control)?
            }
            (None, _) => {
                let numbers = self
                    .input
                    .format
                    .table(&self.input.points)?
                    .select(&["a", "b", "c", "d"], control)?;
                let [x, y, _] = vector(&self.centre, 2, "--centre")?;
                Outline::new([x, y], numbers.as_chunks().0.to_vec())?
            }
        };
        let method = match self.method {
            Method::Determinant => OutlineMethod::Determinant,
            Method::Annihilation => OutlineMethod::Annihilation,
        };
        let model = Implicit::from_outline(&outline, method, control)?;
        model.save(&self.output)?;
        if self.tolerance.is_some() {
            output::note(format_args!(
                "{} harmonics meet the tolerance",
                outline.descriptors().len()
            ));
        }
        output::summarize(&model);
        self.plot.map_or(Ok(()), |path| picture::write(&path, &model, points, control))
    }
}

#[derive(clap::Args)]
pub struct EvalArgs {
    /// The model file.
    model: PathBuf,
    #[command(flatten)]
    input: PointArgs,
    /// Add the gradient: gx,gy[,gz].
    #[arg(long)]
    gradient: bool,
    /// Add the outward unit normal: nx,ny[,nz].
    #[arg(long)]
    normal: bool,
    /// Add the Hessian, row by row: hxx,hxy and so on.
    #[arg(long)]
    hessian: bool,
}

impl EvalArgs {
    fn run(self, control: &Control) -> Result<()> {
        let (model, file) = (Implicit::load(&self.model)?, self.input.read(control)?);
        let (points, dimension) = (file.points(), model.dimension());
        let (values, sides) = (model.evaluate(points, control)?, model.sides(points, control)?);
        let axes = &["x", "y", "z"][..dimension];
        let named =
            |prefix: &str| axes.iter().map(|axis| format!("{prefix}{axis}")).collect::<Vec<_>>();
        let mut extras = Vec::new();
        if self.gradient {
            extras.push((named("g"), model.gradients(points, control)?.1));
        }
        if self.normal {
            extras.push((named("n"), model.normals(points, control)?));
        }
        if self.hessian {
            let jets = model.jets(points, control)?;
            let entries = jets
                .iter()
                .flat_map(|jet| &jet.hessian[..dimension])
                .flat_map(|row| &row[..dimension]);
            extras.push((
                named("h").iter().flat_map(|row| named(row)).collect(),
                entries.copied().collect(),
            ));
        }
        output::print(|out| {
            write!(out, "value,side")?;
            extras.iter().try_for_each(|(names, _)| write!(out, ",{}", names.join(",")))?;
            for (at, (&value, side)) in values.iter().zip(sides).enumerate() {
                write!(out, "\n{},{side}", Number(value))?;
                for (names, numbers) in &extras {
                    write!(out, ",{}", Numbers(&numbers[at * names.len()..][..names.len()]))?;
                }
            }
            writeln!(out)
        })
    }
}

#[derive(clap::Args)]
pub struct EquationArgs {
    /// The model file.
    model: PathBuf,
    /// The form to print.
    #[arg(long, default_value = "portable")]
    syntax: Form,
    /// Multiply out in the caller's coordinates. Far from the origin the terms cancel.
    #[arg(long)]
    expand: bool,
    /// The name of a C or GLSL function.
    #[arg(long, default_value = "shape")]
    name: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Fractions and ^, which MATLAB, SymPy and Singular all read.
    #[value(alias = "singular")]
    Portable,
    /// Decimals and elementwise operators.
    Matlab,
    /// Decimals and **, for NumPy and SymPy.
    #[value(alias = "sympy")]
    Python,
    /// A table of powers and coefficients, in local coordinates unless --expand is given.
    Csv,
    /// A C function.
    C,
    /// A GLSL function.
    Glsl,
}

impl EquationArgs {
    fn run(self, control: &Control) -> Result<()> {
        let model = Implicit::load(&self.model)?;
        let coordinates = if self.expand { Coordinates::Caller } else { Coordinates::Local };
        let formula = |syntax| model.formula(syntax, coordinates, control);
        let text = match self.syntax {
            Form::Portable => formula(Syntax::Portable)?,
            Form::Matlab => formula(Syntax::Matlab)?,
            Form::Python => formula(Syntax::Python)?,
            Form::C | Form::Glsl if self.expand => {
                return Err(invalid(
                    "source code is always in local coordinates; leave out --expand".into(),
                ));
            }
            Form::C => model.source_code(Language::C, &self.name, control)?,
            Form::Glsl => model.source_code(Language::Glsl, &self.name, control)?,
            Form::Csv => term_table(&model, self.expand, control)?,
        };
        output::print(|out| writeln!(out, "{}", text.trim_end()))
    }
}

fn term_table(model: &Implicit, expand: bool, control: &Control) -> Result<String> {
    let dimension = model.dimension();
    let mut table = format!("equation,{},coefficient\n", ["x", "y", "z"][..dimension].join(","));
    for index in 0..model.equation_count() {
        let equation = model.equation(index)?;
        let polynomial =
            if expand { equation.expanded(control) } else { equation.polynomial(control) }?;
        for (exponent, coefficient) in polynomial.terms().filter(|term| term.1 != 0.0) {
            let powers = exponent.map(|power| power.to_string())[..dimension].join(",");
            table += &format!("{index},{powers},{}\n", Number(coefficient));
        }
    }
    Ok(table)
}

fn info(model: &Implicit) -> Result<()> {
    let (report, dimension) = (model.report(), model.dimension());
    let count = |count: Option<usize>| count.map(|count| count.to_string());
    let number = |number: Option<f64>| number.map(|number| Number(number).to_string());
    let numbers = |rows: &[[f64; 3]]| {
        rows.iter().map(|row| Numbers(&row[..dimension]).to_string()).collect::<Vec<_>>().join(",")
    };
    let mut lines = vec![
        ("method", Some(report.method.clone())),
        ("dimension", count(Some(dimension))),
        ("degree", count(Some(model.degree()))),
        ("equations", count(Some(model.equation_count()))),
        ("exact terms", count(model.exact().map(|exact| exact.decimal_terms().len()))),
        ("certificate", model.certificate().map(|_| "present; `verify` proves it".into())),
        ("origin", Some(numbers(&[model.frame().origin()]))),
        ("matrix", Some(numbers(&model.frame().matrix()[..dimension]))),
        ("extent", model.extent().map(|extent| numbers(&[extent.lower, extent.upper]))),
        ("RMS distance", number(report.rms_distance)),
        ("largest distance", number(report.max_distance)),
        ("converged", report.converged.map(|converged| converged.to_string())),
        ("iterations", count(report.iterations)),
        ("stop reason", report.stop_reason.clone()),
        ("support size", count(Some(report.support.len()).filter(|&size| size > 0))),
        ("rank", count(report.rank)),
        ("kernel dimension", count(report.kernel_dimension)),
        ("singular-value gap", number(report.gap)),
    ];
    if let Ok(outline) = model.outline() {
        lines.push(("centre", Some(Numbers(&outline.centre()).to_string())));
        lines.extend(
            outline.descriptors().iter().map(|row| ("harmonic", Some(Numbers(row).to_string()))),
        );
    }
    lines.extend(report.warnings.iter().map(|warning| ("warning", Some(warning.clone()))));
    output::print(|out| {
        lines.iter().try_for_each(|(name, value)| {
            value.iter().try_for_each(|value| writeln!(out, "{name}: {value}"))
        })
    })
}

#[derive(clap::Args)]
pub struct TransformArgs {
    /// The model file.
    model: PathBuf,
    /// The 4 or 9 entries of the matrix, row by row [default: the identity].
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    matrix: Vec<f64>,
    /// The shift [default: zero].
    #[arg(long, value_name = "X,Y[,Z]", value_delimiter = ',', allow_hyphen_values = true)]
    shift: Vec<f64>,
    /// The model file to write.
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
}

impl TransformArgs {
    fn run(self, control: &Control) -> Result<()> {
        let model = Implicit::load(&self.model)?;
        let dimension = model.dimension();
        check_length(&self.matrix, dimension * dimension, "--matrix")?;
        let mut matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        for (row, given) in matrix.iter_mut().zip(self.matrix.chunks(dimension)) {
            row[..dimension].copy_from_slice(given);
        }
        model
            .transformed(matrix, vector(&self.shift, dimension, "--shift")?, control)?
            .save(&self.output)
    }
}

/// The vector that a flag gave, or zero if the flag was left out.
fn vector(numbers: &[f64], dimension: usize, flag: &str) -> Result<[f64; 3]> {
    check_length(numbers, dimension, flag)?;
    Ok(std::array::from_fn(|axis| numbers.get(axis).copied().unwrap_or(0.0)))
}

fn check_length(numbers: &[f64], length: usize, flag: &str) -> Result<()> {
    match numbers.len() {
        given if given == 0 || given == length => Ok(()),
        given => Err(invalid(format!("{flag} takes {length} numbers here, not {given}"))),
    }
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}
