use std::process::Command;

use zerolocus::{Coordinates, ErrorKind, Language, Syntax};

use super::common::{Scratch, assert_fails, assert_near};
use super::*;

#[test]
fn a_formula_is_spelled_for_its_reader() {
    let frame =
        Frame::new(2, [1.5, 0.0, 0.0], [[0.5, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]]).unwrap();
    let polynomial =
        Polynomial::from_terms(2, &[([2, 0, 0], 1.0), ([1, 1, 0], -0.1), ([0, 0, 0], -1.0)]);
    let model = Implicit::new(frame, polynomial.unwrap()).unwrap();
    let formula = |syntax, coordinates| model.formula(syntax, coordinates, &CONTROL).unwrap();
    assert_eq!(
        formula(Syntax::Portable, Coordinates::Local),
        "(1/2*(x - 3/2))^2 - 1/10*(1/2*(x - 3/2))*y - 1"
    );
    assert_eq!(
        formula(Syntax::Matlab, Coordinates::Local),
        "(0.5*(x - 1.5)).^2 - 0.1*(0.5*(x - 1.5)).*y - 1"
    );
    let expanded = "0.25*x**2 - 0.05*x*y - 0.75*x + 0.07500000000000001*y - 0.4375";
    assert_eq!(formula(Syntax::Python, Coordinates::Caller), expanded);
    assert_eq!(
        parse(TWISTED_CUBIC).formula(Syntax::Portable, Coordinates::Local, &CONTROL).unwrap(),
        "x^2 - y\nx*y - z"
    );
}

#[test]
fn exported_c_computes_the_models_values() {
    let flat_top =
        Outline::new([0.0; 2], vec![[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0]]).unwrap();
    let flat_top = Implicit::from_outline(&flat_top, OutlineMethod::Determinant, &CONTROL).unwrap();
    let (mut functions, mut calls, mut expected) = (String::new(), String::new(), Vec::new());
    for (index, model) in
        every_kind().into_iter().chain([fourier_model(50, 1), flat_top]).enumerate()
    {
        functions += &model.source_code(Language::C, &format!("REAL_{index}"), &CONTROL).unwrap();
        let probes = random_numbers(4 * model.dimension(), 11);
        expected.extend(values(&model, &probes));
        for probe in probes.chunks(model.dimension()) {
            let arguments = probe.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
            calls += &format!("printf(\"%.17g\\n\", REAL_{index}({arguments}));\n");
        }
    }
    let scratch = Scratch::new();
    let source = scratch
        .write("main.c", format!("#include <stdio.h>\n{functions}int main(void) {{\n{calls}}}\n"));
    let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-lm", "-o"];
    assert!(
        Command::new("cc")
            .arg(source)
            .args(flags)
            .arg(scratch.path("main"))
            .status()
            .unwrap()
            .success()
    );
    let printed =
        String::from_utf8(Command::new(scratch.path("main")).output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().count(), expected.len());
    printed
        .lines()
        .zip(expected)
        .for_each(|(line, value)| assert_near(line.parse::<f64>().unwrap() / value, 1.0, 1e-7));
}

#[test]
fn a_name_cannot_become_code() {
    for name in ["", "2d", "f(){} int g", "a*/", "return", "é"] {
        assert_fails(
            parse(CIRCLE).source_code(Language::Glsl, name, &CONTROL),
            ErrorKind::InvalidArgument,
            "name",
        );
    }
}

#[test]
fn a_name_that_the_language_has_taken_is_refused() {
    let code = |language, name| parse(CIRCLE).source_code(language, name, &CONTROL);
    for name in ["y0", "round", "j1f", "gamma", "M_PI", "NAN", "printf"] {
        assert!(code(Language::C, name).is_err(), "{name}");
    }
    for name in ["sample", "smooth", "round", "ivec3", "sampler2D", "gl_shape", "a__b"] {
        assert!(code(Language::Glsl, name).is_err(), "{name}");
    }
    assert!(code(Language::C, "sample").is_ok());
    assert!(code(Language::Glsl, "y0").is_ok());
}
