"""Each platform's archive, unpacked, and the wine prefix in which Windows programs run."""

import contextlib
import functools
import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from hosts import C_COMPILERS, CROSS, HANG_GUARD_SECONDS, WINDOWS, Host, run


@contextlib.contextmanager
def wine(prefix):
    """The variables of a new prefix, whose server runs meanwhile."""
    variables = {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all,err+module",
        # Wine would offer to fetch these two, and to write menus into the home folder.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        "DISPLAY": "",
        # File names are translated through the locale.
        "LC_ALL": "C.UTF-8",
    }
    # Wine's services outlive the program that starts them, and would hold a pipe open.
    silent = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
    call = functools.partial(
        subprocess.run, env=os.environ | variables, timeout=HANG_GUARD_SECONDS, **silent
    )
    call(["wineserver", "--persistent"], check=True)
    try:
        call(["wineboot", "--init"], check=True)
        random_numbers = prefix / "drive_c/windows/system32/bcryptprimitives.dll"
        if not random_numbers.exists():
            source = Path(__file__).with_name("wine_random.c")
            run(*C_COMPILERS[WINDOWS], "-shared", source, "-ladvapi32", "-o", random_numbers)
        yield variables
    finally:
        call(["wineserver", "--kill"])
        call(["wineserver", "--wait"])


@pytest.fixture(scope="session")
def host_of(tmp_path_factory):
    """The host of a triple, made on first use. `native` is this machine's own build."""
    with contextlib.ExitStack() as cleanup:

        @functools.cache
        def make(triple):
            folder = tmp_path_factory.mktemp(triple)
            if triple == "native":
                (folder / "bin").symlink_to(Path(os.environ["ZEROLOCUS"]).parent)
                return Host(triple, folder)
            (archive,) = (CROSS / triple / "tested").glob("zerolocus-*.[tz][ai][rp]*")
            shutil.unpack_archive(archive, folder)
            (tree,) = folder.iterdir()
            if triple != WINDOWS:
                return Host(triple, tree)
            variables = cleanup.enter_context(wine(tmp_path_factory.mktemp("wine")))
            return Host(triple, tree, variables | {"WINEPATH": f"Z:{tree / 'bin'}"})

        yield make


@pytest.fixture
def host(request, host_of):
    return host_of(request.param)


@pytest.fixture(scope="session")
def ellipse():
    """The rows of a table of points on the ellipse with centre (10, 20) and semi-axes 3 and 2."""
    angles = [math.tau * k / 48 for k in range(48)]
    return ["x,y", *(f"{10 + 3 * math.cos(t)},{20 + 2 * math.sin(t)}" for t in angles)]
