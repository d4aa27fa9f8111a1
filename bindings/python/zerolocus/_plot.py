"""The call that saves the picture of a model, a primitive or a solid."""

from numpy.typing import ArrayLike

from ._control import Control
from ._inputs import Path, optional_reals
from ._library import Function, Handle


def save_plot(
    function: Function,
    shape: Handle,
    dimension: int,
    path: Path,
    points: ArrayLike | None,
    bounds: ArrayLike | None,
    view: ArrayLike | None,
    title: str | None,
    context: Control,
) -> None:
    """`function` has the parameters of zl_implicit_plot."""
    data = optional_reals(points, "points", ("n", dimension))
    count = 0 if data is None else len(data)
    box = optional_reals(bounds, "bounds", (2, dimension))
    eye = optional_reals(view, "view", (2,))
    with context as control:
        function(shape, data, count, box, eye, title, control, path)
