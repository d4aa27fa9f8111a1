use zerolocus::ErrorKind::{NotFinite, Parse};

use super::*;
use crate::common::assert_fails;

pub const OBJ: &str = "# mesh\nmtllib a.mtl\no 1\nvn 0 0 1\nv 1.5 -2 3.25\nvn 0 1 0\nv 1234.5 5 -6 0.2 0.2 0.2\n\
    vt 0 0\nV 0 0.125 9\nvn 1 0 0\nf 1//1 2//2 3//3\n";
pub const OFF: &str = "OFF\n# mesh\n3 1 0\n1.5 -2 3.25\n1234.5 5 -6 # odd\n0 0.125 9\n3 0 1 2\n";

/// A face comes first, and a list lies between the coordinates, so that both must be walked.
fn header(format: &str, count: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\ncomment \"end_header\nelement face 1\nproperty list uchar int vertex_indices\n\
         element vertex {count}\nproperty double x\nproperty list uint8 short scalar_#2\nproperty float y\n\
         property float32 z\nproperty short weight\nend_header\n"
    )
}

pub fn text_ply(count: &str) -> String {
    header("ascii", count) + "3 0 1 2\n1.5 0 -2 3.25 -7\n1234.5 2 8 8 5 -6 -7\n0 1 8 0.125 9 -7\n"
}

pub fn binary_ply(big_endian: bool, count: &str, points: &[f64]) -> Vec<u8> {
    let format = if big_endian { "binary_big_endian" } else { "binary_little_endian" };
    let mut fields = vec![vec![3], vec![0; 12]];
    for point in points.chunks(3) {
        fields.extend([point[0].to_le_bytes().into(), vec![1], vec![b'\n', 0]]);
        fields.extend(point[1..].iter().map(|&part| (part as f32).to_le_bytes().into()));
        fields.push((-7i16).to_le_bytes().into());
    }
    fields.iter_mut().filter(|_| big_endian).for_each(|field| field.reverse());
    [header(format, count).into_bytes(), fields.concat()].concat()
}

#[test]
fn ply_in_text_and_both_byte_orders() {
    let texts =
        [text_ply("3"), text_ply("3").to_uppercase().replace('\n', "\r\n")].map(String::into_bytes);
    for bytes in texts.into_iter().chain([false, true].map(|big| binary_ply(big, "3", &POINTS))) {
        assert_eq!(assert_reads(&bytes, &POINTS).weights().unwrap(), [-7.0; 3]);
        assert_eq!(read_columns(&bytes, "z,x").unwrap().points().coordinates()[..2], [3.25, 1.5]);
    }
    assert_fails(read(binary_ply(true, "1", &[0.0, f64::NAN, 0.0])), NotFinite, "vertex 0");
}

#[test]
fn a_wrong_count_is_refused() {
    for count in ["0", "2", "4", "4000000000", "18446744073709551615", "99999999999999999999", "-1"]
    {
        assert_fails(read(text_ply(count)), Parse, "header");
        assert_fails(read(binary_ply(false, count, &POINTS)), Parse, "header");
        assert_fails(read(OFF.replace("3 1 0", &format!("{count} 1 0"))), Parse, "counts");
    }
    assert_reads(
        text_ply("3").replace("element face", "element nothing 9999999999999\nelement face"),
        &POINTS,
    );
}

#[test]
fn obj_normals_are_read_if_they_belong_to_the_vertices() {
    assert_eq!(normals(&assert_reads(OBJ, &POINTS)).unwrap()[..6], [0.0, 0.0, 1.0, 0.0, 1.0, 0.0]);
    let crossed = assert_reads(OBJ.replace("1//1 2//2", "1//2 2//1"), &POINTS);
    assert!(crossed.normals().is_none() && crossed.notes()[0].contains("normals"));
    assert_reads(OBJ.replace("1.5", "1,5").replace("f 1//1 2//2 3//3", ""), &POINTS);
    assert_fails(read(OBJ.replace("V 0", "V0")), Parse, "line 9");
    assert_fails(read(OBJ.replace(" 3.25", "")), Parse, "line 5");
    assert_reads("u v\n1 2\n", &[1.0, 2.0]);
}

#[test]
fn variants_of_off() {
    for keyword in ["OFF\n", "off\n", "OFF ", "OFF", "COFF\n", "nOFF\n3\n"] {
        assert_reads(OFF.replace("OFF\n# mesh\n", keyword), &POINTS);
    }
    let oriented = assert_reads("NOFF\n1 0 0\n1 2 3 0 0 2\n", &[1.0, 2.0, 3.0]);
    assert_eq!(normals(&oriented).unwrap(), [0.0, 0.0, 2.0]);
    assert!(read("NOFF\n1 0 0\n1 2 3 0 0 0\n").unwrap().normals().is_none());
    assert_fails(read("OFF BINARY\n1 2 3\n"), Parse, "text OFF");
}
