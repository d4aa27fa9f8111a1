use zerolocus::ErrorKind::{Ambiguous, InvalidArgument, NotFinite, Parse};
use zerolocus::{DecimalMark, Table};

use super::*;
use crate::common::{Scratch, assert_fails};

const BODY: &str = "1.5,-2,3.25\n1234.5,5,-6\n0,0.125,9\n";

#[test]
fn every_separator_line_end_and_encoding() {
    for header in ["", "x,y,z\n", "X,Y,Z\n", "# x,y,z\n", "//X,Y,Z\n", "x (mm),y (mm),z (mm)\n"] {
        for (separator, mark) in [
            (",", "."),
            (", ", "."),
            (";", ","),
            (";", "."),
            ("\t", ","),
            ("\t", "."),
            ("  ", ","),
            (" ", "."),
            ("|", "."),
        ] {
            for end in ["\n", "\r\n", "\r", "\n \n", &format!("{separator}\n{separator}\n")] {
                let text = format!("{header}{BODY}")
                    .replace(',', separator)
                    .replace('.', mark)
                    .replace('\n', end);
                assert_eq!(assert_reads(&text, &POINTS).notes(), [""; 0], "{text}");
                for text in [format!("\u{feff}{text}"), text.trim_end().to_owned()] {
                    assert_reads(&text, &POINTS);
                    assert_reads(
                        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)),
                        &POINTS,
                    );
                    assert_reads(
                        Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes)),
                        &POINTS,
                    );
                }
            }
        }
    }
    assert_reads([b"x (\xb5m),y (\xb5m),z (\xb5m)\n", BODY.as_bytes()].concat(), &POINTS);
}

#[test]
fn titles_are_passed_over_and_mentioned() {
    for top in [
        "Scan of part 7\n\n",
        "sep=,\nx,y,z\n",
        "Exported,2024\nRows,3\nx,y,z\n",
        "x,y,z\nmm,mm,mm\n",
        "Position,,\nx,y,z\n",
        "The x and y and z of it\n",
        "east,north,up\n",
    ] {
        assert!(assert_reads(format!("{top}{BODY}"), &POINTS).notes()[0].contains("line"), "{top}");
    }
    assert!(
        assert_reads("NACA 0012\n1 0\n0 0\n", &[1.0, 0.0, 0.0, 0.0]).notes()[0].contains("NACA")
    );
    assert_fails(read(format!("7,8\n{BODY}")), Parse, "skip the line");
    let skipped = read_with(format!("7,8\n{BODY}"), |options| options.skip_lines = 1);
    assert_eq!(skipped.unwrap().points().coordinates(), POINTS);
    assert!(
        assert_reads("1 2\n#3 4\n5 6 # last\n", &[1.0, 2.0, 5.0, 6.0]).notes()[0]
            .contains("line 2")
    );
}

#[test]
fn spellings_of_numbers() {
    for text in [
        "+1.5 −2 ３.２５\n1.2345D+03 5. -6e0\n0 .125 9",
        "\"1,5\",\"-2\",\"3,25\"\n\"1.234,5\",\"5\",\"-6\"\n0,\"0,125\",9",
        "1.5,-2,3.25\n\"1,234.5\",5,-6\n0,0.125,9",
        "1,5;-2;3,25\n1\u{a0}234,5;5;-6\n0;0,125;9",
        "1,5\t-2\t3,25\n1 234,5\t5\t-6\n0\t0,125\t9",
        "1.5;-2;3.25\n1'234.5;5;-6\n0;0.125;9\n\x1a",
    ] {
        assert_reads(text, &POINTS);
    }
    assert_reads("100 200\t300\n", &[100.0, 200.0, 300.0]);
}

#[test]
fn a_doubtful_decimal_mark_is_asked_for() {
    let text = "x;y\n1;2\n1,234;5,678\n";
    assert_fails(read(text), Ambiguous, "line 3");
    for (mark, x) in [(DecimalMark::Comma, 1.234), (DecimalMark::Point, 1234.0)] {
        assert_eq!(
            read_with(text, |options| options.decimal = mark).unwrap().points().coordinates()[2],
            x
        );
    }
    assert!(assert_reads("1.234;5\n", &[1.234, 5.0]).notes()[0].contains("thousands"));
    assert_fails(read("1,5;2\n7.125;4\n"), Ambiguous, "line 2");
    assert_fails(read("1,5;2\n3.5;4\n"), Parse, "line 2");
    assert_fails(read("x,y\n1,5,2,5\n3,5,4,5\n"), Ambiguous, "names 2 columns");
    assert_fails(read("x,y\n1,2\n3,5,4\n6,7\n"), Parse, "line 3");
}

#[test]
fn named_columns_in_any_order_among_others() {
    let text =
        "id,note,Normal_Y,Y,X,normal x,Weight\n1,\"a, \"\"b\"\"\nc\",0,2,1,3,0.5\n2,,4,6,5,0,2\n";
    let file = assert_reads(text, &[1.0, 2.0, 5.0, 6.0]);
    assert_eq!(normals(&file).unwrap(), [3.0, 0.0, 0.0, 4.0]);
    assert_eq!(file.weights().unwrap(), [0.5, 2.0]);
    assert_fails(read(format!("{text}3,,1,?,1,1,1")), Parse, "line 5, column \"Y\"");
    assert_reads(format!("Points:0,Points:1,Points:2\n{BODY}"), &POINTS);
    assert_reads("P1\t1\t2\tpart 7\nP2\t3\t4\tpart 8\n", &[1.0, 2.0, 3.0, 4.0]);
    assert_fails(read("FIELDS x y z rgb\n1 2 3 4\n"), Ambiguous, "names 5 columns");
    assert_fails(read("%%MatrixMarket matrix\n1 1 1\n1 1 5\n"), Parse, "Matrix Market");
    assert_fails(read("x,y,x\n1,2,3\n"), Ambiguous, "both named x");
    assert_fails(read("id,east,north\n1,2,3\n"), Ambiguous, "line 1");
    assert_fails(read("x,z\n1,2\n"), Ambiguous, "line 1");
    assert_fails(read("x,y,z,nx,ny\n1,2,3,0,1\n"), Ambiguous, "normals");
}

#[test]
fn chosen_columns() {
    let first =
        |text: &str, columns| read_columns(text, columns).unwrap().points().iter().next().unwrap();
    assert_eq!(first(BODY, "x,y"), [1.5, -2.0, 0.0]);
    assert_eq!(first(BODY, "X, z"), [1.5, 3.25, 0.0]);
    assert_eq!(first(BODY, "3,1,2"), [3.25, 1.5, -2.0]);
    assert_eq!(first("a,b,c\n1,2,3\n", "y=a,c"), [3.0, 1.0, 0.0]);
    let file = read_columns("1 2 3 4 5\n", "x,y,nx,ny,weight=5").unwrap();
    assert_eq!((normals(&file).unwrap(), file.weights().unwrap()), (&[3.0, 4.0][..], &[5.0][..]));
    for columns in ["x", "x,q", "0,1", "1,4", "1,2,nx=3", "1,2,colour=3", "1,,2", "1,2,3,1,2"] {
        assert_fails(read_columns(BODY, columns), InvalidArgument, "columns");
    }
}

#[test]
fn unnamed_columns_are_normals_only_if_they_plainly_are() {
    let cases = [
        ("1 2 3 0.6 0 -0.8\n4 5 6 0 1 0", 3, true),
        ("1 2 3 255 0 9 0.6 0 -0.8\n4 5 6 0 7 0 0 1 0", 3, true),
        ("1 2 0.6 -0.8\n3 4 0 1", 2, true),
        ("1 2 3 1 0 0\n4 5 6 0 1 0", 3, false),
        ("1 2 3 0.58 0.58 0.58\n4 5 6 0.58 0.58 0.58", 3, false),
        ("1 2 3 117 73 49\n4 5 6 91 87 74", 3, false),
        ("1 2 3 0.6 0 -0.8\n4 5 6 0 2 0", 3, false),
        ("1 2 3 0.5\n4 5 6 0.7", 3, false),
    ];
    for (text, dimension, has_normals) in cases {
        let file = read(text).unwrap();
        assert_eq!(
            (file.points().dimension(), file.normals().is_some()),
            (dimension, has_normals),
            "{text}"
        );
        assert!(has_normals || file.notes()[0].contains("not 4"));
    }
    let numbered: String = (1..20).map(|row| format!("{row} 0.5 {row}.5 7\n")).collect();
    assert_fails(read(numbered), Ambiguous, "number the rows");
    assert_fails(read(format!("{0}\n{0}\n", "1.5 ".repeat(50))), Ambiguous, "one point to a row");
}

#[test]
fn a_damaged_row_is_refused_wherever_it_is() {
    let damaged = [
        ("NaN,1,2", NotFinite),
        ("1,2,1e999", NotFinite),
        ("#N/A,1,2", NotFinite),
        ("n/a,n/a,n/a", NotFinite),
        ("1,,2", Parse),
        ("1,2", Parse),
        ("1,2,3,4", Parse),
        ("ca. 1,2,3", Parse),
        ("1,2,3mm", Parse),
        ("(1),2,3-", Parse),
    ];
    for (row, kind) in damaged {
        for at in 0..4 {
            let mut lines: Vec<&str> = BODY.lines().collect();
            lines.insert(at, row);
            assert_fails(read(lines.join("\n")), kind, &format!("line {}", at + 1));
            assert_fails(
                read(format!("x,y,z\n{}", lines.join("\n"))),
                kind,
                &format!("line {}", at + 2),
            );
        }
    }
    assert_eq!(
        read("[1,2,3]\n[5,6,7]\n").unwrap().points().coordinates(),
        [1., 2., 3., 5., 6., 7.]
    );
    assert_fails(read("7".repeat(5 << 20)), zerolocus::ErrorKind::LimitExceeded, "line 1");
    assert_fails(read("x,y\n"), Parse, "no rows");
    assert_fails(read("1\n2\n"), Parse, "one number");
    assert_fails(read(b"PK\x03\x04"), Parse, "CSV");
}

#[test]
fn the_counts_of_a_pts_file_are_checked() {
    let rows = ["1.5 -2 3.25 -100 9 9 9", "1234.5 5 -6 80 9 9 9", "0 0.125 9 7 9 9 9"];
    assert_reads(format!("3\n{}", rows.join("\n")), &POINTS);
    assert_reads(format!("2\n{}\n{}\n1\n{}", rows[0], rows[1], rows[2]), &POINTS);
    assert_fails(read(format!("4\n{}", rows.join("\n"))), Parse, "announces 4 rows but 3");
}

#[test]
fn a_table_gives_columns_by_name_or_by_place() {
    let (scratch, rays) = (Scratch::new(), ["ox", "oy", "dx", "dy"]);
    for text in [
        "1 2.5 3 4",
        "\u{feff}Rays\r\nid;DY;DX;Origin Y;Origin X\r\n7;4;3;2,5;1\r\n",
        "a,b,c,d\n1,2.5,3,4",
    ] {
        let table = Table::read(scratch.write("rays", text)).unwrap();
        assert!(table.has(&rays) && !table.has(&["ox", "oy", "oz", "dx", "dy", "dz"]));
        assert_eq!(table.select(&rays, &CONTROL).unwrap(), [1.0, 2.5, 3.0, 4.0]);
    }
    let mut options = ReadOptions::default();
    options.columns = Some("dy=1,2,3,5".into());
    let path = scratch.write("rays", "1 2 3 4 5");
    assert_fails(Table::read(&path).unwrap().select(&rays, &CONTROL), Parse, "ox,oy,dx,dy");
    let chosen = Table::read_with(&path, &options).unwrap().select(&rays, &CONTROL);
    assert_eq!(chosen.unwrap(), [2.0, 3.0, 5.0, 1.0]);
}
