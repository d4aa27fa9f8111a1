"""Exact equations, against elimination, resultants and Dixon's determinant."""

import re
from collections.abc import Iterator, Sequence
from ctypes import byref, c_int32, c_void_p
from fractions import Fraction
from functools import partial
from math import comb
from typing import Any

import flint
import numpy as np

from .. import library
from ..inputs import Inputs, generated_bicubic, integer_net, teapot_body
from ..library import Array, Handle, Terms
from ..measure import best_time, require
from ..peers import dixon, msolve, singular
from ..report import Comparison, duration

ENNEPER = ("3*u+3*u*v^2-u^3", "3*v+3*u^2*v-v^3", "3*u^2-3*v^2")
SPARSE = [("t^251", "t^256"), ("t^100+t", "t^101"), ("u", "v", "u^31*v^31+u+v")]
MONOMIAL_CURVE = ("t^67", "t^71", "t^73")
SINGULAR_LIMIT = 20.0
# Sparse input may take this many seconds more than the peer.
ALLOWANCE = 100e-6
MODE_EXACT = c_int32(1)
NAMES = ("t", "u", "v", "x", "y", "z")
RING = flint.fmpq_mpoly_ctx.get(NAMES, "degrevlex")


def polynomial(text: str) -> Any:
    """A formula of this file's own, or an answer of msolve."""
    ratios = re.sub(r"(\d+)/(\d+)", r"ratio(\1, \2)", text.replace("^", "**"))
    return eval(ratios, {"ratio": flint.fmpq, **dict(zip(NAMES, RING.gens(), strict=True))})


def patch_formulas(net: Array) -> list[str]:
    """A double means its shortest decimal spelling."""
    p, q = net.shape[0] - 1, net.shape[1] - 1
    terms = [
        [
            f"({comb(p, i) * comb(q, j) * Fraction(repr(value))})"
            f"*u^{i}*(1-u)^{p - i}*v^{j}*(1-v)^{q - j}"
            for value in net[i, j].tolist()
        ]
        for i, j in np.ndindex(net.shape[:2])
    ]
    return ["+".join(axis) for axis in zip(*terms, strict=True)]


def parsed(formulas: Sequence[str]) -> Handle:
    return Handle("parametric", "parametric_parse", ";".join(formulas).encode(), None, None)


def our_time(shape: Handle) -> tuple[float, Handle]:
    """From a shape to its model. The peers, too, start from input that has been parsed."""
    options = Handle("implicitize_options", "implicitize_options_new")
    library.call("implicitize_options_set_mode", options, MODE_EXACT)
    implicitize, free = library.function("implicitize"), library.function("implicit_free")
    made = c_void_p()
    place = byref(made)

    def work() -> None:
        implicitize(shape, options, place)
        free(made)

    return best_time(work, 20, 2.0)[0], Handle("implicit", "implicitize", shape, options)


def terms_of(model: Handle, dimension: int) -> Terms:
    exponents = library.read_sized("implicit_exact_exponents", model, np.uintp)
    text = library.read_sized("implicit_exact_coefficients", model, np.uint8).tobytes()
    powers = [(*row, 0)[:3] for row in exponents.reshape(-1, dimension).tolist()]
    return dict(zip(powers, map(int, text.rstrip(b"\0").split()), strict=True))


def coordinate_terms(equation: Any) -> dict[tuple[int, ...], Any]:
    return {tuple(map(int, powers[-3:])): value for powers, value in equation.terms()}


def require_same(ours: Terms, theirs: dict[tuple[int, ...], Any], peer: str) -> None:
    first = next(iter(ours))
    same = ours.keys() == theirs.keys() and all(
        value * theirs[first] == theirs[powers] * ours[first] for powers, value in ours.items()
    )
    require(same, f"our equation is not that of {peer}")


def race(job: str, ours: float, terms: Terms, peers: dict[str, float], target: float) -> Comparison:
    """The row of the fastest peer. Its note has the others."""
    best, *others = sorted(peers, key=peers.__getitem__)
    digits = len(str(max(map(abs, terms.values()))))
    notes = [f"degree {max(map(sum, terms))}, {digits}-digit coefficients"]
    notes += [f"{name} {duration(peers[name])}" for name in others]
    return Comparison(f"exact, {job}", ours, best, peers[best], target, "; ".join(notes))


def by_msolve(formulas: Sequence[str]) -> tuple[float, Any]:
    parameters = [name for name in NAMES[:3] if any(name in text for text in formulas)]
    coordinates = NAMES[3 : 3 + len(formulas)]
    graph = [
        str(polynomial(f"{name}-({text})")).replace(" ", "")
        for name, text in zip(coordinates, formulas, strict=True)
    ]
    seconds, first = msolve.eliminate([*parameters, *coordinates], graph, len(parameters))
    return seconds, polynomial(first)


def by_groebner_bases(
    formulas: Sequence[str], terms: Terms, with_singular: bool
) -> dict[str, float]:
    seconds, equation = by_msolve(formulas)
    require_same(terms, coordinate_terms(equation), "msolve")
    peers = {"msolve": seconds}
    if with_singular and (answer := singular.eliminate(formulas, 3, SINGULAR_LIMIT)):
        require_same(terms, answer[1], "Singular")
        peers["Singular"] = answer[0]
    return peers


def generic_patch(job: str, net: Array, target: float) -> Comparison:
    ours, model = our_time(library.patch(net))
    terms = terms_of(model, 3)
    # The other two take from seconds to many minutes on a bicubic.
    is_small = len(net) <= 3
    methods = {"FLINT, Dixon on a grid": dixon.by_interpolation}
    peers = {}
    if is_small:
        methods["FLINT, Dixon by Bareiss"] = dixon.by_elimination
        peers = by_groebner_bases(patch_formulas(net), terms, with_singular=False)
    for name, method in methods.items():
        peers[name], theirs = best_time(partial(method, net), 10, 2.0)
        require_same(terms, theirs, name)
    return race(job, ours, terms, peers, target)


def special_surface(job: str, shape: Handle, formulas: Sequence[str]) -> Comparison:
    """Base points make Dixon's determinant zero."""
    ours, model = our_time(shape)
    terms = terms_of(model, 3)
    return race(job, ours, terms, by_groebner_bases(formulas, terms, with_singular=True), 1)


def by_resultant(tops: Sequence[str], bottom: str, terms: Terms) -> float:
    ring = flint.fmpz_mpoly_ctx.get(("t", "x", "y", "z"), "lex")
    names = dict(zip("txyz", ring.gens(), strict=True))
    first, second = (
        eval(f"{name}*({bottom})-({top})".replace("^", "**"), names)
        for name, top in zip("xy", tops, strict=True)
    )
    seconds, equation = best_time(partial(first.resultant, second, "t"), 20)
    require_same(terms, coordinate_terms(equation), "FLINT")
    return seconds


def plane_curve(degree: int) -> Comparison:
    rows = np.random.default_rng(degree).integers(1, 19, (3, degree + 1))
    *tops, bottom = (
        "+".join(f"({c - 9 - (c < 10)})*t^{k}" for k, c in enumerate(row)) for row in rows
    )
    ours, model = our_time(parsed([f"({top})/({bottom})" for top in tops]))
    terms = terms_of(model, 2)
    peers = {"FLINT, resultant": by_resultant(tops, bottom, terms)}
    return race(f"plane curve of degree {degree}", ours, terms, peers, 1)


def sparse(formulas: Sequence[str]) -> Comparison:
    ours, model = our_time(parsed(formulas))
    terms = terms_of(model, len(formulas))
    if len(formulas) == 2:
        peers = {"FLINT, resultant": by_resultant(formulas, "1", terms)}
    else:
        peers = by_groebner_bases(formulas, terms, with_singular=True)
    fastest = min(peers.values())
    return race(", ".join(formulas), ours, terms, peers, round(fastest / (fastest + ALLOWANCE), 2))


def monomial_curve() -> Comparison:
    ours, _ = our_time(parsed(MONOMIAL_CURVE))
    answer = singular.eliminate(
        [text.replace("t", "u") for text in MONOMIAL_CURVE], 3, SINGULAR_LIMIT
    )
    peers = {"msolve": by_msolve(MONOMIAL_CURVE)[0]} | ({"Singular": answer[0]} if answer else {})
    best = min(peers, key=peers.__getitem__)
    target = round(peers[best] / (peers[best] + ALLOWANCE), 2)
    return Comparison(f"exact, {', '.join(MONOMIAL_CURVE)}", ours, best, peers[best], target)


def run(_inputs: Inputs) -> Iterator[Comparison]:
    yield generic_patch("random biquadratic", integer_net(2), 20)
    yield generic_patch("random bicubic", integer_net(3), 3)
    yield generic_patch("bicubic with 17 digits", generated_bicubic(0), 3)
    yield special_surface("Enneper", parsed(ENNEPER), ENNEPER)
    yield special_surface(
        "teapot body", library.patch(teapot_body()), patch_formulas(teapot_body())
    )


def run_small(_inputs: Inputs) -> Iterator[Comparison]:
    yield from map(plane_curve, (3, 4, 5, 10, 30))
    yield from map(sparse, SPARSE)
    yield monomial_curve()
