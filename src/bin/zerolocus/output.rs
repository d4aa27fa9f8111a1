//! Results to standard output, messages to standard error.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use zerolocus::{Error, ErrorKind, Implicit, Result};

/// A double in its shortest spelling that reads back to the same bits.
pub struct Number(pub f64);

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs()) {
            write!(formatter, "{}", self.0)
        } else {
            write!(formatter, "{:e}", self.0)
        }
    }
}

/// Doubles separated by commas.
pub struct Numbers<'a>(pub &'a [f64]);

impl Display for Numbers<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, &value)| {
            write!(formatter, "{}{}", if index == 0 { "" } else { "," }, Number(value))
        })
    }
}

/// Writes to standard output. A reader that stops early, such as `head`, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    crate::progress::clear();
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Io, format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes one line to standard error.
pub fn note(message: impl Display) {
    crate::progress::clear();
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Says on standard error how a new model was obtained.
pub fn summarize(model: &Implicit) {
    let report = model.report();
    let mut parts = vec![format!("{}, degree {}", report.method, model.degree())];
    parts.extend(report.rms_distance.map(|rms| format!("RMS distance {rms:.3e}")));
    parts.extend(report.max_distance.map(|largest| format!("largest {largest:.3e}")));
    if let (Some(rms), Some(largest)) = (report.rms_reverse_distance, report.max_reverse_distance) {
        parts.push(format!("back to the points, RMS {rms:.3e} and largest {largest:.3e}"));
    }
    parts.extend(report.outliers.map(|count| format!("{count} outliers discounted")));
    if !report.parameters.is_empty() {
        parts.push(format!("parameters {}", report.parameters.join(", ")));
    }
    if !report.window.is_empty() {
        let range = |&[low, high]: &[f64; 2]| format!("[{}, {}]", Number(low), Number(high));
        let ranges = Vec::from_iter(report.window.iter().map(range));
        parts.push(format!("measured on {}", ranges.join(" × ")));
    }
    parts.extend(report.iterations.map(|count| format!("{count} iterations")));
    parts.extend(report.stop_reason.clone());
    parts.extend(report.gap.map(|gap| format!("singular-value gap {gap:.1e}")));
    note(parts.join("; "));
    report.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}
