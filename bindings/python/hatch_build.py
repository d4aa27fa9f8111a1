"""Puts the shared object, and the notices of what is linked into it, into the wheel."""

import json
import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARY = "libzerolocus.so"


class BundleLibrary(BuildHookInterface):
    """ZEROLOCUS_LIBRARY names a library that is built already; otherwise Cargo builds one."""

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
            subprocess.run(["bash", root / "packaging/notices.sh", notices], check=True)

        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False
        build_data["force_include"][str(library)] = f"zerolocus/{LIBRARY}"
        build_data["force_include"][str(notices)] = "zerolocus/notices"


def require_cargo() -> None:
    if shutil.which("cargo") is None:
        raise FileNotFoundError("building zerolocus needs Rust (cargo); install it with rustup")


def build_library(root: Path) -> Path:
    """Cargo says where it put the library, so CARGO_TARGET_DIR and its other settings hold."""
    require_cargo()
    command = ["cargo", "build", "--release", "--locked", "--lib"]
    command.append("--message-format=json-render-diagnostics")
    run = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    messages = (json.loads(line) for line in run.stdout.splitlines() if line.startswith("{"))
    for message in messages:
        for path in map(Path, message.get("filenames", [])):
            if path.name == LIBRARY:
                return path
    raise FileNotFoundError(f"Cargo built no {LIBRARY}; the wheel is for Linux")
