"""The base of the classes that hold a C object."""

from collections.abc import Callable
from operator import methodcaller
from typing import Any, TypeAlias, TypeVar

from ._errors import UnavailableError
from ._library import Function, Handle

_Owner = TypeVar("_Owner", bound="Owner")
# A public callable and its arguments, which make the object again when it is unpickled.
Recipe: TypeAlias = tuple[Callable[..., Any], tuple[Any, ...]]


def recipe(method: Any, *arguments: object) -> Recipe:
    """A call of a bound method by its name, where cloudpickle would copy a class method's code."""
    return methodcaller(method.__name__, *arguments), (method.__self__,)


class Owner:
    """Holds one handle for life. Unless a subclass says otherwise, it is immutable."""

    _handle: Handle

    def __init__(self, *_arguments: object, **_options: object) -> None:
        name = type(self).__name__
        raise TypeError(f"{name} is not made directly; help(zerolocus.{name}) says what makes one")

    @classmethod
    def _wrap(cls: type[_Owner], handle: Handle) -> _Owner:
        owner = cls.__new__(cls)
        owner._handle = handle
        return owner

    @classmethod
    def _handle_of(cls, owner: object, name: str) -> Handle:
        if not isinstance(owner, cls):
            raise TypeError(
                f"{name} must be a zerolocus.{cls.__name__}, not {type(owner).__name__}"
            )
        return owner._handle

    def __copy__(self: _Owner) -> _Owner:
        return self

    def __deepcopy__(self: _Owner, _memo: object) -> _Owner:
        return self.__copy__()

    def _describe(self, *names: str) -> str:
        fields = " ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"<zerolocus.{type(self).__name__} {fields}>"


def if_available(function: Function, *arguments: object) -> Any:
    """The result of a call, or None if the object does not have what is asked for."""
    try:
        return function(*arguments)
    except UnavailableError:
        return None
