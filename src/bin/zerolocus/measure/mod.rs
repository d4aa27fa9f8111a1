//! Measuring and seeing a model.

mod drawing;
mod tables;

use std::path::PathBuf;

use zerolocus::{Bounds, Control, Error, ErrorKind, Implicit, Result};

use crate::input::{FormatArgs, PointArgs};
use crate::solid::{self, load_if_solid};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the signed distance from each point to a model, and the nearest point.
    Distance {
        /// The model or solid file.
        model: PathBuf,
        #[command(flatten)]
        input: PointArgs,
    },
    /// Print the curvatures of a model where it is nearest to each point.
    Curvature {
        /// The model file.
        model: PathBuf,
        #[command(flatten)]
        input: PointArgs,
    },
    /// Print every crossing of rays with a model.
    ///
    /// Prints ray, t, the point, and the kind: 0 crossing, 1 tangent, 2 the ray lies in the model.
    Crossings {
        /// The model or solid file.
        model: PathBuf,
        /// Rays ox,oy,oz,dx,dy,dz, or ox,oy,dx,dy in the plane. `-` is standard input.
        rays: PathBuf,
        #[command(flatten)]
        format: FormatArgs,
    },
    /// Print the length, area, volume, centroid and bounding box of a closed model.
    Measure {
        /// The model or solid file.
        model: PathBuf,
        #[command(flatten)]
        region: Region,
    },
    /// Print the distance from one shape to others, and the pose that aligns it with each.
    Compare {
        /// The model to move.
        model: PathBuf,
        /// The models to compare it with.
        #[arg(required_unless_present = "invariants")]
        others: Vec<PathBuf>,
        /// Print the invariants of each model instead.
        #[arg(long)]
        invariants: bool,
    },
    /// Save a surface as triangles, or a curve as polylines.
    Mesh(drawing::MeshArgs),
    /// Draw a model, with its data if given.
    Plot(drawing::PlotArgs),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Distance { model, input } => {
                if let Some(solid) = load_if_solid(&model, control)? {
                    return solid::distances(&solid, input.read(control)?.points(), control);
                }
                tables::distances(&Implicit::load(model)?, input.read(control)?.points(), control)
            }
            Self::Curvature { model, input } => {
                tables::curvatures(&Implicit::load(model)?, input.read(control)?.points(), control)
            }
            Self::Crossings { model, rays, format } => {
                if let Some(solid) = load_if_solid(&model, control)? {
                    let range = [0.0, f64::INFINITY];
                    return solid::intersect(&solid, &format.table(&rays)?, range, false, control);
                }
                tables::crossings(&Implicit::load(model)?, &format.table(&rays)?, control)
            }
            Self::Measure { model, region } => {
                if let Some(solid) = load_if_solid(&model, control)? {
                    if region.bounds.is_empty() {
                        return solid::measures(&solid, control);
                    }
                    let message = "a solid is measured whole; leave out --bounds";
                    return Err(Error::new(ErrorKind::InvalidArgument, message));
                }
                let model = Implicit::load(model)?;
                tables::measures(&model, region.bounds(model.dimension())?, control)
            }
            Self::Compare { model, others, invariants: true } => {
                tables::invariants(&[vec![model], others].concat(), control)
            }
            Self::Compare { model, others, .. } => tables::comparisons(&model, &others, control),
            Self::Mesh(arguments) => arguments.run(control),
            Self::Plot(arguments) => arguments.run(control),
        }
    }
}

#[derive(clap::Args)]
pub struct Region {
    /// The box to work in: its lower corner and then its upper one, such as -1,-1,1,1.
    #[arg(long, value_name = "BOX", value_delimiter = ',', allow_hyphen_values = true)]
    bounds: Vec<f64>,
}

impl Region {
    fn bounds(&self, dimension: usize) -> Result<Option<Bounds>> {
        match (dimension, &self.bounds[..]) {
            (_, []) => Ok(None),
            (2, &[a, b, c, d]) => Ok(Some(Bounds { lower: [a, b, 0.0], upper: [c, d, 0.0] })),
            (3, &[a, b, c, d, e, f]) => Ok(Some(Bounds { lower: [a, b, c], upper: [d, e, f] })),
            (dimension, given) => {
                let message = format!(
                    "--bounds has {} numbers; give {}, the lower corner and then the upper",
                    given.len(),
                    2 * dimension
                );
                Err(Error::new(ErrorKind::InvalidArgument, message))
            }
        }
    }
}

/// What to say when a result's topology is not proven.
fn warn_unless(certified: bool, model: &Implicit) {
    if !certified && model.equation_count() == 1 {
        crate::output::note(
            "warning: the topology is undecided, so pieces may be merged or missing; `zerolocus topology` says where",
        );
    }
}
