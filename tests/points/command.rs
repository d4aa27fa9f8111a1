use crate::common::Scratch;

#[test]
fn points_prints_clean_csv_that_reads_back() {
    let scratch = Scratch::new();
    scratch.write("in.txt", "Probe\nweight;nx;ny;x;y\n2;0;1;1,5;1e-30\n");
    let clean = "x,y,nx,ny,weight\n1.5,1e-30,0,1,2\n";
    let output = scratch.output("points in.txt");
    assert_eq!(String::from_utf8_lossy(&output.stdout), clean);
    assert!(String::from_utf8_lossy(&output.stderr).contains("Probe"));
    scratch.write("clean.csv", clean);
    assert_eq!(scratch.run("points clean.csv"), clean);
}

#[test]
fn options_settle_what_is_ambiguous() {
    let scratch = Scratch::new();
    scratch.write("in.txt", "0;0;0\n1,234;5;6\n");
    assert!(scratch.run_failing("points in.txt").contains("in.txt: line 2"));
    assert_eq!(
        scratch.run("points in.txt --decimal comma --columns x,y --skip-lines 1"),
        "x,y\n1.234,5\n"
    );
    assert!(scratch.run_failing("points absent.csv").contains("absent.csv"));
}
