"""The C reference: each handle type with its functions, then the constants."""

import textwrap

from .header import NOTICE, Constant, Function, Header

LINE_LENGTH = 100


def paragraph(text: str) -> str:
    return textwrap.fill(text, LINE_LENGTH, break_on_hyphens=False)


def entry(function: Function, name: str) -> str:
    """A function's heading, declaration and comment. `name` is how the declaration spells it."""
    # A line may break only between parameters, so their own spaces are hidden from textwrap.
    listed = ", ".join(p.declaration.replace(" ", "\0") for p in function.parameters) or "void"
    result = function.result if function.result.endswith("*") else f"{function.result} "
    declaration = textwrap.fill(f"{result}{name}({listed});", LINE_LENGTH, subsequent_indent="    ")
    code = declaration.replace("\0", " ")
    return f"### {function.name}\n\n```text\n{code}\n```\n\n{paragraph(function.doc)}"


def handle_of(function: Function, header: Header) -> str | None:
    """The longest handle type that the function's name starts with."""
    starts = [name for name in header.handles if function.name.startswith(f"zl_{name}_")]
    return max(starts, key=len, default=None)


def table(constants: list[Constant]) -> str:
    rows = ["| Constant | Value | Meaning |", "|---|---|---|"]
    for constant in constants:
        meaning = constant.doc.replace("|", r"\|")
        rows.append(f"| `{constant.name}` | {constant.value} | {meaning} |")
    return "\n".join(rows)


def page(header: Header) -> str:
    def entries(handle: str | None) -> list[str]:
        return [entry(f, f.name) for f in header.functions if handle_of(f, header) == handle]

    handles = sorted(header.handles)
    parts = [
        "# C reference",
        paragraph(f"{NOTICE} Every call follows the [conventions](c-interface.md#conventions)."),
        paragraph("Handles: " + ", ".join(f"[`zl_{name}`](#zl_{name})" for name in handles) + "."),
        "## Functions with no receiver",
        *entries(None),
    ]
    for name in handles:
        parts += [f"## zl_{name}", paragraph(header.handles[name]), *entries(name)]
    parts.append("## Callbacks")
    parts += [entry(callback, f"(*{callback.name})") for callback in header.callbacks]
    parts.append("## Constants")
    for group in header.groups:
        constants = [header.success, *group.constants] if group.is_statuses else group.constants
        parts += [f"### ZL_{group.prefix}_", table(constants)]
    return "\n\n".join(parts) + "\n"
