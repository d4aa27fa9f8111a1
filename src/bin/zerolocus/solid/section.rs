//! The command that cuts a solid with a plane.

use std::path::PathBuf;

use zerolocus::{Control, PlotOptions, Result, SectionOptions, Solid};

use crate::intersect::surfaces::save_splines;
use crate::output::{self, Numbers};
use crate::picture;

#[derive(clap::Args)]
pub struct SectionArgs {
    /// The solid file.
    solid: PathBuf,
    /// A point of the plane.
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = triple)]
    point: [f64; 3],
    /// Its normal. The loops bound the material just behind the plane.
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = triple)]
    normal: [f64; 3],
    /// How far the splines may stray [default: 1e-6 of the solid's size].
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// How far the chords may stray, if that is to differ from --tolerance.
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true)]
    chord_tolerance: Option<f64>,
    /// Save the loops as cubic B-splines in JSON: in space, and in the parameters of the faces.
    #[arg(long, value_name = "FILE")]
    splines: Option<PathBuf>,
    /// Save a picture of the solid, cut open.
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

fn triple(text: &str) -> std::result::Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|word| word.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("give three numbers, as in 0,0,1")
}

fn svg_path(text: &str) -> std::result::Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    picture::is_svg(&path).then_some(path).ok_or(picture::NOT_SVG)
}

impl SectionArgs {
    pub fn run(self, control: &Control) -> Result<()> {
        let mut options = SectionOptions::new(self.tolerance.unwrap_or(0.0));
        options.chord_tolerance = self.chord_tolerance.unwrap_or(0.0);
        let solid = Solid::load(&self.solid, control)?;
        let section = solid.section(self.point, self.normal, &options, control)?;
        if let Some(path) = &self.plot {
            picture::save(path, || section.plot(&PlotOptions::default(), control))?;
        }
        if let Some(path) = &self.splines {
            save_splines(path, &section)?;
        }
        output::print(|out| {
            writeln!(out, "branch,x,y,z,face,u,v")?;
            for (number, branch) in section.branches.iter().enumerate() {
                for vertex in &branch.vertices {
                    write!(out, "{number},{},", Numbers(&vertex.point))?;
                    writeln!(out, "{},{}", vertex.patches[0], Numbers(&vertex.parameters[0]))?;
                }
            }
            Ok(())
        })
    }
}
