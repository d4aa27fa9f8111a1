//! The `info` command.

use zerolocus::{Implicit, Result};

use crate::output::{self, Number, Numbers};

pub fn print(model: &Implicit) -> Result<()> {
    let report = model.report();
    let dimension = model.dimension();
    let count = |count: Option<usize>| count.map(|count| count.to_string());
    let number = |number: Option<f64>| number.map(|number| Number(number).to_string());
    let numbers = |rows: &[[f64; 3]]| {
        rows.iter().map(|row| Numbers(&row[..dimension]).to_string()).collect::<Vec<_>>().join(",")
    };
    let counts = |all: &[usize]| all.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    let unless_empty = |text: String| Some(text).filter(|text| !text.is_empty());
    let mut lines = vec![
        ("method", Some(report.method.clone())),
        ("dimension", count(Some(dimension))),
        ("degree", count(Some(model.degree()))),
        ("equations", count(Some(model.equation_count()))),
        ("exact terms", count(model.exact().map(|exact| exact.decimal_terms().len()))),
        ("certificate", model.certificate().map(|_| "present; `verify` proves it".into())),
        ("pieces", count(model.piecewise_genera().map(<[usize]>::len))),
        ("genus", model.piecewise_genera().filter(|_| dimension == 3).map(counts)),
        ("origin", Some(numbers(&[model.frame().origin()]))),
        ("matrix", Some(numbers(&model.frame().matrix()[..dimension]))),
        ("extent", model.extent().map(|extent| numbers(&[extent.lower, extent.upper]))),
        ("RMS distance", number(report.rms_distance)),
        ("largest distance", number(report.max_distance)),
        ("RMS reverse distance", number(report.rms_reverse_distance)),
        ("largest reverse distance", number(report.max_reverse_distance)),
        ("unsupported share", number(report.unsupported_share)),
        ("outliers", count(report.outliers)),
        ("parameters", unless_empty(report.parameters.join(","))),
        ("window", unless_empty(Numbers(report.window.as_flattened()).to_string())),
        ("centre sd", unless_empty(Numbers(&report.centre_sd).to_string())),
        ("semi-axes sd", unless_empty(Numbers(&report.semi_axes_sd).to_string())),
        ("converged", report.converged.map(|converged| converged.to_string())),
        ("iterations", count(report.iterations)),
        ("stop reason", report.stop_reason.clone()),
        ("support size", count(Some(report.support.len()).filter(|&size| size > 0))),
        ("rank", count(report.rank)),
        ("kernel dimension", count(report.kernel_dimension)),
        ("singular-value gap", number(report.gap)),
    ];
    if let Ok(outline) = model.outline() {
        lines.push(("centre", Some(Numbers(&outline.centre()).to_string())));
        lines.extend(
            outline.descriptors().iter().map(|row| ("harmonic", Some(Numbers(row).to_string()))),
        );
    }
    lines.extend(report.warnings.iter().map(|warning| ("warning", Some(warning.clone()))));
    output::print(|out| {
        lines.iter().try_for_each(|(name, value)| {
            value.iter().try_for_each(|value| writeln!(out, "{name}: {value}"))
        })
    })
}
