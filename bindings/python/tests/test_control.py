"""Progress, cancellation, Ctrl-C and threads."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import zerolocus as zl
from shapes import ellipsoid, trefoil_points

HANG_GUARD_SECONDS = 120
# Many minutes of work in one call. The thread announces it once the main one is waiting for C.
INTERRUPTED = """
import sys, threading, time
import numpy as np, signal, zerolocus as zl
from zerolocus._library import lib

signal.signal(signal.SIGINT, signal.default_int_handler)
model = zl.Outline.from_descriptors(np.random.default_rng(0).normal(size=(60, 4))).implicitize()
points = np.random.default_rng(1).normal(size=(2_000_000, 2))
raw, hook = lib.zl_implicit_distances.raw, sys.unraisablehook

def announced(*arguments):
    threading.Timer(0.2, print, ["running"], {"flush": True}).start()
    status = raw(*arguments)
    print(zl.Status(status).name)
    return status

lib.zl_implicit_distances.raw = announced
try:
    model.distances(points, threads=int(sys.argv[1]))
except KeyboardInterrupt:
    print("interrupted", model.sides([1000, 0]), sys.unraisablehook is hook)
"""


def fit(**control):
    return zl.fit(trefoil_points(), shape="star", degree=6, **control)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_call_and_leaves_its_object_usable(threads):
    command = [sys.executable, "-c", INTERRUPTED, str(threads)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            printed = child.communicate(timeout=HANG_GUARD_SECONDS)
        finally:
            child.kill()
    assert printed == ("CANCELLED\ninterrupted 1 True\n", "")


def test_progress_is_reported_on_the_calling_thread():
    calls = []
    fit(threads=2, progress=lambda done: calls.append((threading.get_ident(), done)))
    assert {thread for thread, _ in calls} == {threading.get_ident()}
    assert all(done is None or 0 <= done <= 1 for _, done in calls)


@pytest.mark.parametrize("stop", [False, np.False_])
def test_returning_false_cancels(stop):
    with pytest.raises(zl.CancelledError):
        fit(progress=lambda _: stop)
    with ThreadPoolExecutor(1) as pool, pytest.raises(zl.CancelledError):
        pool.submit(fit, progress=lambda _: stop).result()


@pytest.mark.parametrize("failure", [ZeroDivisionError("mine"), KeyboardInterrupt(), SystemExit(3)])
def test_a_callbacks_exception_is_raised_by_the_call(failure):
    calls = []

    def fail(value):
        calls.append(value)
        raise failure

    for call in lambda: fit(progress=fail), lambda: zl.implicitize_sampler(fail, (0, 1), 2):
        with pytest.raises(type(failure)) as caught:
            call()
        assert caught.value is failure
    assert len(calls) == 2


def test_a_callback_may_call_the_library():
    circle, sides = ellipsoid(1, 1), set()
    fit(progress=lambda _: sides.add(circle.sides([0, 0])))
    assert sides == {-1}


def test_threads_change_no_bit():
    assert fit(threads=1).to_bytes() == fit(threads=2).to_bytes() == fit(threads=0).to_bytes()
    model, points = fit(), np.random.default_rng(0).normal(size=(8, 50, 2))
    with ThreadPoolExecutor(4) as pool:
        shared = [found.distances for found in pool.map(model.distances, points)]
    assert np.array_equal(shared, model.distances(points).distances)
