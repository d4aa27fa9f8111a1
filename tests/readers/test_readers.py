"""The command's equations, read back by the programs that they are written for."""

import json
import math
import os
import subprocess
from fractions import Fraction

import pytest
import sympy

PROBE = (Fraction(13, 2), Fraction(-9, 4))


def run(*words, stdin=None):
    done = subprocess.run(list(map(str, words)), input=stdin, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def zerolocus(*words):
    return run(os.environ["ZEROLOCUS"], *words)


def outline_model(folder, harmonics):
    angles = [2 * math.pi * k / 90 for k in range(90)]
    radii = [2 + 0.4 * math.sin(3 * t) + 0.1 * math.sin(t * t) for t in angles]
    rows = [
        f"{7 + r * math.cos(t)},{r * math.sin(t) - 2}" for r, t in zip(radii, angles, strict=True)
    ]
    (folder / "points.csv").write_text("\n".join(["x,y", *rows]))
    model = folder / f"{harmonics}.json"
    zerolocus("outline", folder / "points.csv", "--harmonics", harmonics, "-o", model)
    return model


def value_at_probe(model):
    probe = model.with_suffix(".csv")
    probe.write_text(f"x,y\n{float(PROBE[0])},{float(PROBE[1])}\n")
    return float(zerolocus("eval", model, probe).splitlines()[1].split(",")[0])


def in_sympy(formula):
    return float(sympy.sympify(formula).subs(dict(zip("xy", PROBE, strict=True))))


def in_singular(formula):
    script = f"ring r = 0, (x, y), dp; poly f = {formula}; subst(f, x, {PROBE[0]}, y, {PROBE[1]});"
    return float(Fraction(run("Singular", "-q", stdin=script)))


def in_octave(formula):
    script = f"x = {PROBE[0]}; y = {PROBE[1]}; fprintf('%.17g', {formula});"
    return float(run("octave-cli", "--no-history", "--norc", stdin=script))


@pytest.mark.parametrize("harmonics", [2, 10])
@pytest.mark.parametrize(
    ("syntax", "read"),
    [
        ("portable", in_sympy),
        ("portable", in_singular),
        ("portable", in_octave),
        ("python", in_sympy),
        ("matlab", in_octave),
    ],
)
def test_a_formula_has_the_models_value(tmp_path, harmonics, syntax, read):
    model = outline_model(tmp_path, harmonics)
    formula = zerolocus("equation", model, "--syntax", syntax)
    assert read(formula) == pytest.approx(value_at_probe(model), rel=1e-9)


def test_expanded_coefficients_are_the_rounded_resultant(tmp_path):
    model = outline_model(tmp_path, 3)
    fourier = json.loads(model.read_text())["fourier"]
    x, y, z = sympy.symbols("x y z")

    def shifted(column, variable):
        rows = [[sympy.Rational(v) for v in row[column:]] for row in fourier["descriptors"]]
        waves = [
            (a - sympy.I * b) / 2 * z ** (3 + k) + (a + sympy.I * b) / 2 * z ** (3 - k)
            for k, (a, b, *_) in enumerate(rows, 1)
        ]
        return sympy.Poly(sum(waves) - variable * z**3, z, x, y)

    scale = 4**3 * sympy.Integer(2) ** fourier["scale_exponent"]
    expected = sympy.Poly(scale * shifted(0, x).resultant(shifted(2, y)).as_expr(), x, y)
    rows = [line.split(",") for line in zerolocus("equation", model, "--syntax", "csv").split()[1:]]
    got = {(int(i), int(j)): float(value) for _, i, j, value in rows}
    assert got == {powers: value.p / value.q for powers, value in expected.terms()}


@pytest.mark.parametrize("surface", [False, True])
def test_glsl_compiles(tmp_path, surface):
    model = outline_model(tmp_path, 20)
    if surface:
        zerolocus("implicitize", "-o", model, "u*v", "u", "v^2")
    shader = tmp_path / "shape.frag"
    argument = "gl_FragCoord.xyz" if surface else "gl_FragCoord.xy"
    shader.write_text(
        f"#version 330\n{zerolocus('equation', model, '--syntax', 'glsl')}\n"
        f"out vec4 colour;\nvoid main() {{ colour = vec4(shape({argument})); }}\n"
    )
    assert "ERROR" not in run("glslangValidator", shader)
