"""The tutorial's code runs, and prints what the page says."""

import re
from pathlib import Path

PAGE = Path(__file__).resolve().parents[3] / "docs/tutorial-formula.md"


def test_the_tutorial_runs(tmp_path, monkeypatch, capsys):
    def blocks(language):
        return re.findall(rf"```{language}\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)

    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks("python")), {})
    assert capsys.readouterr().out == "".join(blocks("text"))
    assert "<svg" in (tmp_path / "deltoid.svg").read_text()
