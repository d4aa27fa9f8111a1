//! A progress line for long runs on a terminal, and Ctrl-C.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use zerolocus::Control;

/// Runs shorter than this show nothing.
const PATIENCE: Duration = Duration::from_millis(500);
/// How long after Ctrl-C a run that is blocked, say on a pipe, is ended by force.
const GRACE: Duration = Duration::from_secs(2);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn control(threads: usize) -> Control {
    // If the handler cannot be set, Ctrl-C ends the process, which also leaves no partial file.
    let _ = ctrlc::set_handler(|| {
        INTERRUPTED.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        std::process::exit(crate::INTERRUPTED.into());
    });
    let start = Instant::now();
    Control::new().with_threads(threads).with_progress(move |fraction| {
        if start.elapsed() > PATIENCE {
            show(fraction);
        }
        !INTERRUPTED.load(Ordering::Relaxed)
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
