//! Measuring and seeing a model.

mod drawing;
mod region;
mod tables;

use std::path::PathBuf;

use region::Region;
use zerolocus::{Control, Error, ErrorKind, Implicit, Result};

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
        /// For a model: a ray that comes this near meets it, and one that stays this near lies in it.
        #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, allow_negative_numbers = true)]
        tolerance: f64,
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
            Self::Crossings { model, rays, tolerance, format } => {
                if let Some(solid) = load_if_solid(&model, control)? {
                    if tolerance != 0.0 {
                        let message = "a solid has its own tolerance; leave out --tolerance";
                        return Err(Error::new(ErrorKind::InvalidArgument, message));
                    }
                    let range = [0.0, f64::INFINITY];
                    return solid::intersect(&solid, &format.table(&rays)?, range, false, control);
                }
                tables::crossings(
                    &Implicit::load(model)?,
                    &format.table(&rays)?,
                    tolerance,
                    control,
                )
            }
            Self::Measure { model, region } => {
                if let Some(solid) = load_if_solid(&model, control)? {
                    if !region.is_given() {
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
