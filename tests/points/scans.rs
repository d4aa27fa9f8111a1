//! PCD, LAS and NPY files, written here from their specifications, and invalid points.

use zerolocus::ErrorKind::{NotFinite, Parse};

use super::*;
use crate::common::assert_fails;

fn singles(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as f32).to_le_bytes()).collect()
}

/// A field of two numbers lies between the coordinates.
pub fn pcd(encoding: &str) -> Vec<u8> {
    let header = format!(
        "# .PCD v0.7\nVERSION 0.7\nFIELDS x pair y z\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 1 2 1 1\n\
         WIDTH 3\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 3\nDATA {encoding}\n"
    );
    let rows = POINTS.chunks(3).map(|p| [p[0], 7.0, 7.0, p[1], p[2]]);
    let body = match encoding {
        "ascii" => {
            let lines = rows.map(|row| row.map(|value| value.to_string()).join(" ") + "\n");
            lines.collect::<String>().into_bytes()
        }
        "binary" => singles(rows.flatten()),
        _ => {
            let axis = |axis: usize| POINTS.into_iter().skip(axis).step_by(3);
            let fields = singles(axis(0).chain([7.0; 6]).chain(axis(1)).chain(axis(2)));
            // In LZF, a byte n below 32 announces n + 1 bytes as they are.
            let literal = |run: &[u8]| [&[run.len() as u8 - 1], run].concat();
            let packed: Vec<u8> = fields.chunks(32).flat_map(literal).collect();
            let lengths = [packed.len(), fields.len()].map(|it| (it as u32).to_le_bytes());
            [lengths.concat(), packed].concat()
        }
    };
    [header.into_bytes(), body].concat()
}

pub fn las(minor_version: u8) -> Vec<u8> {
    const START: u32 = 375;
    const SCALE: f64 = 0.125;
    const OFFSET: f64 = 1000.0;
    let mut bytes = vec![0; START as usize];
    let mut set = |at: usize, field: &[u8]| bytes[at..][..field.len()].copy_from_slice(field);
    set(0, b"LASF");
    set(24, &[1, minor_version]);
    set(96, &START.to_le_bytes());
    set(105, &28u16.to_le_bytes());
    set(if minor_version < 4 { 107 } else { 247 }, &[3]);
    set(131, &[SCALE.to_le_bytes(); 3].concat());
    set(155, &[OFFSET.to_le_bytes(); 3].concat());
    for point in POINTS.chunks(3) {
        bytes.extend(point.iter().flat_map(|x| (((x - OFFSET) / SCALE) as i32).to_le_bytes()));
        bytes.extend([0xff; 16]);
    }
    bytes
}

pub fn npy(shape: &str) -> Vec<u8> {
    let header = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': {shape}, }}\n");
    let start = [&b"\x93NUMPY\x01\x00"[..], &(header.len() as u16).to_le_bytes()].concat();
    [start, header.into_bytes(), singles(POINTS)].concat()
}

#[test]
fn each_format_reads_whole_and_is_refused_when_cut_short() {
    let encodings = ["ascii", "binary", "binary_compressed"].map(pcd);
    for bytes in encodings.into_iter().chain([las(2), las(4), npy("(3, 3)"), npy("(1, 3, 3)")]) {
        assert_reads(&bytes, &POINTS);
        assert_eq!(read(&bytes[..bytes.len() - 5]).unwrap_err().kind(), Parse);
    }
    assert_fails(read(npy("(2, 3)")), Parse, "12 bytes follow");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let mut compressed = las(2);
    compressed[104] |= 0x80;
    assert_fails(read(compressed), Parse, "LAZ");
    assert_fails(read(b"ASTM-E57\x01\0\0\0"), Parse, "E57");
    assert_fails(read("ISO-10303-21;\nHEADER;\n"), Parse, "zerolocus-import");
}

#[test]
fn invalid_points_are_skipped_and_counted_on_request() {
    let text = "x,y,z\nnan,nan,nan\n1,2,3\n4,,6\n7,-inf,9\n3,2,1\n";
    assert_eq!(read(text).unwrap_err().kind(), NotFinite);
    let skipping = |text: &str| read_with(text, |options| options.skip_invalid = true);
    let file = skipping(text).unwrap();
    assert_eq!(file.points().coordinates(), [1.0, 2.0, 3.0, 3.0, 2.0, 1.0]);
    assert_eq!(file.skipped(), 3);
    assert_fails(skipping("1,2\n3,4\n5,six\n"), Parse, "line 3");
}

#[test]
fn a_normal_that_is_not_finite_is_unknown() {
    let properties = ["x", "y", "z", "nx", "ny", "nz"].map(|it| format!("property float {it}\n"));
    let ply = format!(
        "ply\nformat ascii 1.0\nelement vertex 2\n{}end_header\n1 2 3 nan nan nan\n4 5 6 0 0 1\n",
        properties.concat()
    );
    assert_eq!(normals(&read(ply).unwrap()).unwrap(), [0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn an_off_file_may_put_its_colours_on_either_side_of_its_normals() {
    for (keyword, rest) in [("NCOFF", "255 0 0 255 0 -1 0"), ("CNOFF", "0 -1 0 255 0 0 255")] {
        let file = read(format!("{keyword}\n1 0 0\n1 2 3 {rest}\n")).unwrap();
        assert_eq!(normals(&file).unwrap(), [0.0, -1.0, 0.0]);
    }
}
