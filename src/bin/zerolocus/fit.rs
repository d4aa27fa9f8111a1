//! Fitting and verifying.

use std::path::PathBuf;

use zerolocus::{Cloud, Control, Ellipsoid, Error, ErrorKind, FitMethod, FitOptions, Implicit};
use zerolocus::{Loss, Point, PointFile, Refinement, Result, Shape};

use crate::input::PointArgs;
use crate::output::{self, Numbers};
use crate::picture;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Fit a curve or surface of a proven shape to points.
    Fit(Box<Fit>),
    /// Prove a fitted model's promise in exact arithmetic.
    Verify {
        /// A model file.
        model: PathBuf,
    },
}

#[derive(clap::Args)]
pub struct Fit {
    #[command(flatten)]
    input: PointArgs,
    /// The model file to write.
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    #[command(flatten)]
    choices: Choices,
    /// Draw the points and the fit.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(clap::Args)]
struct Choices {
    /// What the fit promises.
    #[arg(long, value_enum, default_value_t = ShapeName::Star)]
    shape: ShapeName,
    /// The degree, even unless the shape is free [default: 8]. With --tolerance, the highest to try.
    #[arg(long, value_name = "D")]
    degree: Option<usize>,
    /// Take the lowest degree whose RMS distance is at most this.
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<f64>,
    /// The points walk round a closed outline, either way.
    #[arg(long)]
    ordered: bool,
    /// The linear cost that gives the start.
    #[arg(long, value_enum, default_value_t = MethodName::GradientOne)]
    method: MethodName,
    /// Add this multiple, from 0 to 1, of the squared coefficients to the linear cost.
    #[arg(long, default_value_t = 0.0, value_name = "R")]
    ridge: f64,
    /// What to minimize after the start.
    #[arg(long, value_enum, default_value_t = RefinementName::Automatic)]
    refinement: RefinementName,
    /// Refine until convergence, or for N steps [default: until steps gain little].
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
    /// How a distance counts.
    #[arg(long, value_enum, default_value_t = LossName::Squared)]
    loss: LossName,
    /// The distance at which a robust loss sets in [default: from the median distance].
    #[arg(long, value_name = "LENGTH")]
    loss_scale: Option<f64>,
    /// The focus of a star, line-convex or convex fit [default: optimized].
    #[arg(long, value_name = "X,Y[,Z]", value_delimiter = ',', allow_hyphen_values = true)]
    focus: Option<Vec<f64>>,
    /// The ellipsoid of a separated, bounded or connected fit: its centre, its semi-axes and, if
    /// they are not along x, y and z, the direction of each [default: round the data].
    #[arg(long, value_name = "X,Y,A,B,...", value_delimiter = ',', allow_hyphen_values = true)]
    enclosure: Option<Vec<f64>>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ShapeName {
    /// No promise.
    Free,
    /// Every ray from the focus crosses once.
    Star,
    /// The same, with a function that is convex on every line through the focus.
    LineConvex,
    /// Convex; an ellipse or ellipsoid at degree 2.
    Convex,
    /// Does not touch the surface of an ellipsoid.
    Separated,
    /// Lies inside an ellipsoid.
    Bounded,
    /// Lies inside an ellipsoid, and is one closed piece.
    Connected,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    GradientOne,
    #[value(alias = "3l", alias = "3L")]
    ThreeLevel,
    Algebraic,
    Taubin,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RefinementName {
    /// On distance, but none for a free fit.
    Automatic,
    /// The linear cost alone.
    None,
    /// The value over the gradient's norm.
    Sampson,
    /// The true orthogonal distance.
    Distance,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LossName {
    Squared,
    Huber,
    Cauchy,
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Fit(fit) => fit.run(control),
            Self::Verify { model } => verify(&Implicit::load(model)?, control),
        }
    }
}

impl Fit {
    fn run(self, control: &Control) -> Result<()> {
        let file = self.input.read(control)?;
        let options = self.choices.options(file.points().dimension())?;
        let model = Implicit::fit(cloud(&file)?, &options, control)?;
        model.save(&self.output)?;
        output::summarize(&model);
        if let Ok(ellipsoid) = model.ellipsoid() {
            output::note(describe(&ellipsoid));
        }
        self.plot.map_or(Ok(()), |path| picture::write(&path, &model, Some(file.points()), control))
    }
}

fn cloud(file: &PointFile) -> Result<Cloud<'_>> {
    let cloud = Cloud::new(file.points());
    let cloud = file.normals().map_or(Ok(cloud), |normals| cloud.with_normals(normals))?;
    file.weights().map_or(Ok(cloud), |weights| cloud.with_weights(weights))
}

fn verify(model: &Implicit, control: &Control) -> Result<()> {
    let shape = model.verify(control)?;
    output::print(|out| {
        writeln!(out, "proven {shape}: {}", shape.promise())?;
        if let Some(focus) = model.focus() {
            writeln!(out, "focus {}", Numbers(&focus[..model.dimension()]))?;
        }
        model.enclosure().map_or(Ok(()), |it| writeln!(out, "enclosure: {}", describe(&it)))
    })
}

fn describe(ellipsoid: &Ellipsoid) -> String {
    let spell = |point: Point| Numbers(&point[..ellipsoid.dimension()]).to_string();
    let directions = ellipsoid.directions().map(spell)[..ellipsoid.dimension()].join(" and ");
    let (centre, semi_axes) = (spell(ellipsoid.centre()), spell(ellipsoid.semi_axes()));
    format!("centre {centre}; semi-axes {semi_axes}; along {directions}")
}

impl Choices {
    fn options(&self, dimension: usize) -> Result<FitOptions> {
        let mut options = FitOptions::default();
        options.shape = match self.shape {
            ShapeName::Free => Shape::Free,
            ShapeName::Star => Shape::Star,
            ShapeName::LineConvex => Shape::LineConvex,
            ShapeName::Convex => Shape::Convex,
            ShapeName::Separated => Shape::Separated,
            ShapeName::Bounded => Shape::Bounded,
            ShapeName::Connected => Shape::Connected,
        };
        options.method = match self.method {
            MethodName::GradientOne => FitMethod::GradientOne,
            MethodName::ThreeLevel => FitMethod::ThreeLevel,
            MethodName::Algebraic => FitMethod::Algebraic,
            MethodName::Taubin => FitMethod::Taubin,
        };
        options.refinement = match self.refinement {
            RefinementName::Automatic => Refinement::Automatic,
            RefinementName::None => Refinement::None,
            RefinementName::Sampson => Refinement::Sampson,
            RefinementName::Distance => Refinement::Distance,
        };
        options.loss = match self.loss {
            LossName::Squared => Loss::Squared,
            LossName::Huber => Loss::Huber,
            LossName::Cauchy => Loss::Cauchy,
        };
        (options.degree, options.tolerance) = (self.degree, self.tolerance);
        (options.ordered, options.ridge) = (self.ordered, self.ridge);
        (options.iterations, options.loss_scale) = (self.iterations, self.loss_scale);
        if let Some(numbers) = &self.focus {
            options.focus = Some(rows("--focus", numbers, dimension, &[1])?[0]);
        }
        if let Some(numbers) = &self.enclosure {
            let mut rows = rows("--enclosure", numbers, dimension, &[2, 2 + dimension])?;
            rows.extend([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
            let directions = [rows[2], rows[3], rows[4]];
            options.enclosure = Some(Ellipsoid::new(dimension, rows[0], rows[1], directions)?);
        }
        Ok(options)
    }
}

/// The vectors in a list of numbers, which must make one of `counts` of them.
fn rows(option: &str, numbers: &[f64], dimension: usize, counts: &[usize]) -> Result<Vec<Point>> {
    if !counts.iter().any(|count| count * dimension == numbers.len()) {
        let sizes: Vec<_> = counts.iter().map(|count| (count * dimension).to_string()).collect();
        let (given, sizes) = (numbers.len(), sizes.join(" or "));
        let message =
            format!("{option} has {given} numbers; in dimension {dimension} give {sizes}");
        return Err(Error::new(ErrorKind::InvalidArgument, message));
    }
    let point = |row: &[f64]| [row[0], row[1], row.get(2).copied().unwrap_or(0.0)];
    Ok(numbers.chunks(dimension).map(point).collect())
}
