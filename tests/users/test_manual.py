"""Each C, C++ and Python block of the README and the manual is a whole program that runs."""

import re

import pytest
from shell import CHECKOUT, compile_and_run, run

# A tutorial's blocks make one program, which its binding's tests run.
TOPICS = [page for page in CHECKOUT.glob("docs/*.md") if not page.name.startswith("tutorial-")]
PAGES = [CHECKOUT / "README.md", *sorted(TOPICS)]
# A comment that ends a line which prints is what that line prints.
CLAIM = re.compile(r"\b(?:puts|printf?)\(.*\);? +(?:/\* (.*) \*/|# (.*))$", re.MULTILINE)


def blocks(language):
    found = []
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for block in re.finditer(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, block.start()) + 1
            found.append(pytest.param(block[1], id=f"{page.name}:{line}"))
    assert found, f"the manual has no {language} block"
    return found


def assert_claims_hold(code, printed):
    for claim in map("".join, CLAIM.findall(code)):
        assert claim in printed.splitlines()


@pytest.mark.parametrize("code", blocks("c"))
def test_c(code, prefix, tmp_path):
    (tmp_path / "example.c").write_text(code, encoding="utf-8")
    assert_claims_hold(code, compile_and_run(tmp_path / "example.c", prefix))


@pytest.mark.parametrize("code", blocks("cpp"))
def test_cpp(code, prefix, tmp_path):
    (tmp_path / "example.cpp").write_text(code, encoding="utf-8")
    assert_claims_hold(code, compile_and_run(tmp_path / "example.cpp", prefix))


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code, wheel_python, tmp_path):
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    assert_claims_hold(code, run(wheel_python, "-W", "error", "example.py", cwd=tmp_path))
