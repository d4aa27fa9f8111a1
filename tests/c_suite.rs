//! Runs c_tests/, which build.rs compiles, and checks the committed header.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};

extern crate zerolocus;

#[link(name = "c_suite", kind = "static", modifiers = "+whole-archive")]
unsafe extern "C" {
    fn check_run(filter: *const c_char) -> c_int;
}

#[test]
fn the_c_suite_passes() {
    assert_eq!(unsafe { check_run(c"".as_ptr()) }, 0);
}

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/zerolocus.h"));
    assert!(generated == include_str!("../include/zerolocus.h"), "run `make header`");
}
