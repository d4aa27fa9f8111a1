//! The forms of `intersect` that meet a surface with another, with a model, or with itself.

use std::path::{Path, PathBuf};

use serde_json::json;
use zerolocus::{
    Control, Error, ErrorKind, Implicit, Parametric, PlotOptions, Result, Section, SectionOptions,
    save_file,
};

use crate::output::{self, Numbers};
use crate::picture;

/// The places of doubt that are listed.
const LISTED_DOUBTS: usize = 5;
/// The value of a model file's "format".
const MODEL_FORMAT: &[u8] = b"\"zerolocus\"";

#[derive(clap::Args)]
#[command(next_help_heading = "Surface against surface")]
pub struct SurfaceArgs {
    /// In place of RAYS: a surface file, an implicit model, or the formulas "X,Y,Z" in u and v.
    #[arg(long, value_name = "OTHER", group = "surfaces", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["first", "t_min", "t_max", "curve"])]
    surface: Option<String>,
    /// In place of RAYS: find where the surface passes through itself.
    #[arg(long = "self", group = "surfaces", conflicts_with_all = ["first", "t_min", "t_max", "curve"])]
    itself: bool,
    /// The range of each parameter of OTHER's formulas.
    #[arg(long, value_name = "LOW,HIGH,LOW,HIGH", requires = "surface")]
    #[arg(value_delimiter = ',', allow_hyphen_values = true)]
    other_domain: Vec<f64>,
    /// How far the chords may stray, if that is to differ from --tolerance.
    #[arg(long, value_name = "DISTANCE", requires = "surfaces", allow_hyphen_values = true)]
    chord_tolerance: Option<f64>,
    /// Make touching points and tangent curves of loops that are less deep than this.
    #[arg(long, value_name = "DISTANCE", requires = "surfaces", allow_hyphen_values = true)]
    gap: Option<f64>,
    /// Save the branches as cubic B-splines in JSON: in space, and in both planes of parameters.
    #[arg(long, value_name = "FILE", requires = "surfaces")]
    splines: Option<PathBuf>,
    /// Save an SVG picture of the surfaces and the curves.
    #[arg(long, value_name = "FILE", requires = "surfaces")]
    plot: Option<PathBuf>,
}

fn misuse(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}

impl SurfaceArgs {
    pub fn is_asked(&self) -> bool {
        self.surface.is_some() || self.itself
    }

    pub fn run(&self, shape: &Parametric, tolerance: Option<f64>, control: &Control) -> Result<()> {
        // Before the work, which may be long.
        self.plot.as_deref().map_or(Ok(()), picture::check_name)?;
        let mut options = SectionOptions::new(tolerance.unwrap_or(0.0));
        options.chord_tolerance = self.chord_tolerance.unwrap_or(0.0);
        options.gap = self.gap.unwrap_or(0.0);
        let section = match &self.surface {
            Some(other) if is_model(Path::new(other)) => {
                shape.intersect_implicit(&Implicit::load(other)?, &options, control)?
            }
            Some(other) => shape.intersect_surface(&self.read_other(other)?, &options, control)?,
            None => shape.self_intersections(&options, control)?,
        };
        if let Some(path) = &self.plot {
            picture::save(path, || section.plot(&PlotOptions::default(), control))?;
        }
        if let Some(path) = &self.splines {
            save_splines(path, &section)?;
        }
        warn(&section);
        print(&section)
    }

    fn read_other(&self, text: &str) -> Result<Parametric> {
        let shape = if Path::new(text).exists() || !text.contains(',') {
            Parametric::load(text)?
        } else {
            Parametric::from_formulas(&text.split(',').collect::<Vec<_>>())?
        };
        match self.other_domain[..] {
            [] => Ok(shape),
            [a, b, c, d] => shape.with_domain(&[[a, b], [c, d]]),
            _ => Err(misuse("--other-domain: give two numbers for u and two for v")),
        }
    }
}

/// Whether a file holds an implicit model. A pipe is left unread.
fn is_model(path: &Path) -> bool {
    // No reader takes a larger file, and the next one says so.
    let is_readable = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= 1 << 28);
    let Some(Ok(mut bytes)) = is_readable.then(|| std::fs::read(path)) else { return false };
    // This also finds the name in UTF-16.
    bytes.retain(|&byte| byte != 0);
    memchr::memmem::find(&bytes, MODEL_FORMAT).is_some()
}

/// Writes a list of NURBS curves that the command reads back, each with its curves of parameters.
pub fn save_splines(path: &Path, section: &Section) -> Result<()> {
    let mut curves = Vec::new();
    for (number, branch) in section.branches.iter().enumerate() {
        curves.extend(branch.splines.iter().map(|spline| {
            let curve = json!({
                "branch": number,
                "kind": branch.kind as u8,
                "degree": 3,
                "knots": spline.knots,
                "control_points": spline.points,
                "patch": spline.patches[0],
                "parameters": spline.parameters[0],
                "other_patch": spline.patches[1],
                "other_parameters": spline.parameters[1],
            });
            curve.to_string()
        }));
    }
    save_file(path, format!("[\n{}\n]\n", curves.join(",\n")).as_bytes())
}

fn warn(section: &Section) {
    let count = section.doubts.len();
    if count == 0 {
        return;
    }
    let plural = if count == 1 { "" } else { "s" };
    output::note(format_args!(
        "warning: completeness is not proven in {count} place{plural}, where the surfaces are \
         tangent, coincide or have a pole"
    ));
    for doubt in section.doubts.iter().take(LISTED_DOUBTS) {
        let [x, y, z] = doubt.bounds.centre();
        let [patch, other] = doubt.patches;
        let radius = 0.5 * doubt.bounds.diagonal();
        output::note(format_args!(
            "warning: patches {patch} and {other}, within {radius:.1e} of ({x:.6}, {y:.6}, {z:.6})"
        ));
    }
}

fn print(section: &Section) -> Result<()> {
    output::print(|out| {
        writeln!(out, "branch,kind,x,y,z,patch,u,v,other_patch,other_u,other_v,junction")?;
        for (number, branch) in section.branches.iter().enumerate() {
            for vertex in &branch.vertices {
                write!(out, "{number},{},{}", branch.kind as u8, Numbers(&vertex.point))?;
                for (patch, parameters) in vertex.patches.iter().zip(&vertex.parameters) {
                    write!(out, ",{patch},{}", Numbers(parameters))?;
                }
                writeln!(out, ",{}", u8::from(vertex.is_junction))?;
            }
        }
        Ok(())
    })
}
