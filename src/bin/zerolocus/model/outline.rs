//! The `outline` command.

use std::path::PathBuf;

use clap::ValueEnum;
use zerolocus::{Control, Implicit, Outline, OutlineMethod, Result};

use super::flags::vector;
use crate::input::PointArgs;
use crate::{output, picture};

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
    pub fn run(self, control: &Control) -> Result<()> {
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
