"""The binding against zerolocus.h: every function, prototype and constant."""

import inspect
import re
from pathlib import Path

import pytest
import zerolocus as zl
from zerolocus import _choices, _library, _prototypes

CHECKOUT = Path(__file__).resolve().parents[3]
HEADER = re.sub(r"/\*.*?\*/", "", (CHECKOUT / "include/zerolocus.h").read_text("utf-8"), flags=re.S)
CONSTANTS = {name: int(value) for name, value in re.findall(r"#define (ZL_\w+) (\S+)", HEADER)}
NUMBERS = {
    "byte": "uint8_t",
    "char": "char",
    "double": "double",
    "int": "int32_t",
    "size": "size_t",
    "uint64": "uint64_t",
}
OTHERS = {
    "text": "const char *",
    "path": "const char *",
    "progress": "zl_progress_callback",
    "sampler": "zl_sample_callback",
    "context": "void *",
}


def declared_types(parameters):
    return [re.sub(r"\w+$", "", part.strip()).strip() for part in parameters.split(",")]


DECLARED = {
    name: (result.strip(), declared_types(parameters))
    for result, name, parameters in re.findall(r"^([\w *]+?)(zl_\w+)\(([^)]*)\);", HEADER, re.M)
}
BOUND = vars(_library.lib)


def bound_types(kind, form):
    """The C types that one parameter of a prototype stands for."""
    if kind in OTHERS:
        return [OTHERS[kind]]
    if number := NUMBERS.get(kind):
        pointer = f"{number} *"
        forms = {"": [number], "*": [f"const {pointer}"], "&": [pointer], "[]": [pointer, "size_t"]}
        return (forms | {"[?]": [pointer, "size_t", "size_t *"]})[form]
    forms = {"": "const {} *", "!": "{} *", "&": "{} **", "*": "const {} *const *"}
    return [forms[form].format(f"zl_{kind}")]


def test_every_function_is_bound_with_the_headers_prototype():
    assert set(DECLARED) == set(re.findall(r"\b(zl_\w+)\(", HEADER))
    bound = {"zl_version": ("const char *", [""])}
    for name, function in BOUND.items():
        types = [c for kind, form, _ in function.parameters for c in bound_types(kind, form)]
        assert len(function.raw.argtypes) == len(types)
        bound[name] = "int32_t", types
        for kind, form, _ in function.parameters:
            if form == "&" and kind not in NUMBERS:
                bound[f"zl_{kind}_free"] = "void", [f"zl_{kind} *"]
    assert bound == DECLARED


def test_arguments_have_the_headers_names():
    """Two neighbours of one type could be swapped with no change in the types."""
    for name, function in BOUND.items():
        declared = iter(re.findall(r"\w+", re.search(rf"\b{name}\(([^)]*)", HEADER)[1]))
        assert all(label in declared for *_, label in function.parameters if label), name


def test_every_function_is_called_by_the_package():
    files = set(Path(zl.__file__).parent.glob("*.py")) - {Path(_prototypes.__file__)}
    source = "".join(file.read_text("utf-8") for file in files)
    # Parametric.load goes through zl_parametric_from_buffer, to keep the bytes for a pickle.
    assert set(re.findall(r"\blib\.(zl_\w+)", source)) == set(BOUND) - {"zl_parametric_load"}


@pytest.mark.parametrize("kind", _library.CALLBACKS)
def test_callbacks_have_the_headers_prototype(kind):
    result, parameters = re.search(rf"(\w+) \(\*{OTHERS[kind]}\)\(([^)]*)\)", HEADER).groups()
    names = {"void *": "c_void_p", "double": "c_double", "double *": "LP_c_double"}
    expected = [names[c.removeprefix("const ")] for c in declared_types(parameters)]
    callback = _library.CALLBACKS[kind]
    assert [c.__name__ for c in callback._argtypes_] == expected
    assert (result, callback._restype_) == ("int32_t", _library.ctypes.c_int32)


def test_every_constant_has_the_headers_value():
    bound = {f"ZL_ERROR_{status.name}" if status else "ZL_OK": status for status in zl.Status}
    for group in vars(_choices).values():
        prefix = re.match(r"The (ZL_\w+) constants", str(getattr(group, "__doc__", "")))
        for member in group if prefix else ():
            code = member
            if isinstance(member, _choices.Choice):
                code = _choices.encode(group, member.name.lower(), "choice")
                assert _choices.decode(group, code) is member
            bound[prefix[1] + member.name] = code
    assert bound == CONSTANTS


def test_the_version_is_the_crates():
    assert f'\nversion = "{zl.__version__}"\n' in (CHECKOUT / "Cargo.toml").read_text("utf-8")


def test_everything_public_has_help():
    for name in set(zl.__all__) - {"Progress"}:
        public = getattr(zl, name)
        assert public.__doc__, name
        for label, member in inspect.getmembers(public):
            is_ours = inspect.isfunction(member) or inspect.ismethod(member)
            if not label.startswith("_") and (is_ours or isinstance(member, property)):
                assert member.__doc__, f"{name}.{label}"
