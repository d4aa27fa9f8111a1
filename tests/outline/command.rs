use super::common::{Scratch, column};
use super::rough_blob;

#[test]
fn an_outline_is_implicitized_drawn_and_evaluated() {
    let scratch = Scratch::new();
    scratch.write_table("blob.csv", "x,y", &rough_blob(200, 6));
    scratch.write_table("probes.csv", "x,y", &[10.0, -4.0, 30.0, -4.0]);
    for size in ["--harmonics 12", "--tolerance 0.3"] {
        scratch.run(&format!("outline blob.csv {size} -o blob.json --plot blob.svg"));
        assert_eq!(column(&scratch.run("eval blob.json probes.csv"), "side"), [-1.0, 1.0]);
        assert!(scratch.read("blob.svg").contains("<path"));
    }
    assert!(scratch.run("info blob.json").contains("RMS distance"));
    assert!(scratch.run_failing("outline blob.csv -o blob.json").contains("--harmonics"));
    assert!(
        scratch
            .run_failing("outline blob.csv --harmonics 12 --method annihilation -o no.json")
            .contains("ambiguous")
    );
    assert!(!scratch.path("no.json").exists());
}

#[test]
fn descriptors_are_given_directly() {
    let scratch = Scratch::new();
    scratch.write("circle.csv", "a,b,c,d\n2,0,0,2\n");
    scratch.write("probes.csv", "x,y\n1,5\n");
    scratch.run("outline circle.csv --descriptors --centre -1,5 -o circle.json");
    let table = scratch.run("eval circle.json probes.csv --normal --gradient --hessian");
    assert_eq!(
        ["side", "nx", "ny", "hxy"].map(|name| column(&table, name)[0]),
        [0.0, 1.0, 0.0, 0.0]
    );
    assert_eq!(column(&table, "gx")[0], 2.0 * column(&table, "hxx")[0]);
}
