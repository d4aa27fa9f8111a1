//! `zerolocus intersect` with `--surface` and `--self`.

use zerolocus::{Control, Parametric, Primitive};

use crate::common::{Scratch, column};

const BOWL: &str = "intersect u v u^2+v^2 --domain -1,1,-1,1";
const HEADER: &str = "branch,kind,x,y,z,patch,u,v,other_patch,other_u,other_v,junction\n";

#[test]
fn a_loop_is_printed_saved_and_drawn() {
    let scratch = Scratch::new();
    let other = "--surface 2*u,2*v,1/4 --other-domain -1,1,-1,1";
    let table = scratch
        .run(&format!("{BOWL} {other} --tolerance 1e-5 --splines loop.json --plot loop.svg"));
    assert!(table.starts_with(HEADER) && table.lines().nth(1) == table.lines().last());
    let [x, y, other_u] = ["x", "y", "other_u"].map(|name| column(&table, name));
    assert!(
        (0..x.len())
            .all(|k| (x[k].hypot(y[k]) - 0.5).abs() < 1e-12
                && (x[k] - 2.0 * other_u[k]).abs() < 1e-12)
    );

    let spline = Parametric::load(scratch.path("loop.json")).unwrap();
    let point = spline.evaluate(0, &[1.0], &Control::new()).unwrap();
    assert!((point[0].hypot(point[1]) - 0.5).abs() < 1e-5);
    assert!(scratch.read("loop.svg").contains("1 branch · proven complete"));
}

#[test]
fn a_tangency_comes_with_a_warning() {
    let scratch = Scratch::new();
    let floor = Primitive::plane([0.0; 3], [0.0, 0.0, 1.0]).unwrap();
    floor.implicit().unwrap().save(scratch.path("floor.json")).unwrap();
    let output = scratch.output(&format!("{BOWL} --surface floor.json"));
    assert_eq!(column(&String::from_utf8(output.stdout).unwrap(), "kind"), [1.0]);
    assert!(output.stderr.starts_with(b"warning: completeness is not proven in 1 place"));
}

#[test]
fn a_piecewise_model_is_cut_in_the_curves_of_its_scan() {
    let scratch = Scratch::new();
    let on_sphere = |k: usize| {
        let z = (k as f64 + 0.5) / 500.0 - 1.0;
        let (sine, cosine) = (2.399963 * k as f64).sin_cos();
        let point = [cosine * (1.0 - z * z).sqrt(), sine * (1.0 - z * z).sqrt(), z];
        [point, point].concat()
    };
    scratch.write_table(
        "scan.csv",
        "x,y,z,nx,ny,nz",
        &(0..1000).flat_map(on_sphere).collect::<Vec<_>>(),
    );
    scratch.run("fit scan.csv --piecewise --within 0.005 -o ball.json");
    let output = scratch.output(&format!("{BOWL} --surface ball.json --tolerance 1e-5"));
    let table = String::from_utf8(output.stdout).unwrap();
    assert!(output.stderr.is_empty() && table.lines().nth(1) == table.lines().last());
    // z = x² + y² meets the unit sphere where z + z² = 1.
    assert!(column(&table, "z").iter().all(|z| (z - 0.618).abs() < 0.01));
    assert!(
        column(&table, "branch").len() > 100
            && column(&table, "branch").iter().all(|&branch| branch == 0.0)
    );
}

#[test]
fn no_branch_leaves_the_header_and_bad_options_are_refused() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&format!("{BOWL} --self")), HEADER);
    assert!(scratch.run_failing(&format!("{BOWL} --surface u,v,0")).contains("finite domain"));
    assert!(scratch.run_failing(&format!("{BOWL} --self --plot a.png")).contains(".svg"));
    assert!(scratch.run_failing(&format!("{BOWL} --self --gap -1")).contains("gap"));
}
