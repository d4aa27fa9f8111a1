"""The constants, handle types and functions of zerolocus.h, as cbindgen writes them."""

import re
from dataclasses import dataclass
from itertools import pairwise, takewhile

NOTICE = "Generated from include/zerolocus.h by `make header`."
COMMENT = r"/\*\*((?:(?!\*/).)*)\*/\n"

# The bindings name a group of constants after its prefix, except for these.
GROUP_NAMES = {
    "BRANCH": "BranchKind",
    "DECIMAL": "DecimalMark",
    "ERROR": "ErrorKind",
    "HIT": "HitKind",
    "HITS": "WhichHits",
    "IMPLICITIZE": "ImplicitizeMode",
    "OUTLINE": "OutlineMethod",
    "OVERLAP": "OverlapEnd",
    "PREIMAGE": "PreimageFlag",
    "REPORT": "ReportField",
    "TOPOLOGY": "Verdict",
}


def camel_case(words: str) -> str:
    """LINE_CONVEX as LineConvex."""
    return words.title().replace("_", "")


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    doc: str


@dataclass(frozen=True)
class Group:
    """The constants that are the alternatives of one argument, or the flags of one output."""

    name: str
    prefix: str
    constants: list[Constant]

    def member(self, constant: Constant) -> str:
        """LINE_CONVEX, for ZL_SHAPE_LINE_CONVEX."""
        return constant.name.removeprefix(f"ZL_{self.prefix}_")

    @property
    def is_flags(self) -> bool:
        return self.name.endswith("Flag")

    @property
    def is_statuses(self) -> bool:
        return self.prefix == "ERROR"


@dataclass(frozen=True)
class Parameter:
    declaration: str

    @property
    def name(self) -> str:
        return re.split(r"\W", self.declaration)[-1]

    @property
    def c_type(self) -> str:
        return self.declaration.removesuffix(self.name).strip()

    @property
    def is_capacity(self) -> bool:
        """Whether this is the capacity of the buffer before it."""
        return self.c_type == "size_t" and self.name.endswith("capacity")


@dataclass(frozen=True)
class Function:
    name: str
    result: str
    parameters: list[Parameter]
    doc: str


def prose(comment: str) -> str:
    """The words of a comment, on one line."""
    return " ".join(re.sub(r"^ \*", "", comment, flags=re.MULTILINE).split())


def parameters_of(text: str) -> list[Parameter]:
    return [Parameter(part.strip()) for part in text.split(",") if part != "void"]


def runs_of(constants: list[Constant]) -> list[list[Constant]]:
    """A group ends where the numbering starts again, or the first word after ZL_ changes."""
    runs = [[constants[0]]]
    for before, constant in pairwise(constants):
        same_word = before.name.split("_")[1] == constant.name.split("_")[1]
        if same_word and constant.value > before.value:
            runs[-1].append(constant)
        else:
            runs.append([constant])
    return runs


class Header:
    """Every declaration of the header, in its order."""

    def __init__(self, text: str) -> None:
        def declared(pattern: str) -> list[tuple[str, ...]]:
            return re.findall(COMMENT + pattern, text, re.DOTALL)

        # Each handle type, without its `zl_`, and what it is.
        self.handles = {name: prose(doc) for doc, name in declared(r"typedef struct zl_(\w+) ")}
        self.callbacks = [
            Function(name, result, parameters_of(parameters), prose(doc))
            for doc, result, name, parameters in declared(r"typedef (\w+) \(\*(\w+)\)\(([^)]*)\)")
        ]
        self.functions = [
            Function(name, result.strip(), parameters_of(parameters), prose(doc))
            for doc, result, name, parameters in declared(r"([\w *]+?)(zl_\w+)\(([^)]*)\);")
        ]
        self.success, *constants = (
            Constant(name, int(value), prose(doc))
            for doc, name, value in declared(r"#define (ZL_\w+) (-?\d+)\n")
        )
        self.groups = [self._group(run) for run in runs_of(constants)]

        # A declaration that the patterns missed would silently be missing from every binding.
        found = {function.name for function in self.functions}
        found |= {constant.name for constant in (self.success, *constants)}
        named = re.findall(r"^(?:#define |\w[\w *]*?)(ZL_\w+|zl_\w+(?=\())", text, re.MULTILINE)
        if missed := set(named) - found:
            raise ValueError(f"these have no comment, or an unknown form: {sorted(missed)}")

    def _group(self, run: list[Constant]) -> Group:
        # The prefix is the words that all names share, between ZL and their last one.
        columns = zip(*(constant.name.split("_")[1:-1] for constant in run), strict=False)
        shared = takewhile(lambda words: len(set(words)) == 1, columns)
        prefix = "_".join(words[0] for words in shared)
        name = camel_case(prefix)
        # The bare name belongs to the handle's class.
        if {prefix.lower(), f"{prefix.lower()}s"} & self.handles.keys():
            name += "Kind"
        return Group(GROUP_NAMES.get(prefix, name), prefix, run)
