//! A progress line for long runs on a terminal.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use zerolocus::Control;

use crate::interrupt;

/// Runs shorter than this show nothing.
const PATIENCE: Duration = Duration::from_millis(500);

static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn control(threads: usize) -> Control {
    let start = Instant::now();
    Control::new().with_threads(threads).with_progress(move |fraction| {
        if start.elapsed() > PATIENCE {
            show(fraction);
        }
        !interrupt::has_come()
    })
}

fn show(fraction: Option<f64>) {
    let Ok(mut line) = LINE.lock() else { return };
    let line = line.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {msg} (Ctrl-C cancels)");
        ProgressBar::new_spinner().with_style(style.expect("the template is valid"))
    });
    match fraction {
        Some(fraction) => line.set_message(format!("{:.0}%", 100.0 * fraction)),
        None => line.tick(),
    }
}

/// Removes the progress line, before anything else is printed.
pub fn clear() {
    if let Some(line) = LINE.lock().ok().and_then(|mut line| line.take()) {
        line.finish_and_clear();
    }
}
