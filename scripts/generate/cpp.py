"""The constants of the C++ binding."""

from .header import NOTICE, Group, Header

# Members whose own names are keywords.
RENAMED = {"auto": "automatic"}


def enumeration(group: Group) -> str:
    lines = [f"enum class {group.name} : std::int32_t {{"]
    for constant in group.constants:
        member = group.member(constant).lower()
        lines.append(f"    {RENAMED.get(member, member)} = {constant.name},")
    return "\n".join(lines) + "\n};\n"


def constants(header: Header) -> str:
    enumerations = "\n".join(map(enumeration, header.groups))
    return f"""\
// {NOTICE}
// The C constants as scoped enumerations. zerolocus.h says what each means.
// They are in lower case because X11, which CAD hosts include, has macros such as None and Convex.
#pragma once

#include <zerolocus.h>

#include <cstdint>

namespace zerolocus {{

{enumerations}
}}  // namespace zerolocus
"""
