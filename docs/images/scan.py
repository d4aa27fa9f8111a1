"""Draws scan-polynomial.svg and scan-piecewise.svg with the installed command.

Run it from the root of the repository: python docs/images/scan.py
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

FITS = {"polynomial": ["--degree", "8"], "piecewise": ["--piecewise"]}
TITLE = "20,000 points"


def ring(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """A torus like a twisted rope, with beads along its strands."""
    strands = np.abs(np.sin(2.5 * v + 4 * u))
    radius = 0.3 + 0.09 * np.hypot(strands, 0.2) + 0.012 * strands * np.sin(30 * u - 3 * v)
    out = 1 + radius * np.cos(v)
    return np.column_stack([out * np.cos(u), out * np.sin(u), radius * np.sin(v)])


u, v = np.random.default_rng(0).uniform(0, 2 * np.pi, (2, 20_000))
points = ring(u, v)
normals = np.cross(ring(u + 1e-6, v) - points, ring(u, v + 1e-6) - points)
normals /= np.linalg.norm(normals, axis=1, keepdims=True)
with tempfile.TemporaryDirectory() as folder:
    scan, model = Path(folder, "scan.csv"), Path(folder, "model.json")
    np.savetxt(scan, np.c_[points, normals], delimiter=",", header="x,y,z,nx,ny,nz", comments="")
    for name, options in FITS.items():
        picture = Path(__file__).with_name(f"scan-{name}.svg")
        subprocess.run(["zerolocus", "fit", scan, *options, "-o", model], check=True)
        subprocess.run(["zerolocus", "plot", model, "-o", picture, "--title", TITLE], check=True)
