"""Exact numbers to and from text, and models to SymPy.

`int` and `str` refuse more than 4,300 digits, so long integers go through Decimal.
"""

import numbers
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from ._errors import NotFiniteError, ParseError
from ._results import Frame, Terms


def read_integers(text: str) -> tuple[int, ...]:
    """The integers of a line."""
    return tuple(int(Decimal(digits)) for digits in text.split())


def spell(entry: object) -> str:
    """A matrix entry as text that loses nothing."""
    if isinstance(entry, numbers.Rational):
        top, bottom = (str(Decimal(int(part))) for part in (entry.numerator, entry.denominator))
        return top if bottom == "1" else f"{top}/{bottom}"
    if isinstance(entry, float | np.floating | Decimal):
        if not Decimal(str(entry)).is_finite():
            raise NotFiniteError(f"matrix holds {entry}; every entry must be finite")
        return str(entry)
    if not isinstance(entry, str):
        raise TypeError(f"matrix must hold real numbers or strings, not {type(entry).__name__}")
    if not re.fullmatch(r"[^\s,;]+", entry.strip()):
        raise ParseError(f"matrix holds {entry!r}, which is not one number")
    return entry.strip()


def exact_expression(terms: Mapping[tuple[int, ...], int], symbols: Sequence[Any]) -> Any:
    """The SymPy expression of a polynomial in any expressions."""
    import sympy

    def monomial(powers: tuple[int, ...]) -> Any:
        return sympy.Mul(*(symbol**power for symbol, power in zip(symbols, powers, strict=True)))

    return sympy.Add(*(value * monomial(powers) for powers, value in terms.items()))


def local_expression(terms: Terms, frame: Frame, symbols: Sequence[Any]) -> Any:
    """The same in a frame. Each double becomes a fraction, so that nothing cancels far out."""
    import sympy

    def fractions(values: Any) -> list[Any]:
        return [sympy.Rational(repr(value)) for value in values.tolist()]

    offsets = sympy.Matrix(symbols) - sympy.Matrix(fractions(frame.origin))
    local = sympy.Matrix([fractions(row) for row in frame.matrix]) * offsets
    powers = map(tuple, terms.exponents.tolist())
    return exact_expression(dict(zip(powers, fractions(terms.coefficients), strict=True)), local)
