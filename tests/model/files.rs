use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zerolocus::ErrorKind;

use super::common::{Scratch, assert_fails};
use super::*;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn saving_and_loading_loses_no_bit(bits in prop::collection::vec(any::<u64>(), 10), zero in 0..10usize) {
        let mut coefficients: Vec<_> = bits.into_iter().map(f64::from_bits).map(|c| if c.is_finite() { c } else { 0.0 }).collect();
        (coefficients[zero], coefficients[9 - zero]) = (-0.0, 0.0);
        let polynomial = Polynomial::new(2, 3, coefficients.clone()).unwrap();
        let model = Implicit::new(Frame::new(2, [0.1, 1e300, 0.0], SKEW).unwrap(), polynomial).unwrap();
        let loaded = Implicit::from_bytes(&model.to_bytes().unwrap()).unwrap();
        let bits = |numbers: &[f64]| numbers.iter().map(|number| number.to_bits()).collect::<Vec<_>>();
        prop_assert_eq!(bits(loaded.polynomial(&CONTROL).unwrap().coefficients()), bits(&coefficients));
        prop_assert_eq!(loaded, model);
    }
}

#[test]
fn every_kind_of_model_survives_a_file() {
    let scratch = Scratch::new();
    for model in every_kind() {
        model.save(scratch.path("model.json")).unwrap();
        assert_eq!(Implicit::load(scratch.path("model.json")).unwrap(), model);
    }
}

#[test]
fn a_cut_file_is_called_truncated() {
    let bytes = parse(CIRCLE).to_bytes().unwrap();
    for length in 1..bytes.len() - 2 {
        assert_fails(Implicit::from_bytes(&bytes[..length]), ErrorKind::Parse, "truncated");
    }
}

#[test]
fn a_damaged_file_names_its_fault() {
    for (from, to, kind, words) in [
        ("\"version\": 1", "\"version\": 2", ErrorKind::NewerFormat, "upgrade"),
        ("zerolocus", "other", ErrorKind::Parse, "\"other\""),
        ("[-1.0, 1.0, 1.0]", "[-1.0, 1.0]", ErrorKind::Parse, "3 exponents but 2 coefficients"),
        ("[-1.0, 1.0, 1.0]", "[0, 0, 0]", ErrorKind::Parse, "every coefficient is zero"),
        ("[2, 0]", "[2, 0, 0]", ErrorKind::Parse, "3 powers"),
        ("[2, 0]", "[18446744073709551615, 1]", ErrorKind::LimitExceeded, "degree"),
        ("[0.0, 1.0]", "[2.0, 0.0]", ErrorKind::Degenerate, "inverted"),
        ("\"-1\"", "\"-1.5\"", ErrorKind::Parse, "not an integer"),
    ] {
        assert_fails(Implicit::from_bytes(CIRCLE.replace(from, to).as_bytes()), kind, words);
    }
}

#[test]
fn a_byte_order_mark_and_unknown_keys_are_harmless() {
    let edited = format!("\u{feff}{}", CIRCLE.replace("\"frame\"", "\"note\": [1], \"frame\""));
    assert_eq!(parse(&edited), parse(CIRCLE));
}

#[cfg(unix)]
#[test]
fn a_failed_save_leaves_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("model.json", CIRCLE);
    // A file-size limit of zero makes every write fail, as a full disk would.
    let script =
        "trap '' XFSZ; ulimit -f 0; exec \"$0\" transform model.json --shift 1,1 -o model.json";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_zerolocus")])
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
    assert_eq!(scratch.read("model.json"), CIRCLE);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn saving_through_a_link_keeps_the_link() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("target.json", scratch.path("link.json")).unwrap();
    parse(CIRCLE).save(scratch.path("link.json")).unwrap();
    assert!(scratch.path("link.json").is_symlink());
    assert_eq!(parse(&scratch.read("target.json")), parse(CIRCLE));
}
