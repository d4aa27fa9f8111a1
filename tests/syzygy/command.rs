//! The `syzygies` command.

use crate::common::{Scratch, assert_near, column};
use crate::shapes::{FOLIUM, at, formulas};

#[test]
fn samples_to_a_saved_representation_to_ranks_and_preimages() {
    let (scratch, folium) = (Scratch::new(), formulas(&FOLIUM));
    let rows =
        (0..20).map(|k| f64::from(k) / 4.0).flat_map(|t| [vec![t], at(&folium, &[t])].concat());
    scratch.write_table("samples.csv", "t,x,y", &rows.collect::<Vec<_>>());
    scratch.write_table("points.csv", "x,y", &[3.0, 3.0, 1.5, 1.5, 0.0, 0.0]);
    assert_eq!(column(&scratch.run("syzygies --samples samples.csv --nu 1"), "syzygy"), [0.0; 2]);
    let listed = scratch.run("syzygies --samples samples.csv -o folium.json");
    assert_eq!(scratch.run("syzygies --load folium.json"), listed);
    let ranks = scratch.run("syzygies --load folium.json --ranks points.csv");
    assert_eq!(
        (column(&ranks, "rank"), column(&ranks, "contained")),
        (vec![3.0, 2.0, 1.0], vec![0.0, 1.0, 1.0])
    );
    let preimages = scratch.run("syzygies --load folium.json --invert points.csv");
    assert_eq!(column(&preimages, "point"), [1.0, 2.0, 2.0]);
    assert_near(column(&preimages, "t")[0], 1.0, 1e-12);
}

#[test]
fn printed_syzygies_vanish_on_a_surface() {
    for options in ["--grading total", "--nu 1,2"] {
        let table = Scratch::new().run(&format!("syzygies -u*v {options} u -v^2"));
        let [number, i, j, x, y, z, constant] =
            ["syzygy", "i", "j", "x", "y", "z", "constant"].map(|name| column(&table, name));
        let (u, v) = (0.3f64, 1.7f64);
        let term = |row: usize| {
            u.powf(i[row])
                * v.powf(j[row])
                * (-x[row] * u * v + y[row] * u - z[row] * v * v + constant[row])
        };
        assert_near(
            (0..number.len()).filter(|&row| number[row] == 1.0).map(term).sum(),
            0.0,
            1e-13,
        );
    }
}

#[test]
fn a_mu_basis_and_misuse() {
    let scratch = Scratch::new();
    assert_eq!(column(&scratch.run("syzygies --mu-basis t t^3"), "i"), [0.0, 1.0, 0.0, 1.0, 2.0]);
    assert!(scratch.run_failing("syzygies").contains("exactly one"));
    scratch.write_table("points.csv", "x,y", &[1.0, 2.0]);
    assert!(scratch.run_failing("syzygies --samples points.csv").contains("t,x,y"));
}
