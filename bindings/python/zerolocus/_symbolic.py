"""Exact equations with symbolic constants."""

from __future__ import annotations

from typing import Any

from ._choices import Syntax, encode
from ._control import Control, Progress
from ._errors import InvalidArgumentError
from ._formulas import Names, Values, declared, listed, symbols_in, to_expression
from ._implicit import Implicit
from ._library import lib
from ._owner import Owner


class SymbolicEquation(Owner):
    """The exact equation of formulas, with their constants kept as written. It is immutable.

    Make one with `from_formulas`.
    """

    # C cannot save an equation, so each keeps the texts that it was made from.
    _texts: tuple[str, str | None, str | None]
    _symbols: dict[str, Any]

    @classmethod
    def from_formulas(
        cls,
        *formulas: object,
        parameters: Names = None,
        constants: Values = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> SymbolicEquation:
        """The equation of 2 to 8 formulas in one parameter fewer.

        The arguments are those of `Parametric.from_formulas`, but constants need no value:
        "a*cos(t)" and "b*sin(t)" give b²x² + a²y² − a²b².
        """
        texts = listed(formulas), declared(parameters), declared(constants)
        with Control(threads, progress) as control:
            equation = cls._wrap(lib.zl_symbolic_equation_from_formulas(*texts, control))
        equation._texts = texts
        equation._symbols = symbols_in(formulas)
        return equation

    def __reduce__(self) -> tuple[Any, ...]:
        return _remade, (self._texts, self._symbols)

    def __repr__(self) -> str:
        return self._describe("coordinates", "constants", "degree", "term_count")

    def __str__(self) -> str:
        return self.formula()

    def _names(self, start: int, count: int) -> tuple[str, ...]:
        return tuple(lib.zl_symbolic_equation_name(self._handle, start + k) for k in range(count))

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        return int(lib.zl_symbolic_equation_size(self._handle)[0])

    @property
    def coordinates(self) -> tuple[str, ...]:
        """Their names: the formulas' labels, or x, y, z and w, or x1, x2 and so on."""
        return self._names(0, self.dimension)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names that were taken as parameters."""
        return self._names(self.dimension, self.dimension - 1)

    @property
    def constants(self) -> tuple[str, ...]:
        """The names that were taken as constants and have no value."""
        return self._names(2 * self.dimension - 1, lib.zl_symbolic_equation_size(self._handle)[1])

    @property
    def degree(self) -> int:
        """The total degree in the coordinates."""
        return int(lib.zl_symbolic_equation_size(self._handle)[2])

    @property
    def term_count(self) -> int:
        """The number of terms, multiplied out in the constants too."""
        return int(lib.zl_symbolic_equation_size(self._handle)[3])

    @property
    def is_irreducible(self) -> bool:
        """False if it may have a factor for each of several branches, as that of t, abs(t) has."""
        return bool(lib.zl_symbolic_equation_size(self._handle)[4])

    def formula(self, syntax: Syntax | str = "portable") -> str:
        """The left side of the equation as text."""
        return str(lib.zl_symbolic_equation_formula(self._handle, encode(Syntax, syntax, "syntax")))

    def to_sympy(self, *coordinates: Any) -> Any:
        """The left side as a SymPy expression, in these symbols or in those of `coordinates`.

        Constants that came as SymPy symbols are those same symbols.
        """
        import sympy

        if coordinates and len(coordinates) != self.dimension:
            raise InvalidArgumentError(
                f"there are {len(coordinates)} symbols; pass {self.dimension}"
            )
        symbols = {name: self._symbols.get(name, sympy.Symbol(name)) for name in self.constants}
        given = coordinates or map(sympy.Symbol, self.coordinates)
        symbols.update(zip(self.coordinates, given, strict=True))
        return to_expression(self.formula("python"), symbols)

    def implicit(
        self, values: Values = None, *, threads: int = 1, progress: Progress | None = None
    ) -> Implicit:
        """The model for values of all the constants, such as {"a": 2, "b": "sqrt(3)"}."""
        with Control(threads, progress) as control:
            return Implicit._wrap(
                lib.zl_symbolic_equation_implicit(self._handle, declared(values), control)
            )


def _remade(texts: tuple[str, str | None, str | None], symbols: dict[str, Any]) -> SymbolicEquation:
    formulas, parameters, constants = texts
    equation = SymbolicEquation.from_formulas(formulas, parameters=parameters, constants=constants)
    equation._symbols = symbols
    return equation
