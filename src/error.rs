//! The error type.

/// What went wrong. Each kind has its own status in the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A required pointer is NULL.
    NullPointer,
    /// An argument is out of range, or does not agree with another.
    InvalidArgument,
    /// An input is NaN or infinite, or a result overflows.
    NotFinite,
    /// The input does not determine an answer: too few points, collinear points, a collapsed shape.
    Degenerate,
    /// An output buffer is too short.
    BufferTooSmall,
    /// A size is past a documented limit.
    LimitExceeded,
    /// The memory that the call needs is not available.
    OutOfMemory,
    /// An iteration did not converge, or a tolerance cannot be met.
    NotConverged,
    /// A promise cannot be proven.
    NotCertified,
    /// More than one answer fits the input.
    Ambiguous,
    /// A formula or file is malformed.
    Parse,
    /// A file cannot be read or written.
    Io,
    /// A file was written in a newer format.
    NewerFormat,
    /// The progress callback asked to stop.
    Cancelled,
    /// This kind of object does not have what was asked for.
    Unavailable,
    /// A fault in the library.
    Internal,
}

/// A failure, with a message that names the argument, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of every fallible call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error of the given kind, for instance for a callback to return.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// Out of line, so that each of the many places that can fail is short.
    #[cold]
    #[inline(never)]
    pub(crate) fn formatted(kind: ErrorKind, message: std::fmt::Arguments) -> Self {
        Self::new(kind, std::fmt::format(message))
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Puts `subject`, such as a file name, in front of the message.
    pub(crate) fn about(self, subject: impl std::fmt::Display) -> Self {
        Self::formatted(self.kind, format_args!("{subject}: {}", self.message))
    }
}

/// `None` for a failure that the caller can work round. Cancellation and lack of memory are passed
/// on, since working round them would change the answer.
pub(crate) fn attempted<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if matches!(error.kind, ErrorKind::Cancelled | ErrorKind::OutOfMemory) => {
            Err(error)
        }
        outcome => Ok(outcome.ok()),
    }
}

/// Builds an [`Error`] from a kind and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::formatted($crate::error::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`].
macro_rules! fail {
    ($($error:tt)+) => {
        return Err(error!($($error)+))
    };
}

/// Returns an [`Error`] unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            fail!($($error)+);
        }
    }};
}
