//! `zerolocus recognize`.

use std::path::PathBuf;

use zerolocus::{
    Control, Error, ErrorKind, Parametric, PlotOptions, Points, Primitive, Recognition, Result,
};

use super::table::{self, Cells};
use crate::output;
use crate::picture;
use crate::shape::ShapeArgs;

/// The points of the patch in a picture, along each parameter.
const PICTURE_STEPS: usize = 25;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    shape: ShapeArgs,
    /// The largest distance allowed. The default is 1e-6 of each patch's diagonal.
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The patch that --output and --plot are for, as in the first column [default: the only one].
    #[arg(long, value_name = "K")]
    row: Option<usize>,
    /// Save the implicit model of the patch's primitive.
    #[arg(short, long, value_name = "MODEL")]
    output: Option<PathBuf>,
    /// Save a picture of that primitive, with points of the patch.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, control: &Control) -> Result<()> {
        let shape = self.shape.read()?;
        let found = shape.recognize(self.tolerance, control)?;

        if let Some(path) = &self.plot {
            let (patch, primitive) = self.chosen(&found)?;
            let coordinates = grid_on(&shape, patch, control)?;
            let points = Points::new(&coordinates, shape.dimension())?;
            picture::save(path, || primitive.plot(Some(points), &PlotOptions::default(), control))?;
        }
        if let Some(path) = &self.output {
            self.chosen(&found)?.1.implicit()?.save(path)?;
        }

        output::print(|out| {
            writeln!(out, "patch,{},sheet,reversed", table::heading())?;
            for (patch, recognition) in found.iter().enumerate() {
                match recognition {
                    Some(Recognition { primitive, error, reversed, .. }) => writeln!(
                        out,
                        "{patch},{},{},{}",
                        table::row(primitive, *error),
                        table::sheet(primitive),
                        u8::from(*reversed)
                    )?,
                    None => writeln!(out, "{patch},none,{}", Cells(&[None; 12]))?,
                }
            }
            Ok(())
        })
    }

    /// The patch whose primitive is saved, and that primitive.
    fn chosen(&self, found: &[Option<Recognition>]) -> Result<(usize, Primitive)> {
        let last = found.len() - 1;
        let Some(patch) = self.row.or((last == 0).then_some(0)).filter(|&row| row <= last) else {
            let message = format!("choose the patch to save with --row, from 0 to {last}");
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        };
        let Some(recognition) = found[patch] else {
            let message = format!("patch {patch} lies on no primitive; raise the --tolerance");
            return Err(Error::new(ErrorKind::Unavailable, message));
        };
        Ok((patch, recognition.primitive))
    }
}

/// The coordinates of a grid of points on a patch. An infinite range is run through by a tangent.
fn grid_on(shape: &Parametric, patch: usize, control: &Control) -> Result<Vec<f64>> {
    let domain = shape.domain(patch)?;
    let along = |[low, high]: [f64; 2], step: usize| {
        let share = (step as f64 + 0.5) / PICTURE_STEPS as f64;
        if (high - low).is_finite() {
            low + share * (high - low)
        } else {
            (low.atan() + share * (high.atan() - low.atan())).tan()
        }
    };
    let mut parameters = Vec::new();
    for node in 0..PICTURE_STEPS.pow(domain.len() as u32) {
        let steps = [node % PICTURE_STEPS, node / PICTURE_STEPS];
        parameters.extend(domain.iter().zip(steps).map(|(&range, step)| along(range, step)));
    }
    shape.evaluate(patch, &parameters, control)
}
