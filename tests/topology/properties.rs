use std::sync::atomic::{AtomicUsize, Ordering};

use zerolocus::{Bounds, Control, ErrorKind, Frame, Point};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

#[test]
fn random_circles_and_spheres_nest_as_their_distances_say() {
    let mut random = fastrand::Rng::with_seed(9);
    for dimension in [2, 2, 2, 2, 3].repeat(12) {
        let mut balls: Vec<(Point, f64)> = Vec::new();
        while balls.len() < 7 - dimension {
            let centre =
                [0, 1, 2].map(|axis| if axis < dimension { random.f64() - 0.5 } else { 0.0 });
            let radius = 0.05 + random.f64().powi(2);
            let clear = |&(other, size): &(Point, f64)| {
                !((size - radius).abs() - 0.05..size + radius + 0.05)
                    .contains(&distance(centre, other))
            };
            if balls.iter().all(clear) {
                balls.push((centre, radius));
            }
        }
        let ball = |&(c, r): &(Point, f64)| {
            if dimension == 2 { circle(c[0], c[1], r) } else { sphere(c, r) }
        };
        let product = balls.iter().map(ball).reduce(|a, b| a * b).unwrap();
        let depth = |&(centre, radius): &(Point, f64)| {
            balls.iter().filter(|other| distance(centre, other.0) + radius < other.1).count()
        };
        let mut expected: Vec<_> = balls.iter().map(|ball| [0, depth(ball), 0]).collect();
        expected.sort_unstable();
        assert_eq!(census(&product.model(dimension), cube(2.0)), expected, "{balls:?}");
    }
}

#[test]
fn moving_turning_and_rescaling_move_the_pieces() {
    let mut random = fastrand::Rng::with_seed(3);
    for unit in [1e-200, 1e-6, 1.0, 1e9, 1e200] {
        let ((s, c), (t, d)) = ((6.0 * random.f64()).sin_cos(), (6.0 * random.f64()).sin_cos());
        let turn = [[c, -s, 0.0], [d * s, d * c, -t], [t * s, t * c, d]];
        let origin = [0; 3].map(|_| unit * 1e4 * random.f64());
        let frame = Frame::new(3, origin, turn.map(|row| row.map(|entry| entry / unit))).unwrap();
        let model = (torus() * sphere([0.0; 3], 0.25) * (1.0 / unit)).in_frame(frame);
        assert_eq!(census(&model, None), [OVAL, [0, 0, 1]]);
        let ball = pieces(&model, None).into_iter().find(|piece| piece.genus == 0).unwrap();
        assert_near(distance(ball.point, origin) / unit, 0.25, 1e-9);
    }
}

#[test]
fn the_box_is_the_callers_whatever_the_frame() {
    let frame =
        Frame::new(2, [5.0, 7.0, 0.0], [[0.6, 0.8, 0.0], [-0.8, 0.6, 0.0], [0.0; 3]]).unwrap();
    let square = Some(Bounds { lower: [4.0, 6.0, 0.0], upper: [6.0, 8.0, 0.0] });
    assert_eq!(census(&circle(0.0, 0.0, 0.99).in_frame(frame), square), [OVAL]);
    assert_eq!(census(&circle(0.0, 0.0, 1.2).in_frame(frame), square), [ARC; 4]);
    assert!(pieces(&circle(0.0, 0.0, 1.5).in_frame(frame), square).is_empty());
}

#[test]
fn threads_change_nothing_and_a_callback_cancels() {
    let model = torus().model(3);
    let threaded = model.topology(None, &Control::new().with_threads(4));
    assert_eq!(threaded, model.topology(None, &CONTROL));
    let calls = AtomicUsize::new(0);
    let second_call_stops =
        Control::new().with_progress(move |_| calls.fetch_add(1, Ordering::Relaxed) < 1);
    assert_fails(model.topology(None, &second_call_stops), ErrorKind::Cancelled, "cancelled");
}
