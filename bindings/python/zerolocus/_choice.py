"""A choice of the C interface, as a string for the user and a number for C."""

from enum import Enum
from typing import TypeVar

from ._errors import InvalidArgumentError

_Choice = TypeVar("_Choice", bound="Choice")


class Choice(str, Enum):
    """A member equals its string, and either may be passed."""

    _code: int

    def __new__(cls, text: str, code: int = 0) -> "Choice":
        member = str.__new__(cls, text)
        member._value_ = text
        member._code = code
        return member

    def __str__(self) -> str:
        return str(self.value)


def encode(choices: type[Choice], choice: str, name: str) -> int:
    """The C value of a choice. A hyphen, as the command spells it, stands for an underscore."""
    is_foreign = isinstance(choice, Choice) and not isinstance(choice, choices)
    if isinstance(choice, str) and not is_foreign:
        spelling = choice.replace("-", "_")
        for member in choices:
            if member == spelling:
                return member._code
    allowed = ", ".join(repr(str(member)) for member in choices)
    raise InvalidArgumentError(f"{name} is {choice!r}; use one of {allowed}")


def decode(choices: type[_Choice], code: int) -> _Choice:
    """The choice of a C value."""
    return next(member for member in choices if member._code == code)
