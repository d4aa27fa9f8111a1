"""Exact equations of surfaces, against elimination and against a dense modular kernel."""

import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import comb, prod

import flint
import numpy as np

from .. import library
from ..geometry import exponents
from ..inputs import Inputs, integer_net, teapot_body
from ..library import Array, Handle, Terms
from ..measure import best_time, require
from ..peers import singular
from ..report import Comparison

ENNEPER = ("3*u+3*u*v^2-u^3", "3*v+3*u^2*v-v^3", "3*u^2-3*v^2")
PRIME = 2**61 - 1
BICUBIC_DEGREE = 18
SINGULAR_LIMIT = 45.0
TEAPOT_SPOUT = 16


def weighted_net(net: Array) -> Iterator[tuple[int, int, list[Fraction]]]:
    """Each control point times its binomials. A double means its shortest decimal spelling."""
    for i, j in np.ndindex(net.shape[:2]):
        weight = comb(net.shape[0] - 1, i) * comb(net.shape[1] - 1, j)
        yield i, j, [weight * Fraction(repr(value)) for value in net[i, j].tolist()]


def patch_formulas(net: Array) -> list[str]:
    p, q = net.shape[0] - 1, net.shape[1] - 1
    terms = [
        [f"({value})*u^{i}*(1-u)^{p - i}*v^{j}*(1-v)^{q - j}" for value in point]
        for i, j, point in weighted_net(net)
    ]
    return ["+".join(axis) for axis in zip(*terms, strict=True)]


def modular_rows(net: Array, powers: Sequence[Sequence[int]], count: int) -> list[list[int]]:
    """The monomials at `count` random points of the patch, modulo the prime."""
    p, q = net.shape[0] - 1, net.shape[1] - 1
    controls = [
        (i, j, [value.numerator * pow(value.denominator, -1, PRIME) for value in point])
        for i, j, point in weighted_net(net)
    ]
    source, degree, rows = random.Random(0), max(map(sum, powers)), []
    for _ in range(count):
        u, v = source.randrange(PRIME), source.randrange(PRIME)
        terms = [
            [prod((c, u**i, (1 - u) ** (p - i), v**j, (1 - v) ** (q - j))) for c in point]
            for i, j, point in controls
        ]
        x, y, z = (
            [pow(coordinate, k, PRIME) for k in range(degree + 1)]
            for coordinate in map(sum, zip(*terms, strict=True))
        )
        rows.append([x[a] * y[b] * z[c] % PRIME for a, b, c in powers])
    return rows


def our_equation(shape: Callable[[], Handle]) -> tuple[float, Terms, str]:
    seconds, model = best_time(lambda: library.implicitize(shape()), 20)
    terms = library.exact_terms(model)
    digits = len(str(max(map(abs, terms.values()))))
    return seconds, terms, f"degree {max(map(sum, terms))}, {digits}-digit coefficients"


def against_singular(name: str, source: Array | Sequence[str], target: float) -> Comparison:
    if isinstance(source, np.ndarray):
        ours, terms, note = our_equation(partial(library.patch, source))
        formulas = patch_formulas(source)
        # This check stands even if Singular gives no answer.
        for row in modular_rows(source, list(terms), 3):
            value = sum(map(prod, zip(row, terms.values(), strict=True)))
            require(value % PRIME == 0, f"{name}: our equation is not zero on the patch")
    else:
        ours, terms, note = our_equation(partial(library.formulas, source))
        formulas = list(source)
    answer = singular.eliminate(formulas, 5 if target == 1 else 1, SINGULAR_LIMIT)
    negated = {powers: -value for powers, value in terms.items()}
    require(answer is None or answer[1] in (terms, negated), f"{name}: the equations differ")
    theirs = answer[0] if answer else SINGULAR_LIMIT
    return Comparison(f"exact, {name}", ours, "Singular", theirs, target, note, answer is None)


def against_flint(name: str, net: Array) -> Comparison:
    ours, terms, note = our_equation(partial(library.patch, net))
    powers = [tuple(row) for row in exponents(3, BICUBIC_DEGREE).tolist()]
    matrix = flint.nmod_mat(modular_rows(net, powers, len(powers)), PRIME)
    theirs, (basis, nullity) = best_time(matrix.nullspace, 3, 2.0)
    require(nullity == 1, f"{name}: FLINT's kernel has dimension {nullity}, not 1")
    pairs = [(terms.get(power, 0), int(basis[k, 0])) for k, power in enumerate(powers)]
    a, b = next(pair for pair in pairs if pair[1])
    same = a % PRIME and all((x * b - y * a) % PRIME == 0 for x, y in pairs)
    require(same, f"{name}: our equation is not FLINT's modulo the prime")
    return Comparison(f"exact, {name}", ours, "FLINT, one prime", theirs, 3, note)


def run(inputs: Inputs) -> Iterator[Comparison]:
    yield against_singular("random biquadratic", integer_net(2), 1000)
    yield against_singular("Enneper", ENNEPER, 1)
    yield against_singular("teapot body", teapot_body(), 1)
    yield against_flint("random bicubic", integer_net(3))
    if len(inputs.teapot) > TEAPOT_SPOUT:
        yield against_flint("teapot spout", inputs.teapot[TEAPOT_SPOUT])
