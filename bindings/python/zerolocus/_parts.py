"""Reads the compound parts of a zl_implicit."""

from typing import Any

import numpy as np

from ._choices import ReportField, Shape, decode, encode
from ._library import Function, Handle, lib
from ._owner import if_available
from ._results import Certificate, Ellipsoid, Report, SumOfSquares


def read_report(model: Handle, dimension: int) -> Report:
    """How the model was obtained."""

    def text(field: ReportField) -> str:
        return str(lib.zl_implicit_report_text(model, encode(ReportField, field, "field")))

    def number(field: ReportField, kind: type) -> Any:
        code = encode(ReportField, field, "field")
        value = if_available(lib.zl_implicit_report_number, model, code)
        return None if value is None else kind(value)

    def listed(field: ReportField) -> list[float]:
        return list(
            lib.zl_implicit_report_list(model, encode(ReportField, field, "field")).tolist()
        )

    window = listed(ReportField.WINDOW)
    return Report(
        method=text(ReportField.METHOD),
        stop_reason=text(ReportField.STOP_REASON),
        warnings=tuple(text(ReportField.WARNINGS).splitlines()),
        converged=number(ReportField.CONVERGED, bool),
        iterations=number(ReportField.ITERATIONS, int),
        rms_distance=number(ReportField.RMS_DISTANCE, float),
        max_distance=number(ReportField.MAX_DISTANCE, float),
        rank=number(ReportField.RANK, int),
        kernel_dimension=number(ReportField.KERNEL_DIMENSION, int),
        gap=number(ReportField.GAP, float),
        support=tuple(map(tuple, lib.zl_implicit_support(model).reshape(-1, dimension).tolist())),
        rms_reverse_distance=number(ReportField.RMS_REVERSE_DISTANCE, float),
        max_reverse_distance=number(ReportField.MAX_REVERSE_DISTANCE, float),
        unsupported_share=number(ReportField.UNSUPPORTED_SHARE, float),
        outliers=number(ReportField.OUTLIERS, int),
        window=tuple(zip(window[::2], window[1::2], strict=True)),
        parameters=tuple(text(ReportField.PARAMETERS).splitlines()),
        centre_sd=tuple(listed(ReportField.CENTRE_SD)),
        semi_axes_sd=tuple(listed(ReportField.SEMI_AXES_SD)),
    )


def read_certificate(model: Handle) -> Certificate | None:
    """The model's certificate, if it has one."""

    def square(index: int) -> SumOfSquares:
        order, width = lib.zl_implicit_certificate_square(model, index, None, None)
        found = SumOfSquares(np.empty((order, width), np.intp), np.empty((order, order)))
        lib.zl_implicit_certificate_square(model, index, found.exponents, found.gram)
        return found

    code, count = lib.zl_implicit_certificate(model)
    shape = decode(Shape, code)
    return None if shape is Shape.FREE else Certificate(shape, tuple(map(square, range(count))))


def read_ellipsoid(function: Function, model: Handle, dimension: int) -> Ellipsoid | None:
    """The ellipse or ellipsoid that `function` gives, if there is one."""
    parts = np.empty(dimension), np.empty(dimension), np.empty((dimension, dimension))
    return None if if_available(function, model, *parts) is None else Ellipsoid(*parts)
