"""Threads, progress, Ctrl-C and exceptions in callbacks."""

import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ._library import CALLBACKS, Handle, lib

Progress: TypeAlias = Callable[[float | None], object]
"""Gets the fraction done, or None where that is unknown. It cancels by returning False."""


class Control:
    """The context of one long call; entering it gives the zl_control.

    An exception cannot cross C. One from a callback is kept, cancels the call, and is raised on
    leaving the context. Python runs signal handlers only between its own instructions, so on the
    main thread there is always a progress callback, in which Ctrl-C can raise.
    """

    def __init__(self, threads: int, progress: Progress | None) -> None:
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be callable, not {type(progress).__name__}")
        self._threads = threads
        self._progress = progress
        self._gets_signals = threading.current_thread() is threading.main_thread()
        self._failure: BaseException | None = None
        self._callbacks: list[Any] = []

    def __enter__(self) -> Handle:
        handle: Handle = lib.zl_control_new()
        lib.zl_control_set_threads(handle, self._threads)
        if self._gets_signals or self._progress is not None:
            lib.zl_control_set_progress(handle, self.callback("progress", self._report), None)
        if self._gets_signals:
            self._outer_hook, sys.unraisablehook = sys.unraisablehook, self._catch_signal
        return handle

    def __exit__(self, *_: object) -> None:
        if sys.unraisablehook == self._catch_signal:
            sys.unraisablehook = self._outer_hook
        self._callbacks.clear()
        failure, self._failure = self._failure, None
        if failure is not None:
            # The CancelledError that it caused would only clutter the traceback.
            raise failure from failure.__cause__

    def callback(self, kind: str, function: Callable[..., bool]) -> Any:
        """A C callback, valid in this context, of a function that says whether to go on."""
        self._callbacks.append(CALLBACKS[kind](partial(self._guard, function)))
        return self._callbacks[-1]

    def _guard(self, function: Callable[..., bool], _context: None, *arguments: object) -> int:
        try:
            return int(self._failure is not None or not function(*arguments))
        except BaseException as failure:
            self._failure = failure
            return 1

    def _catch_signal(self, unraisable: "sys.UnraisableHookArgs") -> None:
        """A pending signal raises on entry to `_guard`, before its `try`, and ends up here."""
        trace = unraisable.exc_traceback
        in_guard = trace is not None and trace.tb_frame.f_code is Control._guard.__code__
        if in_guard:
            self._failure = unraisable.exc_value
        else:
            self._outer_hook(unraisable)

    def _report(self, fraction: float) -> bool:
        if self._progress is None:
            return True
        answer = self._progress(None if fraction < 0 else fraction)
        return answer is not False and answer is not np.False_


class PlainControl(Control):
    """The Control of the main thread for calls with no options, where making one would take longer
    than the call itself. `for_call` lends it."""

    def __init__(self) -> None:
        super().__init__(1, None)
        self.is_lent = False
        self._reporter = CALLBACKS["progress"](partial(self._guard, self._report))
        self._handle: Handle = lib.zl_control_new()
        lib.zl_control_set_progress(self._handle, self._reporter, None)

    def __enter__(self) -> Handle:
        self.is_lent = True
        self._outer_hook, sys.unraisablehook = sys.unraisablehook, self._catch_signal
        return self._handle

    def __exit__(self, *_: object) -> None:
        self.is_lent = False
        super().__exit__()


_plain = PlainControl()


def for_call(threads: int, progress: Progress | None) -> Control:
    """A Control for a call that may take only microseconds."""
    is_plain = progress is None and type(threads) is int and threads == 1 and not _plain.is_lent
    if is_plain and threading.get_ident() == threading.main_thread().ident:
        return _plain
    return Control(threads, progress)
