use zerolocus::{Cloud, ErrorKind, ExportFormat, FitOptions, Implicit, PlotOptions, Shape};

use crate::common::{CONTROL, Scratch, assert_fails};
use crate::shapes::*;

fn text(bytes: zerolocus::Result<Vec<u8>>) -> String {
    String::from_utf8(bytes.unwrap()).unwrap()
}

fn after_header(ply: &[u8]) -> &[u8] {
    &ply[ply.windows(11).position(|window| window == b"end_header\n").unwrap() + 11..]
}

#[test]
fn mesh_files_hold_the_mesh() {
    let mesh = sphere().mesh(&options(Some(0.05), None), &CONTROL).unwrap();
    let (vertices, triangles) = (mesh.vertices.len(), mesh.triangles.len());
    let obj = text(mesh.to_bytes(ExportFormat::Obj));
    let numbers =
        obj.lines().filter_map(|line| line.strip_prefix("v ")).flat_map(str::split_whitespace);
    assert_eq!(
        numbers.map(|word| word.parse().unwrap()).collect::<Vec<f64>>(),
        mesh.vertices.as_flattened()
    );
    assert!(obj.contains("\nf 1//1 2//2 3//3\n") && obj.matches("\nf ").count() == triangles);

    let ply = mesh.to_bytes(ExportFormat::Ply).unwrap();
    assert_eq!(after_header(&ply).len(), 48 * vertices + 13 * triangles);
    assert_eq!(after_header(&ply)[48..56], mesh.vertices[1][0].to_le_bytes());

    let stl = mesh.to_bytes(ExportFormat::Stl).unwrap();
    assert_eq!(
        (stl.len(), &stl[80..84]),
        (84 + 50 * triangles, &(triangles as u32).to_le_bytes()[..])
    );
    assert_eq!(stl[96..100], (mesh.vertices[0][0] as f32).to_le_bytes());
    assert!(text(mesh.to_bytes(ExportFormat::Svg)).contains("image/png"));
}

#[test]
fn stl_keeps_its_digits_far_from_the_origin() {
    let far = Motion { shift: [1e7, 0.0, 0.0], ..Motion::stretch([1.0; 3]) }.model(&sphere());
    let mesh = far.mesh(&options(Some(0.05), None), &CONTROL).unwrap();
    assert!(
        text(mesh.to_bytes(ExportFormat::Stl))
            .contains(&format!("vertex {} ", mesh.vertices[0][0]))
    );
}

#[test]
fn contour_files_hold_the_polylines() {
    let contours = ellipse(2.0, 1.0).contours(&options(Some(0.01), None), &CONTROL).unwrap();
    let points = &contours.polylines[0].points;
    assert!(
        text(contours.to_bytes(ExportFormat::Obj)).ends_with(&format!(" {} 1\n", points.len()))
    );
    assert_eq!(
        after_header(&contours.to_bytes(ExportFormat::Ply).unwrap()).len(),
        32 * points.len()
    );
    assert!(
        text(contours.to_bytes(ExportFormat::Svg))
            .contains(&format!("M {},{} ", points[0][0], points[0][1]))
    );
    assert_fails(contours.to_bytes(ExportFormat::Stl), ErrorKind::Unavailable, "surfaces");
    let scratch = Scratch::new();
    assert_fails(contours.save(scratch.path("curve.txt")), ErrorKind::InvalidArgument, ".obj");
    contours.save(scratch.path("curve.OBJ")).unwrap();
    assert!(scratch.read("curve.OBJ").starts_with("v "));
}

#[test]
fn a_picture_shows_what_the_certificate_names() {
    let ring: Vec<f64> =
        (0..40).flat_map(|k| [2.0 * f64::from(k).cos(), f64::from(k).sin()]).collect();
    for (shape, shown, absent) in
        [(Shape::Star, ">focus<", ">ellipse<"), (Shape::Bounded, ">ellipse<", ">focus<")]
    {
        let model =
            Implicit::fit(Cloud::new(points(&ring, 2)), &FitOptions::new(shape, 4), &CONTROL)
                .unwrap();
        let svg = model.plot(None, &PlotOptions::default(), &CONTROL).unwrap();
        assert!(svg.contains(shown) && !svg.contains(absent));
    }
}

#[test]
fn every_kind_of_model_has_a_small_picture_whose_title_stays_text() {
    let mut options = PlotOptions::default();
    options.title = Some("</title><script>&\u{1}".into());
    for model in [
        lemniscate(),
        curve("xy + -1"),
        figure_eight(),
        torus(),
        surface("x2 + -1 y2z"),
        twisted_cubic(),
    ] {
        let data = random_points(&mut fastrand::Rng::with_seed(1), model.dimension(), 300, 1.0);
        for data in [None, Some(points(&data, model.dimension()))] {
            let svg = model.plot(data, &options, &CONTROL).unwrap();
            assert!(
                svg.contains("&lt;/title&gt;&lt;script&gt;&amp; <")
                    && !svg.contains("<script")
                    && !svg.contains(",NaN")
            );
            assert!(svg.len() < 400_000 && svg.contains(">data<") == data.is_some());
        }
    }
}
