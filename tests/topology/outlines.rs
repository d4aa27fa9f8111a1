use zerolocus::{Bounds, DoubtReason, Implicit, Outline, OutlineMethod};

use crate::common::{CONTROL, assert_near};
use crate::shapes::*;

/// The curve `(cos t + loop · cos 2t, sin t + loop · sin 2t)`, which has a cusp at `loop` = 1/2.
fn limacon(size: f64) -> Implicit {
    let outline =
        Outline::new([0.0; 2], vec![[1.0, 0.0, 0.0, 1.0], [size, 0.0, 0.0, size]]).unwrap();
    Implicit::from_outline(&outline, OutlineMethod::default(), &CONTROL).unwrap()
}

#[test]
fn a_simple_outline_is_one_piece() {
    assert_eq!(census(&limacon(0.2), None), [OVAL]);
    assert_eq!(census(&limacon(0.499), None), [OVAL]);
}

#[test]
fn a_cusp_or_a_crossing_is_undecided_and_located() {
    for (size, x) in [(0.5, -0.5), (1.0, -1.0)] {
        let place = doubts(&limacon(size), None, DoubtReason::Singular)[0];
        assert_near((place[0] - x).hypot(place[1]), 0.0, 1e-6);
    }
}

#[test]
fn a_box_clips_an_outline() {
    let strip =
        |from: f64, to: f64| Some(Bounds { lower: [from, -3.0, 0.0], upper: [to, 3.0, 0.0] });
    assert_eq!(census(&limacon(1.0), strip(0.5, 3.0)), [ARC]);
    assert_eq!(census(&limacon(1.0), strip(-0.5, 1.0)), [ARC; 3]);
    assert_eq!(census(&limacon(0.2), strip(-0.8, 1.2)), [OVAL]);
    assert!(pieces(&limacon(0.2), strip(2.0, 3.0)).is_empty());
}
