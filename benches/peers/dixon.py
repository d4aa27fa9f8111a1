"""The equation of a tensor patch as Dixon's determinant, with FLINT doing the arithmetic.

The matrix is linear in x, y and z. Its determinant is taken in two ways, since neither is always
the faster: by fraction-free elimination on polynomials, or from integer determinants on a grid.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise, product
from math import comb, factorial, lcm
from typing import Any

import flint

from ..library import Array, Terms

# The coefficients of 1, x, y and z, each a matrix of integers by rows.
Pencil = list[list[list[int]]]


def pencil(net: Array) -> Pencil:
    """Dixon's matrix. A double means its shortest decimal spelling."""
    p, q = net.shape[0] - 1, net.shape[1] - 1
    exact = [Fraction(repr(value)) for value in net.ravel().tolist()]
    scale = lcm(*(value.denominator for value in exact))
    ring = flint.fmpz_mpoly_ctx.get(("u", "v", "a", "b", "x", "y", "z"), "lex")
    u, v, a, b, *point = ring.gens()
    basis = [
        comb(p, i) * comb(q, j) * u**i * (1 - u) ** (p - i) * v**j * (1 - v) ** (q - j)
        for i, j in product(range(p + 1), range(q + 1))
    ]
    first = [
        scale * point[axis]
        - sum(int(c * scale) * w for c, w in zip(exact[axis::3], basis, strict=True))
        for axis in range(3)
    ]
    second = [f.compose(a, v, a, b, *point) for f in first]
    third = [f.compose(a, b, a, b, *point) for f in first]
    # Differences of rows take the factors (u - a)(v - b) out before anything is multiplied.
    along_u = [(f - g) / (u - a) for f, g in zip(first, second, strict=True)]
    along_v = [(g - h) / (v - b) for g, h in zip(second, third, strict=True)]
    delta: Any = sum(
        third[k] * (along_u[k - 2] * along_v[k - 1] - along_u[k - 1] * along_v[k - 2])
        for k in range(3)
    )
    order = 2 * p * q
    matrices = [[[0] * order for _ in range(order)] for _ in range(4)]
    for (i, j, k, m, x, y, z), value in delta.terms():
        matrices[x + 2 * y + 3 * z][i * 2 * q + j][k * q + m] = value
    return matrices


def by_elimination(net: Array) -> Terms:
    """Bareiss's method."""
    matrices = pencil(net)
    ring = flint.fmpz_mpoly_ctx.get(("x", "y", "z"), "degrevlex")
    x, y, z = ring.gens()
    rows = [
        [c + a * x + b * y + d * z for c, a, b, d in zip(*row, strict=True)]
        for row in zip(*matrices, strict=True)
    ]
    previous = ring.constant(1)
    while len(rows) > 1:
        pivot, *top = rows.pop(next(k for k, row in enumerate(rows) if row[0] != 0))
        rows = [
            [
                (pivot * entry - head * above) / previous
                for entry, above in zip(rest, top, strict=True)
            ]
            for head, *rest in rows
        ]
        previous = pivot
    return coprime(rows[0][0].terms())


def by_interpolation(net: Array) -> Terms:
    """Newton's forward differences on the integer points of a simplex."""
    constant, by_x, by_y, by_z = map(flint.fmpz_mat, pencil(net))
    degree = constant.nrows()
    values: dict[tuple[int, ...], Any] = {}
    for i in range(degree + 1):
        for j in range(degree + 1 - i):
            matrix = constant + i * by_x + j * by_y
            for k in range(degree + 1 - i - j):
                values[i, j, k] = matrix.det()
                matrix += by_z
    lines = [
        [(*node[:axis], k, *node[axis + 1 :]) for k in range(degree + 1 - sum(node))]
        for axis in range(3)
        for node in values
        if node[axis] == 0
    ]
    for line in lines:
        run = [values[node] for node in line]
        for order, node in enumerate(line):
            values[node] = run[0] // factorial(order)
            run = [later - earlier for earlier, later in pairwise(run)]
    for line in lines:
        polynomial = flint.fmpz_poly()
        for order in reversed(range(len(line))):
            polynomial = polynomial * flint.fmpz_poly([-order, 1]) + values[line[order]]
        values.update((node, polynomial[order]) for order, node in enumerate(line))
    return coprime(values.items())


def coprime(terms: Iterable[tuple[tuple[int, ...], flint.fmpz]]) -> Terms:
    ring = flint.fmpz_mpoly_ctx.get(("x", "y", "z"), "lex")
    primitive = ring.from_dict(dict(terms)).primitive()[1]
    return {tuple(map(int, powers)): int(value) for powers, value in primitive.terms()}
