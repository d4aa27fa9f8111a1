//! The `eval` command.

use std::path::PathBuf;

use zerolocus::{Control, Implicit, Result};

use crate::input::PointArgs;
use crate::output::{self, Number, Numbers};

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
    pub fn run(self, control: &Control) -> Result<()> {
        let model = Implicit::load(&self.model)?;
        let file = self.input.read(control)?;
        let points = file.points();
        let dimension = model.dimension();
        let values = model.evaluate(points, control)?;
        let sides = model.sides(points, control)?;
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
