use crate::common::{Scratch, assert_near, column};

#[test]
fn every_result_of_one_matrix() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "% by hand\n1 2 3\n4 5 6\n7 8 9\n");
    assert_near(column(&scratch.run("kernel a.txt"), "v1")[0], 2.0 / f64::sqrt(6.0), 1e-14);
    assert_near(column(&scratch.run("kernel a.txt --basis echelon"), "v1")[0], -2.0, 1e-13);
    assert_eq!(scratch.run("kernel a.txt --basis exact"), "v0,v1,v2\n1,-2,1\n");
    assert_eq!(scratch.run("kernel a.txt --basis exact --rank"), "rank,nullity,gap\n2,1,inf\n");
    assert_eq!(column(&scratch.run("kernel a.txt --rank --tolerance 0.5"), "rank"), [1.0]);
    assert_eq!(column(&scratch.run("kernel a.txt --singular-values"), "singular_value").len(), 3);
    for method in ["inverse", "akv"] {
        let vector = scratch.run(&format!("kernel a.txt --vector {method}"));
        assert_near(column(&vector, "v1")[0], 2.0 / f64::sqrt(6.0), 1e-10);
    }
    assert!(
        scratch
            .run_failing("kernel a.txt --vector akv --max-iterations 3")
            .contains("not converged")
    );
    assert!(
        scratch.run_failing("kernel a.txt --basis exact --tolerance 0.1").contains("no tolerance")
    );
}

#[test]
fn fractions_long_integers_and_decimal_commas() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "a;b;c\n1/3;0,5;0\n0;100000000000000000001;-1\n");
    assert_eq!(
        scratch.run("kernel a.csv --basis exact"),
        "v0,v1,v2\n3,-2,-200000000000000000002\n"
    );
    scratch.write("b.csv", "1/4,-2\n");
    assert_eq!(column(&scratch.run("kernel b.csv --basis echelon"), "v1"), [0.125]);
    scratch.write("words.csv", "1,pi,2\n3,e,4\n");
    assert!(scratch.run_failing("kernel words.csv").contains("column 2 holds words"));
    scratch.write("c.csv", "1,2\n3\n4,5\n");
    assert!(scratch.run_failing("kernel c.csv").contains("line 2"));
}
