"""One exception for each way in which a call can fail."""

from ._status import Status as Status


class Error(Exception):
    """A failed call, with its `status` and a `message` that names the cause."""

    status: Status = Status.INTERNAL

    @property
    def message(self) -> str:
        """The argument, the cause and the remedy."""
        return str(self)


class InvalidArgumentError(Error, ValueError):
    """An argument is out of range, has the wrong shape, or does not agree with another."""

    status = Status.INVALID_ARGUMENT


class NotFiniteError(Error, ValueError):
    """An input is NaN or infinite, or a result overflows."""

    status = Status.NOT_FINITE


class DegenerateError(Error, ValueError):
    """The input does not determine an answer."""

    status = Status.DEGENERATE


class LimitExceededError(Error, ValueError):
    """A size is past a documented limit."""

    status = Status.LIMIT_EXCEEDED


class OutOfMemoryError(Error, MemoryError):
    """The memory that the call needs is not available."""

    status = Status.OUT_OF_MEMORY


class NotConvergedError(Error):
    """An iteration did not converge, or a tolerance cannot be met."""

    status = Status.NOT_CONVERGED


class NotCertifiedError(Error):
    """A promise cannot be proven."""

    status = Status.NOT_CERTIFIED


class AmbiguousError(Error):
    """More than one answer fits the input."""

    status = Status.AMBIGUOUS


class ParseError(Error, ValueError):
    """A formula or file is malformed."""

    status = Status.PARSE


class FileError(Error, OSError):
    """A file cannot be read or written."""

    status = Status.IO


class NewerFormatError(Error, ValueError):
    """A file was written in a newer format."""

    status = Status.NEWER_FORMAT


class CancelledError(Error):
    """The progress callback returned False."""

    status = Status.CANCELLED


class UnavailableError(Error):
    """This kind of object does not have what was asked for."""

    status = Status.UNAVAILABLE


class InternalError(Error):
    """A fault in the library or the binding. Objects stay valid."""


_CLASSES = {kind.status: kind for kind in Error.__subclasses__()}


def error_for(code: int, message: str) -> Error:
    """The exception of a status. A NULL pointer or a short buffer is the binding's own fault."""
    status = Status(code)
    error = _CLASSES.get(status, InternalError)(message)
    error.status = status
    return error
