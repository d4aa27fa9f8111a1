use zerolocus::{Control, ErrorKind};

use super::*;
use crate::common::assert_fails;
use crate::meshes::{OBJ, OFF, binary_ply, text_ply};

#[test]
fn random_damage_gives_points_or_a_status() {
    let tables = ["Title\nx;y;nx;ny\n1,5;2;0;1\n\"3\";4;1;0\n", "2\n1 2 3 0 0 -1\n4 5 6 0 1 0\n"];
    let mut samples: Vec<Vec<u8>> =
        [OBJ, OFF, &text_ply("3")].iter().chain(&tables).map(|&text| text.into()).collect();
    samples.push(binary_ply(true, "3", &POINTS));
    let pieces = [
        "\"",
        "\n",
        "\r",
        ",",
        ";",
        " ",
        "\t",
        "#",
        "-",
        "e",
        "9999999999",
        "é",
        "\0",
        ".",
        "/",
        "\\",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..30_000 {
        let mut bytes = random.choice(&samples).unwrap().clone();
        for _ in 0..random.usize(1..5) {
            let start = random.usize(..=bytes.len());
            let longest = if random.u8(..8) == 0 { 200 } else { 3 };
            let end = bytes.len().min(start + random.usize(..longest));
            bytes.splice(start..end, random.choice(pieces).unwrap().bytes());
        }
        match if random.bool() { read(&bytes) } else { read_columns(&bytes, "2,x") } {
            Ok(file) => {
                assert!(file.points().len() <= bytes.split(|b| b"\r\n".contains(b)).count())
            }
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
        }
    }
}

#[test]
fn a_long_file_keeps_every_bit_and_can_be_cancelled() {
    let mut random = fastrand::Rng::with_seed(2);
    let values = (0..).map(|_| f64::from_bits(random.u64(..))).filter(|value| value.is_finite());
    let values: Vec<f64> = values.take(90_000).collect();
    let text: String =
        values.chunks(3).map(|p| format!("{:e},{:e},{:e}\n", p[0], p[1], p[2])).collect();
    assert!(read(&text).unwrap().points().coordinates() == values);
    let control = Control::new().with_progress(|fraction| fraction.is_none_or(|done| done < 0.5));
    for bytes in [text.into_bytes(), binary_ply(false, "30000", &[1.0; 90_000])] {
        let cancelled = PointFile::from_bytes(&bytes, &ReadOptions::default(), &control);
        assert_fails(cancelled, ErrorKind::Cancelled, "cancelled");
    }
}

#[test]
fn damaged_binary_files_give_points_or_a_status() {
    use crate::scans::{las, npy, pcd};
    let mut samples = vec![las(2), las(4), npy("(3, 3)")];
    samples.extend(["ascii", "binary", "binary_compressed"].map(pcd));
    samples.extend(crate::faces::tetrahedron());
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..30_000 {
        let mut bytes = random.choice(&samples).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let place = random.usize(..bytes.len());
            bytes[place] = [0, 0xff, b'9', random.u8(..)][random.usize(..4)];
        }
        match read_with(&bytes, |options| options.face_samples = random.usize(..2) * 5) {
            Ok(file) => assert!(file.points().coordinates().iter().all(|x| x.is_finite())),
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
        }
    }
}
