//! Intersections, inversion and nearest points on parametric shapes.

pub mod surfaces;

use std::io::{self, Write};
use std::path::Path;

use zerolocus::{
    Control, Error, ErrorKind, Hit, HitPoint, Intersector, Parametric, Points, Rays, Result, Solid,
};

use self::surfaces::SurfaceArgs;
use crate::input::FormatArgs;
use crate::output::{self, Number, Numbers};
use crate::shape::ShapeArgs;
use crate::solid::load_if_solid;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Intersect rays, lines, segments, a curve or a surface with a parametric shape.
    ///
    /// RAYS has the columns ox,oy,oz,dx,dy,dz (ox,oy,dx,dy in the plane), and a hit is at o + t·d.
    /// Prints ray,patch,t,u,v, the kind (0 crossing, 1 tangent, 2 overlap), the point, and where an
    /// overlap ends. SHAPE may be a solid file, and then each hit has its face in place of a patch.
    ///
    /// With --surface or --self it prints the vertices of each branch in order: branch, the kind
    /// (0 crossing, 1 tangent, 2 the outline of an overlap), the point, its patch and parameters on
    /// both surfaces, and whether branches cross there. A closed branch repeats its first vertex.
    #[command(override_usage = "zerolocus intersect [OPTIONS] SHAPE RAYS\n       \
        zerolocus intersect [OPTIONS] SHAPE --curve CURVE\n       \
        zerolocus intersect [OPTIONS] SHAPE --surface OTHER\n       \
        zerolocus intersect [OPTIONS] SHAPE --self")]
    Intersect(Intersect),
    /// Find every parameter at which a parametric shape passes through each point.
    ///
    /// Prints point,patch,u,v, the kind (0 regular, 1 singular, 2 a stretch of parameters), the
    /// distance, and where a stretch ends. A point that is not on the shape has no row.
    #[command(override_usage = "zerolocus invert [OPTIONS] SHAPE POINTS")]
    Invert {
        #[command(flatten)]
        input: PointQuery,
        /// How far from the shape a point may be. The default is 1e-9 of the shape's size.
        #[arg(long, value_name = "DISTANCE")]
        tolerance: Option<f64>,
    },
    /// Find the nearest point of a parametric shape to each point.
    ///
    /// Prints point,patch,u,v,distance and the nearest point.
    #[command(override_usage = "zerolocus nearest [OPTIONS] SHAPE POINTS")]
    Nearest(PointQuery),
}

#[derive(clap::Args)]
pub struct Intersect {
    #[command(flatten)]
    shape: ShapeArgs,
    /// Report only the first hit of each ray.
    #[arg(long)]
    first: bool,
    /// The least t; -inf makes lines.
    #[arg(long, value_name = "T", default_value_t = 0.0, allow_hyphen_values = true)]
    t_min: f64,
    /// The greatest t; 1 makes segments from o to o + d.
    #[arg(long, value_name = "T", default_value_t = f64::INFINITY, allow_hyphen_values = true)]
    t_max: f64,
    /// In place of RAYS: a curve file, or the formulas "X,Y[,Z]" in t.
    #[arg(long, value_name = "CURVE", allow_hyphen_values = true, conflicts_with_all = ["first", "t_min", "t_max"])]
    curve: Option<String>,
    /// The modelling tolerance: what comes within this distance meets, and what stays within it
    /// overlaps. By default only rounding is allowed for. Between surfaces it is also how closely the
    /// curves are followed, and the default is 1e-6 of the smaller one's size.
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    surfaces: SurfaceArgs,
}

#[derive(clap::Args)]
pub struct PointQuery {
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    format: FormatArgs,
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        use Column::*;
        match self {
            Self::Intersect(command) => command.run(control),
            Self::Invert { input, tolerance } => {
                let (shape, path) = input.shape.read_with_file("POINTS")?;
                let file = input.format.points(&path, control)?;
                let hits =
                    Intersector::new(&shape, control)?.invert(file.points(), tolerance, control)?;
                print(
                    &shape,
                    &hits,
                    &[Query("point"), Patch, Parameters, Kind, Distance],
                    &[Parameters],
                )?;
                let count = file.points().len();
                let found = hits.chunk_by(|a, b| a.query == b.query).count();
                if found < count {
                    let missing = count - found;
                    output::note(format_args!(
                        "{missing} of {count} points are not on the shape; see --tolerance and `nearest`"
                    ));
                }
                Ok(())
            }
            Self::Nearest(input) => {
                let (shape, path) = input.shape.read_with_file("POINTS")?;
                let hits = Intersector::new(&shape, control)?
                    .nearest(input.format.points(&path, control)?.points(), control)?;
                print(
                    &shape,
                    &hits,
                    &[Query("point"), Patch, Parameters, Distance, Coordinates],
                    &[],
                )
            }
        }
    }
}

impl Intersect {
    fn run(self, control: &Control) -> Result<()> {
        use Column::*;
        if self.surfaces.is_asked() {
            return self.surfaces.run(&self.shape.read()?, self.tolerance, control);
        }
        if let [model, rays] = self.shape.words()
            && let Some(solid) = load_if_solid(Path::new(model), control)?
        {
            return self.cast_at_solid(&solid, Path::new(rays), control);
        }
        let (shape, hits, query) = match &self.curve {
            Some(curve) => {
                let shape = self.shape.read()?;
                let hits =
                    self.prepare(&shape, control)?.intersect_curve(&read_curve(curve)?, control)?;
                (shape, hits, "curve")
            }
            None => {
                let (shape, path) = self.shape.read_with_file("RAYS")?;
                let hits = self.cast(&shape, &path, control)?;
                (shape, hits, "ray")
            }
        };
        print(
            &shape,
            &hits,
            &[Query(query), Patch, T, Parameters, Kind, Coordinates],
            &[Patch, T, Parameters],
        )
    }

    fn cast_at_solid(&self, solid: &Solid, rays: &Path, control: &Control) -> Result<()> {
        if self.tolerance.is_some() || self.curve.is_some() {
            let message =
                "a solid takes rays, and has its own tolerance; leave out --curve and --tolerance";
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let range = [self.t_min, self.t_max];
        crate::solid::intersect(solid, &self.format.table(rays)?, range, self.first, control)
    }

    fn prepare(&self, shape: &Parametric, control: &Control) -> Result<Intersector> {
        Intersector::new(shape, control)?.with_tolerance(self.tolerance.unwrap_or(0.0))
    }

    fn cast(&self, shape: &Parametric, path: &Path, control: &Control) -> Result<Vec<Hit>> {
        const PLANE: [&str; 4] = ["ox", "oy", "dx", "dy"];
        const SPACE: [&str; 6] = ["ox", "oy", "oz", "dx", "dy", "dz"];
        let table = self.format.table(path)?;
        let dimension = shape.dimension();
        if dimension == 2 && table.has(&SPACE) {
            let message = format!(
                "{}: the rays are in space but the shape is in the plane; give ox,oy,dx,dy",
                path.display()
            );
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let numbers = table.select(if dimension == 2 { &PLANE } else { &SPACE }, control)?;
        let [origins, directions]: [Vec<f64>; 2] = [0, 1].map(|half| {
            numbers.chunks(dimension).skip(half).step_by(2).flatten().copied().collect()
        });
        let rays =
            Rays::new(Points::new(&origins, dimension)?, Points::new(&directions, dimension)?)?;
        let rays = rays.within(self.t_min, self.t_max)?;
        let shape = self.prepare(shape, control)?;
        if self.first {
            shape.first_hits(&rays, control)
        } else {
            shape.intersect_rays(&rays, control)
        }
    }
}

fn read_curve(text: &str) -> Result<Parametric> {
    if Path::new(text).exists() || !text.contains(',') {
        return Parametric::load(text);
    }
    Parametric::from_formulas(&text.split(',').collect::<Vec<_>>())
}

/// A column of the output, or a group of them.
#[derive(Clone, Copy)]
enum Column {
    Query(&'static str),
    Patch,
    T,
    Parameters,
    Kind,
    Distance,
    Coordinates,
}

impl Column {
    fn names(self, shape: &Parametric) -> Vec<&'static str> {
        match self {
            Self::Query(name) => vec![name],
            Self::Patch => vec!["patch"],
            Self::T => vec!["t"],
            Self::Parameters => ["u", "v"][..shape.parameter_count()].to_vec(),
            Self::Kind => vec!["kind"],
            Self::Distance => vec!["distance"],
            Self::Coordinates => ["x", "y", "z"][..shape.dimension()].to_vec(),
        }
    }

    fn write(
        self,
        out: &mut dyn Write,
        shape: &Parametric,
        hit: &Hit,
        at: &HitPoint,
    ) -> io::Result<()> {
        match self {
            Self::Query(_) => write!(out, "{}", hit.query),
            Self::Patch => write!(out, ",{}", at.patch),
            Self::T => write!(out, ",{}", Number(at.t)),
            Self::Parameters => {
                write!(out, ",{}", Numbers(&at.parameters[..shape.parameter_count()]))
            }
            Self::Kind => write!(out, ",{}", hit.kind as u8),
            Self::Distance => write!(out, ",{}", Number(hit.distance)),
            Self::Coordinates => write!(out, ",{}", Numbers(&at.point[..shape.dimension()])),
        }
    }
}

/// Prints `columns`, of which the first is the query, and then `ends` for where each hit ends.
fn print(shape: &Parametric, hits: &[Hit], columns: &[Column], ends: &[Column]) -> Result<()> {
    let names = |columns: &[Column], suffix: &str| -> Vec<String> {
        columns
            .iter()
            .flat_map(|column| column.names(shape))
            .map(|name| format!("{name}{suffix}"))
            .collect()
    };
    output::print(|out| {
        writeln!(out, "{}", [names(columns, ""), names(ends, "_end")].concat().join(","))?;
        hits.iter().try_for_each(|hit| {
            columns.iter().try_for_each(|column| column.write(out, shape, hit, &hit.at))?;
            ends.iter()
                .try_for_each(|column| column.write(out, shape, hit, &hit.end.unwrap_or(hit.at)))?;
            writeln!(out)
        })
    })
}
