//! OBJ, PLY, STL and plain SVG, with every digit of the coordinates.

use std::io::{self, Write};

use crate::control::memory;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::query::{Contours, Mesh};

/// The most bytes that a line of three numbers takes, and a line of three indexed corners.
const POINT_TEXT: usize = 88;
const FACE_TEXT: usize = 64;
const HEADER: usize = 1024;
/// Binary STL may round a coordinate by at most this fraction of the tolerance.
const STL_ROUNDING: f64 = 0.05;
/// The margin and the line width of a plain SVG file, relative to its diagonal.
const SVG_MARGIN: f64 = 0.02;
const SVG_LINE: f64 = 0.002;

/// Three numbers in their shortest exact spelling.
struct Triple(Point);

impl std::fmt::Display for Triple {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:?} {:?} {:?}", self.0[0], self.0[1], self.0[2])
    }
}

fn build(most: usize, write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<Vec<u8>> {
    let mut bytes = memory::with_capacity(HEADER + most)?;
    write(&mut bytes).map_err(|cause| error!(Internal, "cannot format the file: {cause}"))?;
    Ok(bytes)
}

pub(super) fn mesh_obj(mesh: &Mesh) -> Result<Vec<u8>> {
    build(2 * POINT_TEXT * mesh.vertices.len() + FACE_TEXT * mesh.triangles.len(), |out| {
        mesh.vertices.iter().try_for_each(|&point| writeln!(out, "v {}", Triple(point)))?;
        mesh.normals.iter().try_for_each(|&normal| writeln!(out, "vn {}", Triple(normal)))?;
        let faces = mesh.triangles.iter().map(|triangle| triangle.map(|corner| corner + 1));
        faces.into_iter().try_for_each(|[a, b, c]| writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}"))
    })
}

fn ply_vertices(out: &mut Vec<u8>, count: usize, names: &[&str]) -> io::Result<()> {
    writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {count}")?;
    names.iter().try_for_each(|name| writeln!(out, "property double {name}"))
}

pub(super) fn mesh_ply(mesh: &Mesh) -> Result<Vec<u8>> {
    build(48 * mesh.vertices.len() + 13 * mesh.triangles.len(), |out| {
        ply_vertices(out, mesh.vertices.len(), &["x", "y", "z", "nx", "ny", "nz"])?;
        writeln!(
            out,
            "element face {}\nproperty list uchar int vertex_indices\nend_header",
            mesh.triangles.len()
        )?;
        for (point, normal) in mesh.vertices.iter().zip(&mesh.normals) {
            out.extend(point.iter().chain(normal).flat_map(|entry| entry.to_le_bytes()));
        }
        for triangle in &mesh.triangles {
            out.push(3);
            out.extend(triangle.iter().flat_map(|corner| corner.to_le_bytes()));
        }
        Ok(())
    })
}

pub(super) fn mesh_stl(mesh: &Mesh) -> Result<Vec<u8>> {
    let facets = mesh.triangles.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|corner| mesh.vertices[corner as usize]);
        let [first, second] =
            [b, c].map(|point| vector::unit(vector::sub(point, a)).unwrap_or_default());
        [vector::unit(vector::cross(first, second)).unwrap_or_default(), a, b, c]
    });
    let survives =
        |&entry: &f64| (f64::from(entry as f32) - entry).abs() <= STL_ROUNDING * mesh.tolerance;
    if !mesh.vertices.as_flattened().iter().all(survives) {
        return build(5 * POINT_TEXT * facets.len(), |out| {
            writeln!(out, "solid zerolocus")?;
            for [normal, a, b, c] in facets.map(|facet| facet.map(Triple)) {
                writeln!(
                    out,
                    "facet normal {normal}\nouter loop\nvertex {a}\nvertex {b}\nvertex {c}\nendloop\nendfacet"
                )?;
            }
            writeln!(out, "endsolid zerolocus")
        });
    }
    build(50 * facets.len(), |out| {
        write!(out, "{:80}", "zerolocus")?;
        out.extend((facets.len() as u32).to_le_bytes());
        for facet in facets {
            out.extend(facet.as_flattened().iter().flat_map(|&entry| (entry as f32).to_le_bytes()));
            out.extend([0; 2]);
        }
        Ok(())
    })
}

pub(super) fn vertices(contours: &Contours) -> impl Iterator<Item = Point> + Clone + '_ {
    contours.polylines.iter().flat_map(|line| line.points.iter().copied())
}

/// The indices along each polyline; a closed one ends on its first.
fn walks(contours: &Contours) -> impl Iterator<Item = impl Iterator<Item = u32> + Clone> + '_ {
    contours.polylines.iter().scan(0, |next, line| {
        let first = std::mem::replace(next, *next + line.points.len() as u32);
        Some((first..*next).chain(line.closed.then_some(first)))
    })
}

pub(super) fn contours_obj(contours: &Contours) -> Result<Vec<u8>> {
    build((POINT_TEXT + FACE_TEXT) * vertices(contours).count(), |out| {
        vertices(contours).try_for_each(|point| writeln!(out, "v {}", Triple(point)))?;
        for mut walk in walks(contours) {
            write!(out, "l")?;
            walk.try_for_each(|index| write!(out, " {}", index + 1))?;
            writeln!(out)?;
        }
        Ok(())
    })
}

pub(super) fn contours_ply(contours: &Contours) -> Result<Vec<u8>> {
    let edges = || walks(contours).flat_map(|walk| walk.clone().zip(walk.skip(1)));
    build(32 * vertices(contours).count(), |out| {
        ply_vertices(out, vertices(contours).count(), &["x", "y", "z"])?;
        writeln!(
            out,
            "element edge {}\nproperty int vertex1\nproperty int vertex2\nend_header",
            edges().count()
        )?;
        out.extend(vertices(contours).flatten().flat_map(f64::to_le_bytes));
        out.extend(edges().flat_map(|(from, to)| [from, to]).flat_map(u32::to_le_bytes));
        Ok(())
    })
}

/// One path per polyline, in the caller's coordinates and mirrored so that y points up.
pub(super) fn contours_svg(contours: &Contours) -> Result<Vec<u8>> {
    let bounds = Bounds::around(vertices(contours))
        .unwrap_or(Bounds { lower: [0.0; 3], upper: [1.0, 1.0, 0.0] });
    let Bounds { lower, upper } = bounds.padded(2, SVG_MARGIN);
    let [width, height, _] = vector::sub(upper, lower);
    let line = SVG_LINE * bounds.diagonal();
    build(POINT_TEXT * vertices(contours).count(), |out| {
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{:?} {:?} {width:?} {height:?}">"#,
            lower[0], -upper[1]
        )?;
        writeln!(
            out,
            r#"<g transform="scale(1 -1)" fill="none" stroke="black" stroke-width="{line:?}">"#
        )?;
        for polyline in &contours.polylines {
            write!(out, r#"<path d="M"#)?;
            polyline.points.iter().try_for_each(|[x, y, _]| write!(out, " {x:?},{y:?}"))?;
            writeln!(out, r#"{}"/>"#, if polyline.closed { " Z" } else { "" })?;
        }
        writeln!(out, "</g>\n</svg>")
    })
}
