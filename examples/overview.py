"""Draws the README's picture: what goes in, and what comes out.

    python examples/overview.py docs/images/overview.svg

It needs the package with its `cad` extra.
"""

import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import zerolocus as zl
from numpy.typing import NDArray

WIDTH, HEIGHT, CAPTION = 320, 220, 30
FORMULAS = "x = 2 cos t + cos 2t", "y = 2 sin t - sin 2t"


def scan() -> NDArray[np.float64]:
    """Noisy points on a ring with five bulges."""
    k = np.arange(4000)
    around, across = 2 * np.pi * k / len(k), np.pi * (3 - np.sqrt(5)) * k
    tube = 0.5 + 0.15 * np.cos(5 * around) + np.random.default_rng(0).normal(0, 0.003, len(k))
    reach = 2 + tube * np.cos(across)
    return np.column_stack([reach * np.cos(around), reach * np.sin(around), tube * np.sin(across)])


def dots(points: NDArray[np.float64]) -> str:
    view = np.array([[0.79, 0.61, 0], [0.3, -0.4, -0.87]])
    places = points[::2] @ view.T * 50 + [WIDTH / 2, HEIGHT / 2]
    path = "".join(f"M{x:.0f} {y:.0f}h0" for x, y in places)
    return f'<path d="{path}" stroke="#444" stroke-width="1.6" stroke-linecap="round"/>'


def text(lines: list[str], top: float, size: int) -> str:
    return "".join(
        f'<text x="{WIDTH / 2}" y="{top + 1.4 * size * k}" font-size="{size}">{line}</text>'
        for k, line in enumerate(lines)
    )


def picture(plot: Callable[[Path], object]) -> str:
    """One of the library's own pictures, fitted to a panel."""
    with tempfile.TemporaryDirectory() as folder:
        plot(Path(folder, "plot.svg"))
        svg = Path(folder, "plot.svg").read_text("utf-8")
    parts = re.search(r'<svg[^>]*(viewBox="[^"]*")[^>]*>(.*)', svg, re.DOTALL)
    assert parts
    return f'<svg width="{WIDTH}" height="{HEIGHT}" text-anchor="start" {parts[1]}>{parts[2]}'


def main() -> None:
    points = scan()
    ring = zl.fit(points, piecewise=True)
    deltoid = zl.implicitize(zl.Parametric.from_formulas(*FORMULAS))
    part = zl.Solid.from_step(Path(__file__).with_name("bracket.step"))
    panels = [
        ("A scan", dots(points)),
        ("A formula", text(list(FORMULAS), HEIGHT / 2, 20)),
        ("A STEP part", picture(part.plot)),
        ("↓ a surface, proven closed", picture(ring.plot)),
        ("↓ its exact equation", picture(deltoid.plot) + text([deltoid.formula()], HEIGHT + 8, 10)),
        ("↓ sides, distances and sections", picture(part.section([0, 0, 0], [0, -1, 0]).plot)),
    ]
    row = HEIGHT + CAPTION
    groups = "\n".join(
        f'<g transform="translate({k % 3 * WIDTH} {k // 3 * row + CAPTION})">'
        f"{body}{text([caption], -8, 17)}</g>"
        for k, (caption, body) in enumerate(panels)
    )
    Path(sys.argv[1]).write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {3 * WIDTH} {2 * row + 16}" '
        'xmlns:xlink="http://www.w3.org/1999/xlink" '
        'font-family="sans-serif" text-anchor="middle">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{groups}\n</svg>\n',
        "utf-8",
    )


if __name__ == "__main__":
    main()
