//! Shape files, and how the command takes a shape.

use zerolocus::{ErrorKind, Parametric};

use crate::common::{CONTROL, Scratch, assert_fails, column};
use crate::{assert_all_near, at};

const PATCHES: &str = "2\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n\n1 2 # a comment\n0 0 5\n0 1 5\n0 2 5\n1 0 5\n1 1 7\n1 2 5\n";
const CURVE: &str = r#"{"type": "curve", "degree": 1, "knots": [0, 0, 2, 3, 3],
    "control_points": [[0, 0], [2, 0], [2, 4]], "weights": [1, 1, 3]}"#;
const SURFACE: &str = r#"{"degree": [1, 2], "knots": [[0, 0, 1, 1], [0, 0, 0, 1, 1, 1]],
    "control_points": [[[0,0,5], [0,1,5], [0,2,5]], [[1,0,5], [1,1,7], [1,2,5]]]}"#;

#[test]
fn patches_read_in_any_encoding() {
    let utf16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(PATCHES.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    let windows = format!("\u{feff}{}", PATCHES.replace('\n', "\r\n"));
    for bytes in [PATCHES.as_bytes(), &utf16, windows.as_bytes()] {
        let model = Parametric::from_bytes(bytes).unwrap();
        assert_eq!(model.patch_count(), 2);
        assert_all_near(
            &model.evaluate(1, &[0.25, 0.5], &CONTROL).unwrap(),
            &[0.25, 1.0, 5.25],
            1e-15,
        );
    }
}

#[test]
fn nurbs_read_alone_or_as_a_list() {
    let curve = Parametric::load(Scratch::new().write("curve.json", CURVE)).unwrap();
    assert_all_near(&at(&curve, &[1.0, 2.5]), &[1.0, 0.0, 2.0, 3.0], 1e-15);
    let surfaces = Parametric::from_bytes(format!("[{SURFACE}, {SURFACE}]").as_bytes()).unwrap();
    assert_eq!(surfaces.patch_count(), 2);
    assert_all_near(&at(&surfaces, &[0.25, 0.5]), &[0.25, 1.0, 5.25], 1e-15);
}

#[test]
fn malformed_files_say_where() {
    let cases = [
        (PATCHES[..24].to_string(), "truncated"),
        (PATCHES.replace("1 1 7", "1 1"), "patch 1: line 13"),
        (PATCHES.replacen('2', "1", 1), "line 8: more follows"),
        (PATCHES.replacen('2', "99999999999", 1), "patch 2"),
        (String::new(), "patch count"),
        (CURVE[..70].to_string(), "truncated"),
        (CURVE.replace("3, 3]", "3]"), "take 5, not 4"),
        (CURVE.replace("[2, 4]", "[2]"), "control_points"),
        (CURVE.replace("1, 1, 3", "1, 1"), "weights"),
        (CURVE.replace("\"degree\": 1", "\"degree\": 1.5"), "degree"),
        (CURVE.replace("curve", "surface"), "type"),
        (format!("{{\"degree\": {}", "[".repeat(100_000)), "recursion"),
    ];
    for (text, words) in cases {
        assert_fails(Parametric::from_bytes(text.as_bytes()), ErrorKind::Parse, words);
    }
    assert_fails(Parametric::load(Scratch::new().path("none.bpt")), ErrorKind::Io, "none.bpt");
}

#[test]
fn the_command_takes_files_and_formulas_round_its_options() {
    let scratch = Scratch::new();
    scratch.write("curve.json", CURVE);
    scratch.write_table("points.csv", "x,y", &[2.0, 3.0, -1.0, 0.0]);
    let contained = |words: &str| column(&scratch.run(&format!("syzygies {words}")), "contained");
    assert_eq!(contained("curve.json --patch 1 --ranks points.csv"), [1.0, 0.0]);
    assert_eq!(contained("--ranks points.csv -cos(t) -sin(t)"), [0.0, 1.0]);
    assert_eq!(contained("-t --threads 2 -(t-1) --ranks points.csv"), [1.0, 1.0]);
    assert_eq!(contained("-t 1-t --domain -pi,0 --ranks points.csv"), [1.0, 0.0]);
    assert_eq!(contained("--ranks points.csv --domain 0,inf -- -t 1-t"), [0.0, 1.0]);
    assert!(scratch.run_failing("syzygies curve.json").contains("--patch"));
    assert!(scratch.run_failing("syzygies t -2*)").contains("position 4"));
    assert!(scratch.run_failing("syzygies t t --domain 0,t").contains("--domain"));
    assert!(scratch.run_failing("syzygies t t --nonsense").contains("--nonsense"));
}
