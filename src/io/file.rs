//! Whole-file reading with a size limit, and saving that never leaves half a file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::control::{Control, memory};
use crate::error::{Error, Result};

/// Bytes read at a time from a pipe, whose length is not known beforehand.
const READ_STEP: usize = 1 << 16;
/// Bytes read between two polls.
const POLL_STEP: usize = 16 * READ_STEP;
/// Symbolic links followed before giving up, as in Linux.
const MAX_LINKS: usize = 40;

/// Opens a file for reading. `/dev/stdin` is the standard input on Windows too.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    #[cfg(windows)]
    if path == Path::new("/dev/stdin") {
        use std::os::windows::io::AsHandle;
        return io::stdin().as_handle().try_clone_to_owned().map(File::from);
    }
    File::open(path)
}

/// The contents of a file or pipe of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>> {
    read_with(path, limit, &Control::new())
}

pub(crate) fn read_with(path: &Path, limit: usize, control: &Control) -> Result<Vec<u8>> {
    let failed = |cause: io::Error| error!(Io, "cannot read {}: {cause}", path.display());
    let too_long = || -> Error {
        error!(LimitExceeded, "{} is past the limit of {} MB", path.display(), limit >> 20)
    };
    let mut file = open(path).map_err(failed)?;
    // On Windows a console has no metadata.
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    if length > limit as u64 {
        return Err(too_long());
    }
    let mut bytes = memory::with_capacity(length as usize + READ_STEP)?;
    while (&mut file).take(READ_STEP as u64).read_to_end(&mut bytes).map_err(failed)? == READ_STEP {
        if bytes.len() > limit {
            return Err(too_long());
        }
        if bytes.len().is_multiple_of(POLL_STEP) {
            control.check()?;
        }
        memory::reserve(&mut bytes, READ_STEP)?;
    }
    Ok(bytes)
}

/// Writes a file whole or not at all: on failure, what was at `path` is still there.
pub fn save_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    let path = path.as_ref();
    replace(path, bytes).map_err(|cause| error!(Io, "cannot write {}: {cause}", path.display()))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // Opening asks the system whether we may write; a rename would ignore a read-only file.
        let mut file = File::options().write(true).open(path)?;
        if !old.is_file() {
            // A device or pipe must be written to, not replaced.
            return file.write_all(bytes);
        }
    }
    let target = follow_links(path)?;
    let (mut draft, draft_path) = create_beside(&target)?;
    let written = old
        .map_or(Ok(()), |old| draft.set_permissions(old.permissions()))
        .and_then(|()| draft.write_all(bytes))
        .and_then(|()| draft.sync_all());
    // Some of Windows's file systems will not rename or remove an open file.
    drop(draft);
    let outcome = written.and_then(|()| fs::rename(&draft_path, target));
    if outcome.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(draft_path);
    }
    outcome
}

/// A new file in the folder of `target`. The tempfile crate would leave state on the host's thread.
fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".zerolocus-{}-{number}", std::process::id()));
        match File::options().write(true).create_new(true).open(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            opened => return opened.map(|file| (file, path)),
        }
    }
}

/// Where a chain of links ends, even if no file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.set_file_name("");
        path.push(next);
    }
    Err(io::Error::other("too many symbolic links"))
}
