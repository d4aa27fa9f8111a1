//! `zerolocus primitive`.

use std::path::PathBuf;

use zerolocus::{
    Cloud, Control, Error, ErrorKind, Loss, PlotOptions, Points, Primitive, PrimitiveFit,
    PrimitiveFitOptions, Result, save_file,
};

use super::table::{self, Cells};
use crate::input::PointArgs;
use crate::output::{self, Number, Numbers};
use crate::picture;

const KINDS: [&str; 9] =
    ["auto", "plane", "sphere", "cylinder", "cone", "torus", "line", "circle", "ellipse"];

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: PointArgs,
    /// What to fit. `auto` takes the simplest kind that the noise allows.
    #[arg(long, value_parser = KINDS, default_value = "auto")]
    kind: String,
    /// The RMS distance to reach. With `auto`, the simplest kind that reaches it is taken.
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// How a distance counts. Use `cauchy` if there are outliers.
    #[arg(long, value_parser = ["squared", "huber", "cauchy"], default_value = "squared")]
    loss: String,
    /// The distance at which a robust loss sets in [default: from the median distance].
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    loss_scale: Option<f64>,
    /// Save the implicit model.
    #[arg(short, long, value_name = "MODEL")]
    output: Option<PathBuf>,
    /// Save the covariance of the parameters, as a table.
    #[arg(long, value_name = "FILE")]
    covariance: Option<PathBuf>,
    /// Save the distance of each point, negative inside, as a table.
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
    /// Save a picture of the primitive with the points.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, control: &Control) -> Result<()> {
        let file = self.input.read(control)?;
        let mut cloud = Cloud::new(file.points());
        if let Some(normals) = file.normals() {
            cloud = cloud.with_normals(normals)?;
        }
        if let Some(weights) = file.weights() {
            cloud = cloud.with_weights(weights)?;
        }
        let fit = Primitive::fit(cloud, &self.options()?, control)?;

        // Files come first, so that a printed row means that all went well.
        if let Some(path) = &self.covariance {
            save_file(path, covariance_table(&fit)?.as_bytes())?;
        }
        if let Some(path) = &self.plot {
            picture::save(path, || {
                fit.primitive.plot(Some(file.points()), &PlotOptions::default(), control)
            })?;
        }
        if let Some(path) = &self.distances {
            save_file(path, distance_table(&fit.primitive, file.points(), control)?.as_bytes())?;
        }
        if let Some(path) = &self.output {
            fit.implicit()?.save(path)?;
        }

        let sd_names = Primitive::PARAMETER_NAMES.map(|name| format!("{name}_sd")).join(",");
        output::print(|out| {
            writeln!(out, "{},{sd_names},rms,form_error,outliers,sheet", table::heading())?;
            writeln!(
                out,
                "{},{},{},{},{},{}",
                table::row(&fit.primitive, fit.max_distance),
                Cells(&fit.deviations),
                Number(fit.rms_distance),
                Number(fit.form_error),
                fit.outliers,
                table::sheet(&fit.primitive)
            )
        })?;
        fit.warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
        Ok(())
    }

    fn options(&self) -> Result<PrimitiveFitOptions> {
        let mut options = PrimitiveFitOptions::default();
        options.kind = (self.kind != "auto").then(|| self.kind.parse()).transpose()?;
        options.tolerance = self.tolerance;
        options.loss = match self.loss.as_str() {
            "huber" => Loss::Huber,
            "cauchy" => Loss::Cauchy,
            _ => Loss::Squared,
        };
        options.loss_scale = self.loss_scale;
        Ok(options)
    }
}

fn covariance_table(fit: &PrimitiveFit) -> Result<String> {
    let Some(rows) = fit.covariance else {
        let message = "--covariance: there is none, as no point is to spare or it overflows";
        return Err(Error::new(ErrorKind::Unavailable, message));
    };
    let lines = rows.map(|row| format!("{}\n", Numbers(&row)));
    Ok(format!("{}\n{}", Primitive::PARAMETER_NAMES.join(","), lines.concat()))
}

fn distance_table(primitive: &Primitive, points: Points, control: &Control) -> Result<String> {
    let feet = primitive.distances(points, control)?;
    let lines = feet.iter().map(|foot| format!("{}\n", Number(foot.distance)));
    Ok(std::iter::once("distance\n".to_string()).chain(lines).collect())
}
