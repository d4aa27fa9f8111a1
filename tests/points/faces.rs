//! STL files, and points spread over the faces of a mesh.

use zerolocus::ErrorKind::{InvalidArgument, Parse};

use super::*;
use crate::common::{assert_fails, assert_near};

const CORNERS: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
const OUTWARD: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];

/// The comment starts as a text file does, which SolidWorks also writes.
pub fn binary_stl(faces: [[usize; 3]; 4]) -> Vec<u8> {
    let mut bytes = format!("{:80}\x04\0\0\0", "solid part").into_bytes();
    for face in faces {
        bytes.extend([0; 12]);
        bytes.extend(face.iter().flat_map(|&k| CORNERS[k]).flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

pub fn tetrahedron() -> [Vec<u8>; 2] {
    let vertex = |k: usize| format!("vertex {}\n", CORNERS[k].map(|x| x.to_string()).join(" "));
    let facets = OUTWARD.map(|face| {
        format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", face.map(vertex).concat())
    });
    [binary_stl(OUTWARD), format!("solid part\n{}endsolid part\n", facets.concat()).into()]
}

fn sample(bytes: impl AsRef<[u8]>, count: usize) -> Result<PointFile> {
    read_with(bytes, |options| options.face_samples = count)
}

#[test]
fn an_stl_file_gives_each_vertex_once() {
    for bytes in tetrahedron() {
        let file = assert_reads(&bytes, &[0., 0., 0., 0., 1., 0., 1., 0., 0., 0., 0., 1.]);
        assert_eq!(file.unsampled_faces(), 4);
        assert_eq!(read(&bytes[..bytes.len() - 30]).unwrap_err().kind(), Parse);
    }
}

#[test]
fn samples_follow_area_and_face_outwards_even_from_a_mesh_that_is_inside_out() {
    let inward = binary_stl(OUTWARD.map(|[a, b, c]| [a, c, b]));
    for bytes in tetrahedron().into_iter().chain([inward]) {
        let file = sample(bytes, 1000).unwrap();
        let slanted = normals(&file).unwrap().chunks(3).filter(|normal| normal[0] > 0.5).count();
        let root = 3f64.sqrt();
        assert_near(slanted as f64, 1000.0 * root / (3.0 + root), 1.0);
    }
}

#[test]
fn faces_wound_both_ways_give_no_normals() {
    let mut faces = OUTWARD;
    faces[0].reverse();
    assert!(sample(binary_stl(faces), 10).unwrap().normals().is_none());
}

#[test]
fn the_notch_of_a_concave_face_stays_empty() {
    let corners = "2 1 0\n1 1 0\n1 2 0\n0 2 0\n0 0 0\n2 0 0\n";
    let off = format!("OFF\n6 1 0\n{corners}6 0 1 2 3 4 5\n");
    let file = sample(&off, 900).unwrap();
    let count =
        |is_in: fn(&&[f64]) -> bool| file.points().coordinates().chunks(3).filter(is_in).count();
    assert_eq!(count(|point| point[0] > 1.0 && point[1] > 1.0), 0);
    assert_near(count(|point| point[0] > 1.0) as f64, 300.0, 10.0);

    assert_fails(sample(off.replace("4 5\n", "4 6\n"), 9), Parse, "face 1");
    assert_fails(sample(corners, 9), InvalidArgument, "no faces");
}

#[test]
fn a_zero_that_one_facet_has_as_rounding_noise_is_the_same_vertex() {
    let text = String::from_utf8(tetrahedron()[1].clone()).unwrap();
    let noisy = text.replacen("vertex 0 0 1", "vertex 3e-17 -0 1", 1);
    assert_ne!(noisy, text);
    assert_eq!(read(noisy).unwrap().points().len(), 4);
}
