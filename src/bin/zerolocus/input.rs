//! The point file or table that a command reads, and its options.

use std::path::{Path, PathBuf};

use zerolocus::{Control, DecimalMark, Error, ErrorKind, PointFile, ReadOptions, Result, Table};

use crate::output;

/// A CAD program's mesh has vertices only along its edges, and seldom this many. A scan has more.
const FEW_VERTICES: usize = 5000;

#[derive(clap::Args)]
pub struct PointArgs {
    /// Points x,y[,z], with normals nx,ny[,nz] if any: CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL,
    /// PCD, NPY or LAS. `-` is standard input.
    #[arg(value_name = "POINTS")]
    pub points: PathBuf,
    #[command(flatten)]
    pub format: FormatArgs,
}

impl PointArgs {
    pub fn read(&self, control: &Control) -> Result<PointFile> {
        let file = self.format.points(&self.points, control)?;
        let vertices = file.points().len();
        if file.unsampled_faces() > 0 && vertices < FEW_VERTICES {
            let offer = format!(
                "the mesh has only {vertices} vertices; --face-samples N spreads N points over its \
                 faces instead"
            );
            tell(&self.points, &[offer]);
        }
        Ok(file)
    }
}

/// Settles what a file leaves open.
#[derive(clap::Args)]
pub struct FormatArgs {
    /// The columns to read, by name or by number from 1: `x,y` or `2,3,4` or `east,north,weight=5`.
    #[arg(long, value_name = "LIST", display_order = 800)]
    columns: Option<String>,
    /// The decimal mark, where the file could be read either way.
    #[arg(long, value_name = "MARK", display_order = 801)]
    decimal: Option<Mark>,
    /// Lines to pass over at the top of the file.
    #[arg(long, value_name = "N", default_value_t = 0, display_order = 802)]
    skip_lines: usize,
    /// Skip and count the points with a coordinate that is NaN, infinite or missing.
    #[arg(long, display_order = 803)]
    skip_invalid: bool,
    /// Spread this many points over a mesh's faces by area, with their normals, in place of its
    /// vertices.
    #[arg(long, value_name = "N", default_value_t = 0, display_order = 804)]
    face_samples: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

impl FormatArgs {
    pub fn points(&self, path: &Path, control: &Control) -> Result<PointFile> {
        let file = PointFile::read_with(source(path), &self.options(), control);
        file.inspect(|file| tell(path, file.notes())).map_err(|error| match error.kind() {
            ErrorKind::NotFinite if !self.skip_invalid => {
                Error::new(error.kind(), format!("{error} (--skip-invalid skips such points)"))
            }
            _ => error,
        })
    }

    pub fn table(&self, path: &Path) -> Result<Table> {
        Table::read_with(source(path), &self.options()).inspect(|table| tell(path, table.notes()))
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns = self.columns.clone();
        options.skip_lines = self.skip_lines;
        options.skip_invalid = self.skip_invalid;
        options.face_samples = self.face_samples;
        options.decimal = match self.decimal {
            None => DecimalMark::Auto,
            Some(Mark::Point) => DecimalMark::Point,
            Some(Mark::Comma) => DecimalMark::Comma,
        };
        options
    }
}

fn tell(path: &Path, notes: &[String]) {
    notes.iter().for_each(|note| output::note(format_args!("note: {}: {note}", path.display())));
}

fn source(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("/dev/stdin") } else { path }
}
