"""Exact numbers to and from text, and models to SymPy.

`int` and `str` refuse more than 4,300 digits, so long integers go through Decimal.
"""

import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._errors import NotFiniteError, ParseError
from ._results import Frame, Terms


def read_integers(text: str) -> tuple[int, ...]:
    """The integers of a line."""
    return tuple(int(Decimal(digits)) for digits in text.split())


def read_hexadecimal(text: str) -> tuple[int, ...]:
    """The same in base 16."""
    return tuple(int(digits, 16) for digits in text.split())


def read_fraction(text: str) -> Fraction:
    """An integer, or a fraction of two."""
    return Fraction(*read_integers(text.replace("/", " ")))


def spell(entry: object) -> str:
    """A matrix entry as text that loses nothing. Integers are hexadecimal, which is quickest."""
    if type(entry) is int:
        return hex(entry)
    if isinstance(entry, numbers.Rational):
        return f"{int(entry.numerator):#x}/{int(entry.denominator):#x}"
    if getattr(entry, "is_Float", False):
        entry = _sympy_float(entry)
    if isinstance(entry, float | np.floating | Decimal):
        if not Decimal(str(entry)).is_finite():
            raise NotFiniteError(f"matrix holds {entry}; every entry must be finite")
        return str(entry)
    if not isinstance(entry, str):
        raise TypeError(f"matrix must hold real numbers or strings, not {type(entry).__name__}")
    if not re.fullmatch(r"[^\s,;\[\]{}]+", entry.strip()):
        raise ParseError(f"matrix holds {entry!r}, which is not one number")
    return entry.strip()


def _sympy_float(entry: Any) -> float | Decimal:
    """One that holds a double means that double, and a longer one the digits that it prints."""
    double = float(entry)
    return double if math.isfinite(double) and not entry - double else Decimal(str(entry))


def spell_matrix(rows: Iterable[Iterable[object]]) -> str:
    """A matrix as the text that C reads."""
    return "\n".join(" ".join(map(spell, row)) for row in rows)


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
