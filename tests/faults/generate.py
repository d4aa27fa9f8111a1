"""generate.py HEADER FOLDER: describes every export to the fault suite, in exports.h and exports.c.

For `zl_name` it writes `add_name`, which takes the inputs alone and records a call. The role of
each parameter follows from the conventions of the header, and one that fits none is an error.
"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

DECLARATION = re.compile(r"/\*\*((?:(?!\*/).)*)\*/\nint32_t zl_(\w+)\(([^)]*)\);", re.DOTALL)
ROLES = [
    (r"const zl_control \*\w+", "CONTROL"),
    (r"const zl_\w+ \*const \*\w+", "HANDLES"),
    (r"const zl_\w+ \*\w+", "HANDLE"),
    (r"zl_\w+ \*\*\w+", "NEW_HANDLE"),
    (r"zl_\w+ \*\w+", "CHANGED_HANDLE"),
    (r"zl_\w+_callback \w+", "CALLBACK"),
    (r"void \*\w+", "USER_DATA"),
    (r"const char \*path", "PATH"),
    (r"const char \*\w+", "TEXT"),
    (r"const double \*\w+", "NUMBERS"),
    (r"const size_t \*\w+", "SIZES"),
    (r"const uint8_t \*\w+", "BYTES"),
    (r"size_t \w*capacity", "CAPACITY"),
    (r"size_t \w+", "SIZE"),
    (r"int32_t \w+", "CHOICE"),
    (r"double \w+", "NUMBER"),
    (r"(double|size_t|u?int\d+_t|char) \*\w+", "SCALAR"),
]
MEMBERS = {"CAPACITY": "size", "SIZE": "size", "CHOICE": "choice", "NUMBER": "number"}
OUTPUTS = {"BUFFER", "SCALAR"}
SUPPLIED = {"CONTROL", "NEW_HANDLE", "CAPACITY", *OUTPUTS}


@dataclass
class Parameter:
    declaration: str
    role: str

    @property
    def name(self) -> str:
        return re.split(r"\W", self.declaration)[-1]

    @property
    def c_type(self) -> str:
        return self.declaration.removesuffix(self.name)

    @property
    def member(self) -> str:
        return MEMBERS.get(self.role, "pointer")

    def description(self) -> str:
        base = self.c_type.removeprefix("const ").split()[0]
        size = f"sizeof({base})" if self.role in OUTPUTS else "0"
        return f'{{"{self.name}", "{base}", {self.role}, {size}}}'


def parameters_of(text: str) -> list[Parameter]:
    parameters: list[Parameter] = []
    for declaration in map(str.strip, text.split(",")):
        roles = [role for pattern, role in ROLES if re.fullmatch(pattern, declaration)]
        if not roles:
            sys.exit(f"the fault suite has no role for the parameter `{declaration}`")
        if roles[0] == "CAPACITY":
            parameters[-1].role = "BUFFER"
        parameters.append(Parameter(declaration, roles[0]))
    return parameters


def definitions(name: str, signature: str, comment: str, parameters: list[Parameter]) -> str:
    numbered = list(enumerate(parameters))
    arguments = ", ".join(f"({p.c_type})values[{i}].{p.member}" for i, p in numbered)
    stores = "".join(
        f"    call->values[{i}].{p.member} = {'(void *)' * (p.member == 'pointer')}{p.name};\n"
        for i, p in numbered
        if p.role not in SUPPLIED
    )
    mentions = ", ".join(str(int(word in comment)) for word in ("NULL", "NaN", "infinit"))
    described = ", ".join(p.description() for p in parameters)
    return f"""
static int32_t invoke_{name}(const Value *values) {{ return zl_{name}({arguments}); }}
static const Export export_{name} = {{
    "zl_{name}", invoke_{name}, {mentions}, {len(parameters)}, {{{described}}}}};
{signature} {{
    Call *call = add_call(&export_{name});
{stores}    return call;
}}
"""


def main(header: str, folder: Path) -> None:
    declared, defined, exports = ['#include "call.h"'], ['#include "exports.h"'], []
    for comment, name, text in DECLARATION.findall(header):
        parameters = parameters_of(text)
        inputs = ", ".join(p.declaration for p in parameters if p.role not in SUPPLIED)
        signature = f"Call *add_{name}({inputs or 'void'})"
        declared.append(f"{signature};")
        defined.append(definitions(name, signature, comment, parameters))
        exports.append(name)
    types = re.findall(r"^void zl_(\w+)_free\(", header, re.MULTILINE)
    known = {"version", *exports, *(f"{name}_free" for name in types)}
    if unknown := set(re.findall(r"\bzl_(\w+)\(", header)) - known:
        sys.exit(f"the fault suite cannot call {sorted(unknown)}")
    defined += [f"static void free_{t}(void *handle) {{ zl_{t}_free(handle); }}" for t in types]
    listed_types = "".join(f'{{"zl_{name}", free_{name}}}, ' for name in types)
    listed_exports = "".join(f"&export_{name}, " for name in exports)
    defined.append(f"const HandleType handle_types[] = {{{listed_types}{{NULL, NULL}}}};")
    defined.append(f"const Export *const exports[] = {{{listed_exports}NULL}};")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "exports.h").write_text("\n".join(declared) + "\n")
    (folder / "exports.c").write_text("\n".join(defined) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).read_text(encoding="utf-8"), Path(sys.argv[2]))
