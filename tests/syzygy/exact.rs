//! Syzygies in fractions.

use zerolocus::ErrorKind::{Degenerate, Parse, Unavailable};
use zerolocus::{
    ExactListing, Layout, MatrixView, Parametric, Representation, RepresentationOptions, Result,
};

use crate::common::{CONTROL, Scratch, assert_fails};

/// Matrix (5) of Gavriil's thesis.
const EXAMPLE_5: [&str; 3] = ["-x 0 -y/3", "y -x 1", "0 y -x/3"];

fn of(shape: &Parametric) -> Representation {
    Representation::from_parametric(shape, &RepresentationOptions::default(), &CONTROL).unwrap()
}

fn of_formulas(formulas: &[&str]) -> Representation {
    of(&Parametric::from_formulas(formulas).unwrap())
}

fn of_samples(rows: &[String], parameter_count: usize) -> Result<Representation> {
    let entries = Vec::from_iter(rows.iter().flat_map(|row| row.split(',')));
    let table =
        MatrixView::new(&entries, rows.len(), entries.len() / rows.len(), Layout::RowMajor)?;
    Representation::from_exact_samples(table, parameter_count, &Default::default(), &CONTROL)
}

fn listed(representation: &Representation, listing: ExactListing) -> Vec<String> {
    representation.exact(listing, &CONTROL).unwrap().iter().map(|row| row.join(" ")).collect()
}

fn folium_samples(count: i64) -> Vec<String> {
    (0..count).map(|t| format!("{t},{}/{2},{}/{2}", 3 * t, 3 * t * t, t * t * t + 1)).collect()
}

#[test]
fn the_folium_gives_example_5_from_formulas_samples_and_a_saved_file() {
    let from_formulas = of_formulas(&["3*t/(t^3+1)", "3*t^2/(t^3+1)"]);
    let saved = Representation::from_bytes(&from_formulas.to_bytes().unwrap()).unwrap();
    for folium in [from_formulas, saved, of_samples(&folium_samples(30), 1).unwrap()] {
        assert_eq!(listed(&folium, ExactListing::Matrix), EXAMPLE_5);
        assert_eq!(listed(&folium, ExactListing::Syzygies)[2], "-1/3 0 0 0 0 -1/3 0 1 0");
        assert_eq!(listed(&folium, ExactListing::MuBasis), ["0 1 -1 0 0 0", "1 0 0 0 0 1 0 -3 0"]);
    }
}

#[test]
fn the_command_prints_example_5() {
    let scratch = Scratch::new();
    scratch.write("samples.csv", format!("t,x,y\n{}\n", folium_samples(10).join("\n")));
    assert_eq!(
        scratch.run("syzygies --samples samples.csv --exact --matrix"),
        "i,syzygy0,syzygy1,syzygy2\n2,-x,0,-y/3\n1,y,-x,1\n0,0,y,-x/3\n"
    );
    assert!(scratch.run("syzygies --samples samples.csv --exact").contains("\n2,0,-1/3,0,0\n"));
}

#[test]
fn a_span_keeps_the_callers_parameter() {
    // (t, t²) for t from 0.1 to 0.3.
    let json = r#"{"type": "curve", "degree": 2, "knots": [0.1, 0.1, 0.1, 0.3, 0.3, 0.3],
                   "control_points": [[0.1, 0.01], [0.2, 0.03], [0.3, 0.09]]}"#;
    let span = of(&Parametric::from_bytes(json.as_bytes()).unwrap());
    let saved = Representation::from_bytes(&span.to_bytes().unwrap()).unwrap();
    assert_eq!(listed(&saved, ExactListing::Matrix), ["-x 1", "y -x"]);
}

#[test]
fn samples_of_a_surface_give_the_syzygies_of_its_formulas() {
    let grid = (0..6).flat_map(|u| (0..6).map(move |v| (u, v, 1 + u * u + v * v)));
    let rows = grid.map(|(u, v, w)| format!("{u},{v},{}/{w},{}/{w},{}/{w}", 2 * u, 2 * v, w - 2));
    let sampled = of_samples(&Vec::from_iter(rows), 2).unwrap();
    let sphere = of_formulas(&["2*u/(1+u^2+v^2)", "2*v/(1+u^2+v^2)", "1-2/(1+u^2+v^2)"]);
    let syzygies = listed(&sampled, ExactListing::Syzygies);
    assert_eq!(syzygies, listed(&sphere, ExactListing::Syzygies));
    assert_eq!(syzygies.len(), sphere.info().columns);
}

#[test]
fn what_is_not_exact_is_refused() {
    assert_fails(of_samples(&folium_samples(6), 1), Degenerate, "too few");
    let mut samples = folium_samples(30);
    samples[2] = "2,0.6666666666666666,1.3333333333333333".into();
    assert_fails(of_samples(&samples, 1), Degenerate, "sample 2 is off");

    let irrational = of_formulas(&["sqrt(2)*t", "t^2"]);
    assert_fails(irrational.exact(ExactListing::Syzygies, &CONTROL), Unavailable, "not exact");
    let saved = String::from_utf8(of_formulas(&["7*t", "t^2"]).to_bytes().unwrap()).unwrap();
    let damaged = saved.replace("\"7\"", "\"8\"");
    assert_fails(Representation::from_bytes(damaged.as_bytes()), Parse, "damaged");
}
