//! Certified topology.

use std::path::PathBuf;

use zerolocus::{Bounds, Control, Error, ErrorKind, Implicit, Result};

use crate::output::{self, Numbers};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Prove how many pieces a model has in a box, how they nest, and their genus.
    ///
    /// Prints CSV: piece,boundaries,parent,genus,x,y[,z]. A piece with 0 boundaries is closed; parent
    /// is the closed piece round it, or -1; the point lies on the piece. If the answer is undecided,
    /// the command says where and fails.
    Topology {
        /// A model file.
        model: PathBuf,
        /// The lower corner and then the upper one [default: a box round the shape].
        #[arg(
            long,
            value_name = "X,Y[,Z],X,Y[,Z]",
            value_delimiter = ',',
            allow_hyphen_values = true
        )]
        bounds: Option<Vec<f64>>,
    },
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        let Self::Topology { model, bounds } = self;
        let model = Implicit::load(&model)?;
        let dimension = model.dimension();
        let bounds = bounds.map(|corners| to_bounds(&corners, dimension)).transpose()?;
        let topology = model.topology(bounds, control)?;
        for doubt in topology.doubts().iter().skip(1) {
            output::note(format_args!("undecided near {}", Numbers(&doubt.point[..dimension])));
        }
        let pieces = topology.pieces()?;
        let Bounds { lower, upper } = topology.bounds();
        output::note(format_args!(
            "proven: {} {} in the box from {} to {}",
            pieces.len(),
            if pieces.len() == 1 { "piece" } else { "pieces" },
            Numbers(&lower[..dimension]),
            Numbers(&upper[..dimension])
        ));
        output::print(|out| {
            writeln!(
                out,
                "piece,boundaries,parent,genus,{}",
                ["x", "y", "z"][..dimension].join(",")
            )?;
            pieces.iter().enumerate().try_for_each(|(index, piece)| {
                let parent = piece.parent.map_or(-1, |parent| parent as i64);
                let point = Numbers(&piece.point[..dimension]);
                writeln!(out, "{index},{},{parent},{},{point}", piece.boundaries, piece.genus)
            })
        })
    }
}

fn to_bounds(corners: &[f64], dimension: usize) -> Result<Bounds> {
    match (corners, dimension) {
        (&[a, b, x, y], 2) => Ok(Bounds { lower: [a, b, 0.0], upper: [x, y, 0.0] }),
        (&[a, b, c, x, y, z], 3) => Ok(Bounds { lower: [a, b, c], upper: [x, y, z] }),
        _ => {
            let given = corners.len();
            let needed = 2 * dimension;
            let message =
                format!("--bounds has {given} numbers; give {needed}, the lower corner first");
            Err(Error::new(ErrorKind::InvalidArgument, message))
        }
    }
}
