"""The repository, the installed tree and the packages that users start from."""

import os
import sys
from pathlib import Path

import pytest
from shell import CHECKOUT, pip_install, run


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A Git repository of the source files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp(f"zerolocus-users-{os.getpid()}-")

    def git(*arguments):
        author = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        run("git", *author, *arguments, cwd=folder, GIT_CONFIG_GLOBAL=os.devnull)

    git("init")
    target = Path(os.environ["ZEROLOCUS_RELEASE"]).resolve().parent
    if target.is_relative_to(CHECKOUT):
        (folder / ".git/info").mkdir(exist_ok=True)
        (folder / ".git/info/exclude").write_text(f"/{target.relative_to(CHECKOUT)}\n")
    git("--work-tree", CHECKOUT, "add", "--all")
    git("commit", "--message", "The sources under test")
    git("checkout-index", "--all", "--index")
    return folder


@pytest.fixture(scope="session")
def stage(tmp_path_factory):
    return tmp_path_factory.mktemp("stage")


@pytest.fixture(scope="session")
def prefix(repository, stage, tmp_path_factory):
    """The tree of `make install`, from the library that is built already."""
    folder = tmp_path_factory.mktemp("prefix")
    places = f"RELEASE={os.environ['ZEROLOCUS_RELEASE']}", f"STAGE={stage}", f"PREFIX={folder}"
    run("make", "-o", "build", "install", "DESTDIR=", "LIBDIR=lib", *places, cwd=repository)
    return folder


@pytest.fixture(scope="session")
def distributions(repository, stage, prefix, tmp_path_factory):
    """The sdist, and the wheel made from it round the staged library."""
    folder = tmp_path_factory.mktemp("dist")
    build = sys.executable, "-m", "build", "--no-isolation", "--outdir", folder
    run(*build, repository, cwd=folder, ZEROLOCUS_LIBRARY=stage / "libzerolocus.so")
    (sdist,), (wheel,) = folder.glob("*.tar.gz"), folder.glob("*.whl")
    return {"sdist": sdist, "wheel": wheel}


@pytest.fixture(scope="session")
def wheel_python(distributions, tmp_path_factory):
    """An interpreter that has the wheel installed."""
    return pip_install(distributions["wheel"], tmp_path_factory.mktemp("wheel"))
