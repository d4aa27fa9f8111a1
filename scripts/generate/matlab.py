"""The MEX gateway's handle types, and the names that MATLAB has for the constants."""

from .header import NOTICE, Constant, Group, Header, camel_case


def table_name(group: Group) -> str:
    return f"{group.prefix.lower()}_choices"


def spelling(group: Group, constant: Constant) -> str:
    """An error's identifier is in camel case, and any other choice has hyphens."""
    member = group.member(constant)
    if group.is_statuses:
        return member[0].lower() + camel_case(member)[1:]
    return member.lower().replace("_", "-")


def declarations(header: Header) -> str:
    kinds = "".join(f"    {name.upper()},\n" for name in header.handles)
    members = "".join(f"    zl_{name} *{name};\n" for name in header.handles)
    tables = "".join(f"extern const Choice {table_name(group)}[];\n" for group in header.groups)
    return f"""\
/* {NOTICE} Only gateway.h includes it. */

typedef enum {{
{kinds}}} Kind;

typedef union {{
{members}}} Handle;

void free_handle(Kind, Handle);
/* The name of the MATLAB class that holds this kind, if one does. */
const char *class_name(Kind);

/* A list of these ends with a NULL name. */
typedef struct {{
    const char *name;
    int32_t code;
}} Choice;

{tables}"""


def table(group: Group) -> str:
    rows = "".join(f'    {{"{spelling(group, c)}", {c.name}}},\n' for c in group.constants)
    return f"const Choice {table_name(group)}[] = {{\n{rows}    {{0}},\n}};\n"


def definitions(header: Header) -> str:
    cases = "".join(
        f"        case {name.upper()}: zl_{name}_free(handle.{name}); break;\n"
        for name in header.handles
    )
    classes = "".join(f'        "{camel_case(name)}",\n' for name in header.handles)
    tables = "\n".join(map(table, header.groups))
    return f"""\
/* {NOTICE} */
#include "gateway.h"

void free_handle(Kind kind, Handle handle) {{
    switch (kind) {{
{cases}    }}
}}

const char *class_name(Kind kind) {{
    static const char *const names[] = {{
{classes}    }};
    return names[kind];
}}

{tables}"""
