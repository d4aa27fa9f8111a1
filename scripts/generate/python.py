"""The prototypes, statuses and choices of the Python binding."""

import re
import textwrap

from .header import NOTICE, Function, Group, Header, Parameter

LINE_LENGTH = 100
NUMBERS = {
    "char": "char",
    "double": "double",
    "int32_t": "int",
    "size_t": "size",
    "uint64_t": "uint64",
    "uint8_t": "byte",
}
OTHERS = {"void *": "context", "zl_progress_callback": "progress", "zl_sample_callback": "sampler"}
# Groups that the binding uses, but its users never see.
INTERNAL_GROUPS = {"Layout", "OverlapEnd", "PreimageFlag", "ReportField"}
NOTATION = """\
size n, text n   a value, with its name for error messages
double*          an input array, or None
implicit         a handle, or None; `!` marks one that the call changes
implicit*        a list of handles
double[]         an output array, or None; C also gets its capacity
size&            an output that is returned; `implicit&` is a new handle
double[?]        an output that is returned, after C has been asked for its size"""


def notation_of(parameter: Parameter) -> str:
    """One parameter in NOTATION. A pointer to output is taken for a single value."""
    if parameter.c_type in OTHERS:
        return OTHERS[parameter.c_type]
    if parameter.c_type == "const char *":
        return "path" if parameter.name == "path" else f"text {parameter.name}"

    base = parameter.c_type.removeprefix("const ").split()[0]
    form = parameter.c_type.replace(base, "T")
    if base in NUMBERS:
        marks = {"T": f" {parameter.name}", "const T *": "*", "T *": "&"}
        return NUMBERS[base] + marks[form]
    marks = {"const T *": "", "T *": "!", "T **": "&", "const T *const *": "*"}
    return base.removeprefix("zl_") + marks[form]


def prototype(function: Function) -> str:
    parts: list[str] = []
    for parameter in function.parameters:
        if parameter.is_capacity:
            parts[-1] = parts[-1].replace("&", "[]")
        else:
            parts.append(notation_of(parameter))
    listed = ", ".join(parts)
    if function.parameters and function.parameters[-1].name == "needed":
        listed = re.sub(r"\[\], size&$", "[?]", listed)
    # A line may break only after a comma, so the other spaces are hidden from textwrap.
    unbreakable = re.sub(r"(?<!,) ", "\0", f"{function.name}({listed})")
    return textwrap.fill(unbreakable, LINE_LENGTH, subsequent_indent="    ").replace("\0", " ")


def prototypes(header: Header) -> str:
    listed = "\n".join(prototype(f) for f in header.functions if f.result == "int32_t")
    return f'''\
"""The C functions that return a status. {NOTICE}

{NOTATION}
"""

PROTOTYPES = """
{listed}
"""
'''


def statuses(header: Header) -> str:
    errors = next(group for group in header.groups if group.is_statuses)
    members = "".join(f"    {errors.member(c)} = {c.value}\n" for c in errors.constants)
    return f'''\
"""{NOTICE}"""

from enum import IntEnum


class Status(IntEnum):
    """The statuses of the C interface."""

    OK = {header.success.value}
{members}'''


def choice_class(group: Group) -> str:
    meanings = []
    members = []
    for constant in group.constants:
        member = group.member(constant)
        meaning = f"{member.lower()}: {constant.doc}"
        meanings.append(
            textwrap.fill(meaning, LINE_LENGTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
        )
        value = constant.value if group.is_flags else f'"{member.lower()}", {constant.value}'
        members.append(f"    {member} = {value}")
    lines = [
        f"class {group.name}({'IntFlag' if group.is_flags else 'Choice'}):",
        f'    """The ZL_{group.prefix}_ constants of the C interface.\n',
        *meanings,
        '    """\n',
        *members,
    ]
    return "\n".join(lines) + "\n"


def choices(header: Header) -> str:
    groups = [group for group in header.groups if not group.is_statuses]
    public = sorted({group.name for group in groups} - INTERNAL_GROUPS)
    exported = "".join(f'    "{name}",\n' for name in public)
    classes = "\n\n".join(map(choice_class, groups))
    return f'''\
"""The choices of the C interface. {NOTICE}"""

from enum import IntFlag

from ._choice import Choice as Choice
from ._choice import decode as decode
from ._choice import encode as encode

__all__ = [
{exported}]


{classes}'''
