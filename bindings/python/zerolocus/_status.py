"""Generated from include/zerolocus.h by `make header`."""

from enum import IntEnum


class Status(IntEnum):
    """The statuses of the C interface."""

    OK = 0
    NULL_POINTER = 1
    INVALID_ARGUMENT = 2
    NOT_FINITE = 3
    DEGENERATE = 4
    BUFFER_TOO_SMALL = 5
    LIMIT_EXCEEDED = 6
    OUT_OF_MEMORY = 7
    NOT_CONVERGED = 8
    NOT_CERTIFIED = 9
    AMBIGUOUS = 10
    PARSE = 11
    IO = 12
    NEWER_FORMAT = 13
    CANCELLED = 14
    UNAVAILABLE = 15
    INTERNAL = 16
