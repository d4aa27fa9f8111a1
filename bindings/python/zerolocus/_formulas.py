"""Formulas, names and values as the text that the library reads."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

# One name or text that lists them, or a sequence of names or SymPy symbols.
Names: TypeAlias = Any
# The same, or a mapping from names to numbers or formulas.
Values: TypeAlias = Any


def _is_sympy(value: object) -> bool:
    return hasattr(value, "free_symbols") and hasattr(value, "xreplace")


def _is_list(value: object) -> bool:
    return getattr(value, "is_Matrix", False) or (
        isinstance(value, Iterable) and not isinstance(value, str | bytes)
    )


def spelled(value: Any) -> str:
    """One formula. A symbol is put in backquotes, so that `pi` or `x'` can be a name."""
    if not _is_sympy(value):
        return str(value)
    from sympy.printing.str import StrPrinter

    class Printer(StrPrinter):  # type: ignore[misc]
        def _print_Symbol(self, symbol: Any) -> str:
            return f"`{symbol.name}`"

        _print_Dummy = _print_Symbol

        def _print_Exp1(self, _: object) -> str:
            return "exp(1)"

        def _print_ImaginaryUnit(self, _: object) -> str:
            return "sqrt(-1)"

    return str(Printer().doprint(value))


def entries(formulas: Iterable[Any]) -> list[Any]:
    """The formulas, which may have come as one list or matrix."""
    given = [formula for formula in formulas if formula is not None]
    return list(given[0]) if len(given) == 1 and _is_list(given[0]) else given


def listed(formulas: Iterable[Any]) -> str:
    return ";\n".join(map(spelled, entries(formulas)))


def declared(names: Names | Values) -> str | None:
    """A list of names, or of names with values."""
    if names is None:
        return None
    if isinstance(names, Mapping):
        return ",".join(f"{spelled(name)}={spelled(value)}" for name, value in names.items())
    return ",".join(map(spelled, entries([names])))


def symbols_in(formulas: Iterable[Any]) -> dict[str, Any]:
    """The caller's own SymPy symbols by name, with whatever they assume."""
    expressions = filter(_is_sympy, entries(formulas))
    return {symbol.name: symbol for one in expressions for symbol in one.free_symbols}


def to_expression(text: str, symbols: Mapping[str, Any]) -> Any:
    """A formula as a SymPy expression. Names are swapped first, as `E` or `lambda` may be one."""
    import sympy

    stand_ins = {name: f"symbol{index}" for index, name in enumerate(symbols)}
    # The library prints a_{1} as a_1.
    spellings = {re.sub("[{}]", "", name): own for name, own in stand_ins.items()} | stand_ins

    def swap(match: re.Match[str]) -> str:
        return spellings.get(match[0].strip("`"), match[0])

    swapped = re.sub(r"`[^`]*`|\b[^\W\d]\w*\b(?!\()", swap, text)
    return sympy.sympify(swapped, locals={stand_ins[name]: symbols[name] for name in symbols})
