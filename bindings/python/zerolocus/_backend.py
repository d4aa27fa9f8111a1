"""What the library was built with."""

from ._choices import Backend, decode
from ._library import lib


def backend() -> Backend:
    """The back end for linear algebra that the library has: "lapack" or "embedded"."""
    return decode(Backend, lib.zl_backend())
