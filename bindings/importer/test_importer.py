"""zerolocus-import, on files of generated parts."""

import os
import subprocess
from pathlib import Path

import cad_parts as parts
import pytest
import zerolocus as zl
from zerolocus._cad.names import distinct_parts, occ

IMPORTER = Path(os.environ["ZEROLOCUS"]).with_name("zerolocus-import")


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words, status=0):
    done = subprocess.run([IMPORTER, *words], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    return done.stderr


def imported(name, *options):
    message = run(name, "-o", "solid.json", *options)
    return zl.Solid.load("solid.json"), message


def write_brep(shape):
    version = occ.TopTools_FormatVersion_VERSION_1
    assert occ.BRepTools.Write_s(shape, "part.brep", False, False, version)


@pytest.mark.parametrize("make", parts.STEP_PARTS)
def test_step(make):
    shape = make()
    parts.write_step(shape, "part.step")
    parts.assert_is(imported("part.step", "--strict")[0], shape)


def test_inches_become_millimetres():
    parts.write_step(parts.box((0, 0, 0), 25.4, 2, 3), "part.stp", "INCH")
    assert "INCH" in Path("part.stp").read_text()
    assert imported("part.stp")[0].measures().volume == pytest.approx(25.4 * 6)


@pytest.mark.parametrize("make", [parts.pear, parts.apple, parts.bowl, parts.assembly])
def test_brep(make):
    shape = make()
    write_brep(shape)
    parts.assert_is(imported("part.brep", "--strict")[0], shape)


@pytest.mark.parametrize("make", [parts.cam, parts.fitting])
def test_loose_faces_of_iges_are_sewn(make):
    shape = make()
    writer = occ.IGESControl_Writer("MM", 0)
    assert writer.AddShape(shape)
    assert writer.Write("part.igs")
    solid, message = imported("part.igs")
    assert "sewn into solids" in message
    parts.assert_is(solid, shape)


def test_what_is_left_out_is_told():
    lid, *others = distinct_parts(parts.box((5, 0, 0), 1, 1, 1), "Face")
    line = parts.edge(parts.point(0, 0, 5), parts.point(1, 1, 5))
    write_brep(parts.compound(parts.box((0, 0, 0), 1, 2, 3), lid, line))
    assert "--strict" in run("part.brep", "-o", "solid.json", "--strict", status=1)
    assert not Path("solid.json").exists()
    solid, message = imported("part.brep")
    assert "warning: 1 curve outside any face is left out\n" in message
    assert "warning: 1 face outside any solid is left out\n" in message
    assert solid.face_count == 6
    assert imported("part.brep", "--open")[0].face_count == 7

    write_brep(parts.compound(*others))
    solid, message = imported("part.brep")
    assert "so they are an open shell" in message
    assert not solid.closed


def test_bad_files_and_command_lines():
    parts.write_step(parts.cam(), "whole.step")
    whole = Path("whole.step").read_bytes()
    faults = {
        b"": "empty",
        b"PK\3\4": "compressed",
        b"x,y,z\n": "not a STEP",
        whole[:9000]: "damaged",
    }
    for contents, fault in faults.items():
        Path("part.step").write_bytes(contents)
        assert fault in run("part.step", "-o", "solid.json", status=1)
    assert "No such file" in run("missing.step", "-o", "solid.json", status=1)
    assert not Path("solid.json").exists()
    assert "Usage" in run("whole.step", status=2)
    assert "replace the part" in run("whole.step", "-o", "whole.step", status=2)
    assert "--tolerance" in run("whole.step", "-o", "a.json", "--tolerance", "wide", status=2)
