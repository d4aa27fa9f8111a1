//! Area, volume and centroid.

use std::f64::consts::PI;

use zerolocus::{Face, Parametric};

use crate::common::{CONTROL, assert_near};
use crate::parts::{self, Point, apart, close, in_space};

#[track_caller]
fn check(faces: Vec<Face>, area: f64, volume: f64, centroid: Point) {
    let found = close(faces).measures(&CONTROL).unwrap();
    assert_near(found.area, area, 1e-10 * area);
    assert_near(found.volume.unwrap(), volume, 1e-10 * volume);
    assert!(apart(found.centroid, centroid) < 1e-10, "{found:?}");
    assert!(found.error < 1e-9, "{found:?}");
}

#[test]
fn primitives() {
    check(parts::cuboid([1.0; 3], [2.0, 3.0, 4.0]), 22.0, 6.0, [1.5, 2.0, 2.5]);
    check(vec![parts::ball([1.0, 2.0, 3.0], 2.0)], 16.0 * PI, 32.0 * PI / 3.0, [1.0, 2.0, 3.0]);
    check(vec![parts::ring()], 3.0 * PI * PI, 0.75 * PI * PI, [0.0; 3]);
    check(parts::plate(2), 16.0 + 1.5 * PI, 4.0 - PI / 4.0, [1.0, 1.0, 0.5]);
}

#[test]
fn a_cavity_is_taken_off_and_a_body_in_it_is_added() {
    let volume = 64.0 - 4.5 * PI + PI / 6.0;
    check(parts::rattle(), 96.0 + 10.0 * PI, volume, [PI / 12.0 / volume, 0.0, 0.0]);
}

#[test]
fn a_spheroid() {
    let eccentricity = 0.75_f64.sqrt();
    let area = 2.0 * PI * (4.0 + eccentricity.atanh() / eccentricity);
    check(vec![parts::ellipsoid([2.0, 2.0, 1.0])], area, 16.0 * PI / 3.0, [0.0; 3]);
}

#[test]
fn an_open_disc_cut_from_a_saddle() {
    let net = [[-1.0, -1.0, 1.0], [-1.0, 1.0, -1.0], [1.0, -1.0, -1.0], [1.0, 1.0, 1.0]];
    let saddle = Parametric::from_bezier(in_space(&net), None, &[1, 1]).unwrap();
    let disc =
        Face::from_parametric(&saddle).unwrap().with_loop(&parts::circle([0.5; 2], 0.5, 1.0));
    let found = parts::open(vec![disc.unwrap()]).measures(&CONTROL).unwrap();
    assert_near(found.area, 2.0 * PI * (8.0_f64.sqrt() - 1.0) / 3.0, 1e-10);
    assert_eq!(found.volume, None);
    assert!(apart(found.centroid, [0.0; 3]) < 1e-10);
}
