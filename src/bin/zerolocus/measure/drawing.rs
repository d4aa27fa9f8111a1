//! The commands that write meshes and pictures.

use std::path::PathBuf;

use zerolocus::{
    Control, Error, ErrorKind, ExportFormat, Implicit, MeshOptions, PlotOptions, Result,
};

use super::region::{Region, warn_unless};
use crate::input::FormatArgs;
use crate::{output, picture};

#[derive(clap::Args)]
pub struct MeshArgs {
    /// The model file.
    model: PathBuf,
    /// The file to write: .obj, .ply, .stl or .svg.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The greatest distance from the true shape [default: 1e-3 of its diagonal; 1e-4 for a curve].
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    #[command(flatten)]
    region: Region,
}

impl MeshArgs {
    pub fn run(self, control: &Control) -> Result<()> {
        ExportFormat::from_path(&self.output)?;
        let model = Implicit::load(&self.model)?;
        let mut options = MeshOptions::default();
        options.tolerance = self.tolerance;
        options.bounds = self.region.bounds(model.dimension())?;
        let (summary, tolerance, certified);
        if model.dimension() == 3 && model.equation_count() == 1 {
            let mesh = model.mesh(&options, control)?;
            found(!mesh.triangles.is_empty())?;
            mesh.save(&self.output)?;
            let state =
                mesh.euler_number().map_or("open where it leaves the box".into(), |number| {
                    format!("watertight, Euler number {number}")
                });
            summary = format!(
                "{} vertices, {} triangles; {state}",
                mesh.vertices.len(),
                mesh.triangles.len()
            );
            tolerance = mesh.tolerance;
            certified = mesh.certified;
        } else {
            let contours = model.contours(&options, control)?;
            found(!contours.polylines.is_empty())?;
            contours.save(&self.output)?;
            let lines = &contours.polylines;
            let vertices: usize = lines.iter().map(|line| line.points.len()).sum();
            let closed = lines.iter().filter(|line| line.closed).count();
            summary = format!(
                "{vertices} vertices; polylines: {closed} closed, {} open",
                lines.len() - closed
            );
            tolerance = contours.tolerance;
            certified = contours.certified;
        }
        output::note(format_args!("{summary}; tolerance {tolerance:.3e}"));
        warn_unless(certified, &model);
        Ok(())
    }
}

fn found(something: bool) -> Result<()> {
    let message = "the model changes sign nowhere in the box, so there is nothing to save; try other --bounds";
    if something { Ok(()) } else { Err(Error::new(ErrorKind::Degenerate, message)) }
}

#[derive(clap::Args)]
pub struct PlotArgs {
    /// The model or solid file.
    model: PathBuf,
    /// Points to draw with it.
    points: Option<PathBuf>,
    /// The picture to write.
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
    /// The heading [default: the model's method].
    #[arg(long)]
    title: Option<String>,
    /// In space, where the eye is, in degrees [default: -55,25].
    #[arg(long, value_name = "AZIMUTH,ELEVATION", allow_hyphen_values = true, value_parser = angles)]
    view: Option<[f64; 2]>,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    format: FormatArgs,
}

fn angles(text: &str) -> std::result::Result<[f64; 2], &'static str> {
    let pair = text
        .split_once(',')
        .and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    pair.ok_or("give two numbers with a comma between them")
}

impl PlotArgs {
    pub fn run(self, control: &Control) -> Result<()> {
        let mut options = PlotOptions::default();
        options.title = self.title;
        options.view = self.view.unwrap_or(options.view);
        let file = self.points.map(|path| self.format.points(&path, control)).transpose()?;
        let data = file.as_ref().map(|file| file.points());
        if let Some(solid) = crate::solid::load_if_solid(&self.model, control)? {
            options.bounds = self.region.bounds(3)?;
            return picture::save(&self.output, || solid.plot(data, &options, control));
        }
        let model = Implicit::load(&self.model)?;
        options.bounds = self.region.bounds(model.dimension())?;
        picture::save(&self.output, || model.plot(data, &options, control))
    }
}
