//! Point files and tables.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod damage;
mod faces;
mod meshes;
mod scans;
mod tables;

use common::CONTROL;
use zerolocus::{PointFile, ReadOptions, Result};

/// The points that most samples spell in their own way.
const POINTS: [f64; 9] = [1.5, -2.0, 3.25, 1234.5, 5.0, -6.0, 0.0, 0.125, 9.0];

fn read(bytes: impl AsRef<[u8]>) -> Result<PointFile> {
    read_with(bytes, |_| ())
}

fn read_with(bytes: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Result<PointFile> {
    let mut options = ReadOptions::default();
    set(&mut options);
    PointFile::from_bytes(bytes.as_ref(), &options, &CONTROL)
}

fn read_columns(bytes: impl AsRef<[u8]>, columns: &str) -> Result<PointFile> {
    read_with(bytes, |options| options.columns = Some(columns.into()))
}

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, expected: &[f64]) -> PointFile {
    let shown = String::from_utf8_lossy(bytes.as_ref());
    let file = match read(&bytes) {
        Ok(file) => file,
        Err(error) => panic!("{error}\n{shown}"),
    };
    assert_eq!(file.points().coordinates(), expected, "{shown}");
    file
}

fn normals(file: &PointFile) -> Option<&[f64]> {
    file.normals().map(|normals| normals.coordinates())
}
