"""The command on each platform, and models that travel between platforms."""

import csv
import math

import pytest
from hosts import ARM, CHECKOUT, CHOSEN, MANYLINUX, WINDOWS, on

RUNNABLE = ["native", *(triple for triple in (WINDOWS, ARM, MANYLINUX) if triple in CHOSEN)]
FIT = "--shape star --degree 4 --ordered"
PROMISES = ["star", "convex", "connected"]
# The centre of the ellipse, and a point 1 beyond its vertex.
PROBES = b"x,y\n10,20\n14,20\n"
DISTANCES = [-2, 1]


def column(table, name):
    return [float(row[name]) for row in csv.DictReader(table.splitlines())]


@on(WINDOWS, ARM)
def test_unicode_paths_crlf_and_saving_over_a_file(host, ellipse, tmp_path):
    folder = tmp_path / "Größe 点"
    folder.mkdir()
    (folder / "контур.csv").write_bytes("\r\n".join([*ellipse, ""]).encode("utf-8-sig"))
    (folder / "🌀.json").write_text("an older file")
    slash = "\\" if host.triple == WINDOWS else "/"
    points, model = (f"'{folder.name}{slash}{name}'" for name in ("контур.csv", "🌀.json"))
    host.command(f"fit {points} {FIT} -o {model}", cwd=tmp_path)
    assert sorted(path.name for path in folder.iterdir()) == ["контур.csv", "🌀.json"]

    # As Git or an editor would leave it.
    saved = folder / "🌀.json"
    saved.write_bytes(saved.read_bytes().replace(b"\n", b"\r\n"))
    assert host.command(f"verify {model}", cwd=tmp_path).startswith("proven star")
    areas = column(host.command(f"measure {model}", cwd=tmp_path), "area")
    assert areas == pytest.approx([math.pi * 3 * 2], rel=1e-4)


@on(WINDOWS, ARM)
def test_a_failed_save_names_the_path_and_leaves_nothing(host, tmp_path):
    done = host.attempt(
        host.command_file, "implicitize", "t", "t^2", "-o", "無/m.json", cwd=tmp_path
    )
    assert done.returncode == 1
    assert "cannot write 無/m.json" in done.stderr.decode()
    assert not list(tmp_path.iterdir())


@on(WINDOWS, ARM)
def test_threads_change_no_result(host, tmp_path):
    host.command("implicitize -o folium.json 3*t/(1+t^3) 3*t^2/(1+t^3)", cwd=tmp_path)
    points = [(k / 1000, 1) for k in range(20_000)]
    table = "".join(f"{x},{y}\n" for x, y in points).encode()
    one, three = (
        host.command(f"eval folium.json - --threads {count}", cwd=tmp_path, stdin=table)
        for count in (1, 3)
    )
    assert one == three
    values = column(one, "value")
    expected = [values[0] * (x**3 + y**3 - 3 * x * y) for x, y in points]
    assert values == pytest.approx(expected, abs=1e-9)


@pytest.fixture(scope="session")
def models(host_of, ellipse, tmp_path_factory):
    """A folder for each platform, with the models that it made."""
    folders = {}
    for triple in RUNNABLE:
        folder = folders[triple] = tmp_path_factory.mktemp("models")
        (folder / "points.csv").write_text("\n".join(ellipse))
        lines = [f"fit points.csv --shape {s} --degree 4 --ordered -o {s}.json" for s in PROMISES]
        for line in *lines, "implicitize 10+3*cos(t) 20+2*sin(t) -o exact.json":
            host_of(triple).command(line, cwd=folder)
    return folders


@pytest.mark.parametrize(
    ("writer", "reader"), [(a, b) for a in RUNNABLE for b in RUNNABLE if a != b]
)
def test_a_model_saved_on_one_platform_verifies_on_another(writer, reader, models, host_of):
    command, folder = host_of(reader).command, models[writer]
    for shape in PROMISES:
        assert command(f"verify {shape}.json", cwd=folder).startswith(f"proven {shape}")
    for name in *PROMISES, "exact":
        table = command(f"distance {name}.json -", cwd=folder, stdin=PROBES)
        assert column(table, "distance") == pytest.approx(DISTANCES, abs=1e-2)
    assert (folder / "exact.json").read_bytes() == (models[reader] / "exact.json").read_bytes()


@on(WINDOWS, ARM, MANYLINUX)
def test_models_of_the_first_release_verify(host):
    for name in (
        "ellipse-line-convex",
        "ellipse-separated",
        "ellipse-bounded",
        "ellipsoid-connected",
    ):
        verdict = host.command(f"verify {name}.json", cwd=CHECKOUT / "tests/saved/v1")
        assert verdict.startswith("proven")
