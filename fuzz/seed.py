"""seed.py FOLDER: writes the first inputs of each fuzz target into FOLDER/TARGET."""

import json
import struct
import sys
from pathlib import Path

SAVED = Path(__file__).resolve().parent.parent / "tests" / "saved"
FORMULAS = [
    "2*cos(t)\nsin(2*t + pi/3)",
    "3*t/(1+t^3)\n3*t**2/(1+t^3)",
    "tan(t/2)\nsqrt(1-t^2)\n2^t",
    "(2+cos(u))*cos(v)\n(2+cos(u))*sin(v)\nsin(u)",
    "x(θ) = a Cos[θ + Pi/5], y(θ) = b sin²θ",
    "r*t/sqrt(1+t.^2)\n|cosh(t) - sqrt(2)|^(1/3)\n#r=3/2",
    "{s u, s t, e^t, \\frac{1}{u}}",
    "u - 1.5e-3\n-v^-2\nu*v/(1/3+u)",
]
CURVE = {
    "type": "curve",
    "degree": 2,
    "knots": [0, 0, 0, 1, 2, 2, 2],
    "control_points": [[0, 0], [1, 2], [3, 2], [4, 0]],
    "weights": [1, 2, 1, 1.5],
}
SURFACE = {
    "degree": [1, 1],
    "knots": [[0, 0, 1, 1], [0, 1, 2, 3]],
    "control_points": [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]],
}
SHAPES = [
    json.dumps(CURVE),
    json.dumps([SURFACE, SURFACE]),
    '{"shape": {"data": [{"degree": 1, "knotvector": [0, 0, 1, 1], '
    '"control_points": {"points": [[0, 0], [1, 2]], "weights": [1, 2]}}]}}',
    "1 # patches\n1 2\n0 0 0\n0 1 0.5\n0 2 0\n1 0 0\n1 1 1\n1 2 0\n",
]
PLY = (
    "ply\nformat {} 1.0\ncomment a\nelement face 1\nproperty list uchar int vertex_indices\n"
    "element vertex 2\nproperty float x\nproperty double y\nproperty short z\nend_header\n"
)
TABLES = [
    "title\nx,y,nx,ny,weight\n1,0,1,0,1\n# note\n0,1.5,0,1,2\n",
    '"X";"Y";name\r\n1.000,5;2,25;"a;b"\r\n\r\n3;4e-1;c\r\n',
    "2\n1 2 3 7 255 0 0\n4\t5\t6 7 0 0 255\n",
    "o a\nv 1 2 3\nv 4 5 6 1\nvn 0 0 1\nvn 0 1 0\nf 1//1 2//2 1//1\n",
    "NOFF\n2 1 0\n1 2 3 0 0 1\n4 5 6 0 1 0\n3 0 1 0\n",
    PLY.format("ascii") + "3 0 1 0\n1 2 3\n4 5 6\n",
]


def binary_ply(name: str, order: str) -> bytes:
    return PLY.format(name).encode() + struct.pack(f"{order}B3ifdhfdh", 3, 0, 1, 0, *range(6))


def seeds() -> dict[str, list[bytes]]:
    found = {
        "formulas": [text.encode() for text in FORMULAS],
        "shape": [text.encode() for text in SHAPES],
        "points": [text.encode() for text in TABLES],
    }
    found["points"] += [
        TABLES[0].encode("utf-16"),
        binary_ply("binary_little_endian", "<"),
        binary_ply("binary_big_endian", ">"),
    ]
    for path in sorted(SAVED.glob("*/*.json")):
        target = json.loads(path.read_bytes())["format"].partition("-")[2] or "model"
        found.setdefault(target, []).append(path.read_bytes())
    return found


if __name__ == "__main__":
    for target, inputs in seeds().items():
        folder = Path(sys.argv[1]) / target
        folder.mkdir(parents=True, exist_ok=True)
        for number, contents in enumerate(inputs):
            (folder / f"seed-{number}").write_bytes(contents)
