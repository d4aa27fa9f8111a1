//! The point file or table that a command reads, and its options.

use std::path::{Path, PathBuf};

use zerolocus::{Control, DecimalMark, PointFile, ReadOptions, Result, Table};

use crate::output;

#[derive(clap::Args)]
pub struct PointArgs {
    /// Points x,y[,z], with normals nx,ny[,nz] if any: CSV, TSV, XYZ, PTS, PLY, OBJ or OFF.
    /// `-` is standard input.
    #[arg(value_name = "POINTS")]
    pub points: PathBuf,
    #[command(flatten)]
    pub format: FormatArgs,
}

impl PointArgs {
    pub fn read(&self, control: &Control) -> Result<PointFile> {
        self.format.points(&self.points, control)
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
        file.inspect(|file| tell(path, file.notes()))
    }

    pub fn table(&self, path: &Path) -> Result<Table> {
        Table::read_with(source(path), &self.options()).inspect(|table| tell(path, table.notes()))
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns = self.columns.clone();
        options.skip_lines = self.skip_lines;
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
