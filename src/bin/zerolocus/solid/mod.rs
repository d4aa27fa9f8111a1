//! What the commands do when their model is a solid.

mod section;

use std::path::{Path, PathBuf};

use zerolocus::{Control, Implicit, Points, Rays, Result, Solid, Table};

use crate::input::PointArgs;
use crate::output::{self, Number, Numbers};

/// The value of a solid file's "format".
const FORMAT: &[u8] = b"\"zerolocus-solid\"";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the side of each point: -1 inside, 1 outside, 0 on the boundary.
    Classify {
        /// The solid or model file.
        #[arg(value_name = "SOLID")]
        model: PathBuf,
        #[command(flatten)]
        input: PointArgs,
    },
    /// Cut a solid with a plane.
    ///
    /// Prints branch,x,y,z,face,u,v: the vertices of each loop, of which the last repeats the first.
    /// Seen from where the normal points, outer loops run anticlockwise and holes clockwise.
    Section(section::SectionArgs),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Classify { model, input } => classify(&model, &input, control),
            Self::Section(command) => command.run(control),
        }
    }
}

fn classify(model: &Path, input: &PointArgs, control: &Control) -> Result<()> {
    let sides = match load_if_solid(model, control)? {
        Some(solid) => solid.sides(input.read(control)?.points(), control)?,
        None => Implicit::load(model)?.sides(input.read(control)?.points(), control)?,
    };
    output::print(|out| {
        writeln!(out, "side")?;
        sides.iter().try_for_each(|side| writeln!(out, "{side}"))
    })
}

/// The solid in a file, or `None` if it is another kind of file. A pipe is left unread.
pub fn load_if_solid(path: &Path, control: &Control) -> Result<Option<Solid>> {
    // No reader takes a larger file, and the next one says so.
    let is_readable = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= 1 << 28);
    let Some(Ok(mut bytes)) = is_readable.then(|| std::fs::read(path)) else { return Ok(None) };
    // This also finds the name in UTF-16.
    bytes.retain(|&byte| byte != 0);
    memchr::memmem::find(&bytes, FORMAT).map(|_| Solid::load(path, control)).transpose()
}

pub fn distances(solid: &Solid, points: Points, control: &Control) -> Result<()> {
    let feet = solid.distances(points, control)?;
    if !solid.is_closed() {
        output::note("warning: an open shell has no inside, so no distance is negative");
    }
    output::print(|out| {
        writeln!(out, "distance,foot_x,foot_y,foot_z,face,u,v")?;
        feet.iter().try_for_each(|foot| {
            let distance = Number(foot.distance);
            writeln!(
                out,
                "{distance},{},{},{}",
                Numbers(&foot.point),
                foot.face,
                Numbers(&foot.parameters)
            )
        })
    })
}

pub fn intersect(
    solid: &Solid,
    table: &Table,
    [t_min, t_max]: [f64; 2],
    first: bool,
    control: &Control,
) -> Result<()> {
    let numbers = table.select(&["ox", "oy", "oz", "dx", "dy", "dz"], control)?;
    let [origins, directions]: [Vec<f64>; 2] =
        [0, 1].map(|half| numbers.chunks(3).skip(half).step_by(2).flatten().copied().collect());
    let rays =
        Rays::new(Points::new(&origins, 3)?, Points::new(&directions, 3)?)?.within(t_min, t_max)?;
    let hits = if first {
        solid.first_hits(&rays, control)?
    } else {
        solid.intersect_rays(&rays, control)?
    };
    output::print(|out| {
        writeln!(out, "ray,face,t,u,v,kind,x,y,z,t_end")?;
        hits.iter().try_for_each(|hit| {
            let at = &hit.at;
            write!(
                out,
                "{},{},{},{},",
                hit.query,
                at.patch,
                Number(at.t),
                Numbers(&at.parameters)
            )?;
            let end = Number(hit.end.map_or(at.t, |end| end.t));
            writeln!(out, "{},{},{end}", hit.kind as u8, Numbers(&at.point))
        })
    })
}

pub fn measures(solid: &Solid, control: &Control) -> Result<()> {
    let measures = solid.measures(control)?;
    let names = if measures.volume.is_some() { "area,volume" } else { "area" };
    let values: Vec<f64> =
        [measures.area].into_iter().chain(measures.volume).chain(measures.centroid).collect();
    if !solid.is_closed() {
        output::note("warning: an open shell has no volume; the centroid is that of its area");
    }
    output::print(|out| {
        writeln!(out, "{names},centroid_x,centroid_y,centroid_z,error")?;
        writeln!(out, "{},{:.1e}", Numbers(&values), measures.error)
    })
}

pub fn info(solid: &Solid) -> Result<()> {
    let bounds = solid.bounds();
    output::print(|out| {
        writeln!(out, "kind: {}", if solid.is_closed() { "solid" } else { "open shell" })?;
        writeln!(out, "faces: {}", solid.faces().len())?;
        writeln!(out, "faces with an implicit equation: {}", solid.implicit_face_count())?;
        writeln!(out, "tolerance: {}", Number(solid.tolerance()))?;
        writeln!(out, "bounds: {} to {}", Numbers(&bounds.lower), Numbers(&bounds.upper))
    })
}
