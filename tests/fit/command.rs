//! The commands `fit`, `verify` and `accumulate`.

use zerolocus::{Accumulator, Implicit, Shape};

use crate::common::{Scratch, assert_near, column};
use crate::data::*;

#[test]
fn a_fit_is_saved_drawn_and_verified() {
    let scratch = Scratch::new();
    scratch.write_table("leaf.csv", "x,y", &leaf(100));
    scratch.run(
        "fit leaf.csv --degree 6 --shape star --ordered --focus -0.125,0 -o m.json --plot m.svg",
    );
    assert!(scratch.read("m.svg").contains("<svg"));
    let proven = scratch.run("verify m.json");
    assert!(proven.starts_with("proven star: every ray") && proven.contains("focus -0.125,0"));
    let same =
        options(Shape::Star, 6, |it| (it.ordered, it.focus) = (true, Some([-0.125, 0.0, 0.0])));
    assert_eq!(
        scratch.read("m.json").as_bytes(),
        fit_with(&leaf(100), 2, &same).unwrap().to_bytes().unwrap()
    );
    scratch.run("fit leaf.csv --degree 4 --shape bounded --enclosure 0,0,4,2 -o m.json");
    assert!(scratch.run("verify m.json").contains("centre 0,0; semi-axes 4,2"));
    scratch.run("fit leaf.csv --degree 5 --shape free --method taubin -o m.json");
    assert!(scratch.run_failing("verify m.json").contains("no certificate"));
}

#[test]
fn a_refused_fit_writes_nothing() {
    let scratch = Scratch::new();
    scratch.write_table("leaf.csv", "x,y", &leaf(100));
    assert!(scratch.run_failing("fit leaf.csv --degree 7 -o m.json").contains("use 8"));
    assert!(scratch.run_failing("fit leaf.csv --focus 1,2,3 -o m.json").contains("give 2"));
    assert!(!scratch.path("m.json").exists());
}

#[test]
fn files_are_accumulated_merged_and_fitted() {
    let (scratch, points) = (Scratch::new(), ellipse(300, 2.0, 1.0));
    for (name, part) in ["a.csv", "b.csv", "c.csv"].into_iter().zip(points.chunks(200)) {
        scratch.write_table(name, "x,y", part);
    }
    scratch.run("accumulate a.csv b.csv --degree 2 -o sum.json");
    scratch.run("accumulate c.csv --merge sum.json -o sum.json");
    assert_eq!(Accumulator::load(scratch.path("sum.json")).unwrap().count(), 300);
    scratch.run("fit sum.json --accumulated --shape convex -o m.json");
    let model = Implicit::load(scratch.path("m.json")).unwrap();
    assert_near(model.ellipsoid().unwrap().semi_axes()[0], 2.0, 1e-3);
    assert!(
        scratch
            .run_failing("accumulate --merge sum.json --degree 4 -o x.json")
            .contains("sum.json")
    );
}

#[test]
fn the_command_reports_both_ways_contains_and_warns() {
    let scratch = Scratch::new();
    scratch.write_table("leaf.csv", "x,y", &leaf(100));
    scratch.run("fit leaf.csv --contain --shape convex --degree 4 -o m.json");
    assert_eq!(column(&scratch.run("eval m.json leaf.csv"), "side"), [-1.0; 100]);
    let refusal = scratch.run_failing("fit leaf.csv --within 1e-4 --degree 4 -o m.json");
    assert!(refusal.contains("within: no degree up to 4"), "{refusal}");
    scratch.write_table("arc.csv", "x,y", &ellipse(100, 2.0, 1.0)[..100]);
    let notes = String::from_utf8(scratch.output("fit arc.csv -o m.json").stderr).unwrap();
    assert!(notes.contains("back to the points") && notes.contains("warning: no point supports"));
}
