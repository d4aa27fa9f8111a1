//! Implicitization of formulas, patches and point clouds.

use std::path::PathBuf;

use zerolocus::{
    Control, Coordinates, Error, ErrorKind, Exponent, Implicit, ImplicitizeMode,
    ImplicitizeOptions, Parametric, Result, SymbolicEquation, Syntax,
};

use crate::input::FormatArgs;
use crate::shape::ShapeArgs;
use crate::{output, picture};

const VARIABLES: [&str; 3] = ["x", "y", "z"];

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the implicit equation of formulas, a patch or a point cloud.
    Implicitize(ImplicitizeArgs),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        let Self::Implicitize(arguments) = self;
        arguments.run(control)
    }
}

#[derive(clap::Args)]
pub struct ImplicitizeArgs {
    #[command(flatten)]
    shape: ShapeArgs,
    /// Take bare points from this file in place of a shape.
    #[arg(long, value_name = "POINTS", conflicts_with_all = ["patch", "domain", "parameters", "constants"])]
    points: Option<PathBuf>,
    /// The points lie on a curve in space, not a surface.
    #[arg(long, requires = "points")]
    space_curve: bool,
    #[command(flatten)]
    format: FormatArgs,
    /// How the equation is computed.
    #[arg(long, default_value = "auto")]
    mode: Mode,
    /// The highest degree allowed. In the numeric mode, too low a degree gives an approximation.
    #[arg(long, value_name = "D")]
    degree: Option<usize>,
    /// The monomials allowed, as in 1,x^2,x*y,y^2.
    #[arg(long, value_name = "MONOMIALS", value_delimiter = ',', value_parser = monomial, conflicts_with = "degree")]
    support: Option<Vec<Exponent>>,
    /// The largest distance in the numeric mode, as a fraction of the shape's size [default: 1e-9].
    #[arg(long, value_name = "FRACTION", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Print the predicted support as a table of powers, and compute no equation.
    #[arg(long, conflicts_with_all = ["points", "mode", "degree", "support", "tolerance", "output", "plot"])]
    predict: bool,
    /// The form in which the equation is printed [default: portable, or python for doubles].
    #[arg(long, conflicts_with_all = ["output", "predict"])]
    syntax: Option<Dialect>,
    /// The model file to write. Without one, the equation is printed.
    #[arg(short, long, value_name = "MODEL")]
    output: Option<PathBuf>,
    /// Also draw the result.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Mode {
    /// Exact where that is possible and no tolerance is given; otherwise numeric. A net that lies
    /// within its rounding on a shape of lower degree gets that one.
    Auto,
    /// Coprime integers of the least degree, proven.
    Exact,
    /// Doubles, of the least degree that meets the tolerance.
    Numeric,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Dialect {
    /// Fractions and ^, which MATLAB, SymPy and Singular all read.
    #[value(alias = "singular")]
    Portable,
    /// Elementwise operators.
    Matlab,
    /// With **, for NumPy and SymPy.
    #[value(alias = "sympy")]
    Python,
}

impl ImplicitizeArgs {
    fn run(self, control: &Control) -> Result<()> {
        if self.predict {
            return self.print_prediction(control);
        }
        if self.points.is_some() && !self.shape.is_empty() {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                "give a shape or --points, not both",
            ));
        }
        if self.needs_symbols() {
            return self.print_symbolic(control).map(|equation| summarize_symbolic(&equation));
        }
        let file =
            self.points.as_ref().map(|path| self.format.points(path, control)).transpose()?;
        let points = file.as_ref().map(|file| file.points());
        let model = match points {
            Some(points) => Implicit::from_points(points, &self.options(), control)?,
            None => Implicit::from_parametric(&self.shape.read()?, &self.options(), control)?,
        };
        if let Some(path) = &self.output {
            model.save(path)?;
        } else if model.equation(0)?.exact().is_some() {
            let formula =
                model.formula(self.syntax(Syntax::Portable), Coordinates::Caller, control)?;
            output::print(|out| writeln!(out, "{}", formula.trim_end()))?;
        } else if model.report().method.starts_with("exact") {
            // The model holds the equation's irrational coefficients only as doubles.
            self.print_symbolic(control)?;
        } else {
            // The portable syntax would spell doubles as long fractions.
            let formula =
                model.formula(self.syntax(Syntax::Python), Coordinates::Local, control)?;
            output::print(|out| writeln!(out, "{}", formula.trim_end()))?;
        }
        output::summarize(&model);
        if model.equation_count() > 1 {
            output::note(format_args!("a space curve with {} equations", model.equation_count()));
        }
        self.plot.map_or(Ok(()), |path| picture::write(&path, &model, points, control))
    }

    /// Whether an equation is to be printed that a model may be unable to hold.
    fn needs_symbols(&self) -> bool {
        let Some((texts, options)) = self.shape.formulas() else { return false };
        let is_printed = self.output.is_none() && self.plot.is_none();
        let is_plain = self.degree.is_none() && self.support.is_none() && self.tolerance.is_none();
        if !is_printed || !is_plain || self.mode == Mode::Numeric {
            return false;
        }
        // Formulas that are simply wrong fail in the same way on either path.
        Parametric::parse(&texts, &options).map_or(true, |shape| {
            self.mode == Mode::Exact
                && !shape.is_rational()
                && shape.parameter_count() + 1 == shape.dimension()
        })
    }

    fn print_symbolic(&self, control: &Control) -> Result<SymbolicEquation> {
        let (texts, options) = self.shape.formulas().unwrap_or_default();
        let equation = SymbolicEquation::from_formulas(&texts, &options, control)?;
        let formula = equation.formula(self.syntax(Syntax::Portable))?;
        output::print(|out| writeln!(out, "{formula}"))?;
        Ok(equation)
    }

    fn syntax(&self, default: Syntax) -> Syntax {
        self.syntax.map_or(default, |form| match form {
            Dialect::Portable => Syntax::Portable,
            Dialect::Matlab => Syntax::Matlab,
            Dialect::Python => Syntax::Python,
        })
    }

    fn options(&self) -> ImplicitizeOptions {
        let mut options = ImplicitizeOptions::default();
        options.mode = match self.mode {
            Mode::Auto => ImplicitizeMode::Auto,
            Mode::Exact => ImplicitizeMode::Exact,
            Mode::Numeric => ImplicitizeMode::Numeric,
        };
        options.degree = self.degree;
        options.support.clone_from(&self.support);
        options.tolerance = self.tolerance;
        options.space_curve = self.space_curve;
        options
    }

    fn print_prediction(&self, control: &Control) -> Result<()> {
        let shape = self.shape.read()?;
        let support = shape.predicted_support(control)?;
        let dimension = shape.dimension();
        output::print(|out| {
            writeln!(out, "{}", VARIABLES[..dimension].join(","))?;
            support.iter().try_for_each(|exponent| {
                writeln!(out, "{}", exponent.map(|power| power.to_string())[..dimension].join(","))
            })
        })
    }
}

fn summarize_symbolic(equation: &SymbolicEquation) {
    let mut parts = vec![format!("exact equation, degree {}", equation.degree())];
    let roles = [
        ("coordinates", equation.coordinates()),
        ("parameters", equation.parameters()),
        ("constants", equation.constants()),
    ];
    let taken = roles.into_iter().filter(|role| !role.1.is_empty());
    parts.extend(taken.map(|(role, names)| format!("{role} {}", names.join(", "))));
    output::note(parts.join("; "));
    if let Some(warning) = equation.warning() {
        output::note(format_args!("warning: {warning}"));
    }
}

fn monomial(text: &str) -> std::result::Result<Exponent, String> {
    let mut exponent = [0usize; 3];
    for factor in text.split('*').map(str::trim).filter(|&factor| factor != "1") {
        let (variable, power) = factor.split_once('^').unwrap_or((factor, "1"));
        let axis = VARIABLES.iter().position(|&name| name == variable.trim());
        let (Some(axis), Ok(power)) = (axis, power.trim().parse()) else {
            return Err("write each monomial in x, y and z, as in 1 or x^2*y".into());
        };
        exponent[axis] = exponent[axis].saturating_add(power);
    }
    Ok(exponent)
}
