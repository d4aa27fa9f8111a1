"""Puts the shared object, and the notices of what is linked into it, into the wheel."""

import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARIES = {".so": "libzerolocus.so", ".dylib": "libzerolocus.dylib", ".dll": "zerolocus.dll"}


class BundleLibrary(BuildHookInterface):
    """ZEROLOCUS_LIBRARY names a library that is built already; otherwise Cargo builds one.

    If that library is for another platform, ZEROLOCUS_WHEEL_PLATFORM gives the wheel's tag.
    """

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # The package then loads ZEROLOCUS_LIBRARY when it is imported.
        root = Path(self.root)
        prebuilt = os.environ.get("ZEROLOCUS_LIBRARY")
        library = root / prebuilt if prebuilt else build_library(root)
        if not library.is_file():
            raise FileNotFoundError(f"ZEROLOCUS_LIBRARY is {library}, which is not a file")

        # `make stage` leaves the notices beside its library.
        notices = library.with_name("notices")
        if not (prebuilt and notices.is_dir()):
            require_cargo()
            self._scratch = tempfile.TemporaryDirectory()
            notices = Path(self._scratch.name)
            subprocess.run([sys.executable, root / "packaging/notices.py", notices], check=True)

        tag = os.environ.get("ZEROLOCUS_WHEEL_PLATFORM") or own_platform()
        name = LIBRARIES.get(library.suffix, LIBRARIES[".so"])
        build_data["tag"] = f"py3-none-{tag}"
        build_data["pure_python"] = False
        build_data["force_include"][str(library)] = f"zerolocus/{name}"
        build_data["force_include"][str(notices)] = "zerolocus/notices"


def own_platform() -> str:
    if sys.platform == "darwin":
        # A universal Python names two processors, and Cargo builds for one.
        return "macosx_11_0_arm64" if platform.machine() == "arm64" else "macosx_10_12_x86_64"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def require_cargo() -> None:
    if shutil.which("cargo") is None:
        raise FileNotFoundError("building zerolocus needs Rust (cargo); install it with rustup")


def build_library(root: Path) -> Path:
    """Cargo says where it put the library, so CARGO_TARGET_DIR and its other settings hold."""
    require_cargo()
    command = ["cargo", "build", "--release", "--locked", "--lib", "--no-default-features"]
    command.append("--message-format=json-render-diagnostics")
    run = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    messages = (json.loads(line) for line in run.stdout.splitlines() if line.startswith("{"))
    for message in messages:
        for path in map(Path, message.get("filenames", [])):
            if path.name in LIBRARIES.values():
                return path
    raise FileNotFoundError("Cargo built no shared library for this platform")
