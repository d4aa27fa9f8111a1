//! Fitting and verifying.

mod choices;

use std::path::{Path, PathBuf};

use zerolocus::{
    Accumulator, Cloud, Control, Ellipsoid, Error, FitOptions, Implicit, Point, PointFile, Result,
};

use crate::input::{FormatArgs, PointArgs};
use crate::output::{self, Numbers};
use crate::picture;
use choices::Choices;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Fit a curve or surface of a proven shape to points.
    Fit(Box<Fit>),
    /// Sum up point files, or other accumulators, for `fit --accumulated`.
    Accumulate(Accumulate),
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
    /// POINTS is a file written by `accumulate`.
    #[arg(long)]
    accumulated: bool,
    /// Draw the points and the fit.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Accumulate {
    /// Point files, which are read one at a time.
    #[arg(required_unless_present = "merge")]
    points: Vec<PathBuf>,
    /// Accumulators to merge in. The output may be one of them.
    #[arg(long, value_name = "ACCUMULATOR", num_args = 1..)]
    merge: Vec<PathBuf>,
    /// The highest degree that will be fitted [default: that of the merged ones, or 8].
    #[arg(long, value_name = "D")]
    degree: Option<usize>,
    /// The accumulator file to write.
    #[arg(short, long, value_name = "ACCUMULATOR")]
    output: PathBuf,
    #[command(flatten)]
    format: FormatArgs,
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Fit(fit) => fit.run(control),
            Self::Accumulate(accumulate) => accumulate.run(control),
            Self::Verify { model } => verify(&Implicit::load(model)?, control),
        }
    }
}

impl Fit {
    fn run(self, control: &Control) -> Result<()> {
        let file = (!self.accumulated).then(|| self.input.read(control)).transpose()?;
        let model = if let Some(file) = &file {
            Implicit::fit(cloud(file)?, &self.choices.options(file.points().dimension())?, control)?
        } else {
            let accumulator = Accumulator::load(&self.input.points)?;
            accumulator.fit(&self.choices.options(accumulator.dimension())?, control)?
        };
        model.save(&self.output)?;
        output::summarize(&model);
        if let Ok(ellipsoid) = model.ellipsoid() {
            output::note(describe(&ellipsoid));
        }
        let points = file.as_ref().map(PointFile::points);
        self.plot.map_or(Ok(()), |path| picture::write(&path, &model, points, control))
    }
}

impl Accumulate {
    fn run(self, control: &Control) -> Result<()> {
        let named = |path: &Path, error: Error| {
            Error::new(error.kind(), format!("{}: {error}", path.display()))
        };
        let start = |total: Option<Accumulator>, dimension, degree| {
            total.map_or_else(|| Accumulator::new(dimension, self.degree.unwrap_or(degree)), Ok)
        };
        let mut total = None;
        for path in &self.merge {
            let part = Accumulator::load(path)?;
            let sum = start(total.take(), part.dimension(), part.degree())?;
            total.insert(sum).merge(&part).map_err(|error| named(path, error))?;
        }
        for path in &self.points {
            let file = self.format.points(path, control)?;
            let sum = start(total.take(), file.points().dimension(), FitOptions::DEFAULT_DEGREE)?;
            let added = cloud(&file).and_then(|cloud| total.insert(sum).add(cloud, control));
            added.map_err(|error| named(path, error))?;
        }
        let total = total.expect("the parser demands a file");
        total.save(&self.output)?;
        output::note(format_args!(
            "{} points, for fits of degree up to {}",
            total.count(),
            total.degree()
        ));
        Ok(())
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
        if let Some(genera) = model.piecewise_genera() {
            let pieces = if genera.len() == 1 { "piece" } else { "pieces" };
            write!(out, "proven {shape}: closed and smooth, with {} {pieces}", genera.len())?;
            if model.dimension() == 3 {
                let genera: Vec<String> = genera.iter().map(ToString::to_string).collect();
                write!(out, " of genus {}", genera.join(", "))?;
            }
            return writeln!(out);
        }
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
    let centre = spell(ellipsoid.centre());
    let semi_axes = spell(ellipsoid.semi_axes());
    format!("centre {centre}; semi-axes {semi_axes}; along {directions}")
}
