"""The commands and the program of docs/tutorial-solid.md run, and print what the page says."""

import os
import re
import shutil
import subprocess
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
RELEASE = Path(os.environ["ZEROLOCUS"]).parent
PAGE = (CHECKOUT / "docs/tutorial-solid.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"^```{re.escape(language)}\n(.*?)^```$", PAGE, re.MULTILINE | re.DOTALL)


def test_the_tutorial(tmp_path):
    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done

    shutil.copy(CHECKOUT / "examples/bracket.step", tmp_path)
    lines = [line.split() for line in blocks("sh")[0].splitlines()]
    importing, _ = (run(RELEASE / name, *words) for name, *words in lines)
    faces = re.search(r"reports (\d+) faces", PAGE)[1]
    assert importing.stderr.startswith(f"solid of {faces} faces, {faces} with an implicit")

    program = "".join(blocks("c++"))
    (tmp_path / "bracket.cpp").write_text(program, "utf-8")
    flags = ["-std=c++17", "-Wall", "-Wextra", "-Werror"]
    flags += [f"-I{CHECKOUT}/include", f"-I{CHECKOUT}/bindings/cpp/include"]
    linking = [f"-L{RELEASE}", "-lzerolocus", f"-Wl,-rpath,{RELEASE}"]
    run(os.environ.get("CXX", "c++"), *flags, "bracket.cpp", *linking, "-o", "bracket")
    assert run("./bracket").stdout.splitlines() == re.findall(r"\);  // (.*)", program)
    for picture in re.findall(r"\(images/(.*)\)", PAGE):
        assert (tmp_path / picture).read_text("utf-8").count("<image") == 1
        assert (CHECKOUT / "docs/images" / picture).exists()
