"""Solids from OpenCASCADE's shapes and from STEP files, through the extra `cad`."""

import subprocess
import sys
from types import SimpleNamespace

import cad_parts as parts
import pytest
import zerolocus as zl
from zerolocus._cad.names import distinct_parts


@pytest.mark.parametrize("make", parts.PARTS)
def test_a_generated_part(make):
    shape = make()
    parts.assert_is(zl.Solid.from_cad(shape), shape)


def test_primitives_are_recognized_in_nurbs():
    solid = zl.Solid.from_cad(parts.fitting_as_nurbs())
    assert solid.implicit_face_count == solid.face_count


def test_a_step_file_in_inches_is_read_in_millimetres(tmp_path):
    shape = parts.assembly()
    parts.write_step(shape, tmp_path / "part.step", "INCH")
    assert "INCH" in (tmp_path / "part.step").read_text()
    parts.assert_is(zl.Solid.from_step(tmp_path / "part.step"), shape)


def test_files_that_are_no_step(tmp_path):
    with pytest.raises(zl.FileError, match=r"missing\.step"):
        zl.Solid.from_step(tmp_path / "missing.step")
    for text, fault in (("solid cube", "not a STEP"), ("ISO-10303-21;\nHEADER;", "damaged")):
        (tmp_path / "part.step").write_text(text)
        with pytest.raises(zl.ParseError, match=fault):
            zl.Solid.from_step(tmp_path / "part.step")


def test_the_wrappers_of_cadquery_and_build123d():
    """Stand-ins with the attributes that the two libraries have."""
    shapes = [SimpleNamespace(wrapped=parts.box((x, 0, 0), 1, 2, 3)) for x in (0, 5)]
    workplane = SimpleNamespace(vals=lambda: shapes)
    assembly = SimpleNamespace(toCompound=lambda: shapes[0])
    for given, faces in ((workplane, 12), (assembly, 6), (SimpleNamespace(part=shapes[1]), 6)):
        assert zl.Solid.from_cad(given).face_count == faces
    with pytest.raises(TypeError, match="CadQuery"):
        zl.Solid.from_cad("part.step")


def test_what_is_left_out_or_changed_is_told():
    block = parts.box((0, 0, 0), 1, 2, 3)
    lid, *others = distinct_parts(parts.box((5, 0, 0), 1, 1, 1), "Face")
    with pytest.warns(UserWarning, match="1 face outside any solid is left out") as caught:
        assert zl.Solid.from_cad(parts.compound(block, lid)).face_count == 6
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="inside out"):
        assert zl.Solid.from_cad(block.Reversed()).measures().volume == pytest.approx(6)
    with pytest.warns(UserWarning, match="open shell: face . has an edge"):
        assert not zl.Solid.from_cad(parts.compound(*others)).closed
    assert zl.Solid.from_cad(parts.compound(block, lid), open=True).face_count == 7


def test_without_opencascade_the_extra_is_named():
    code = "import sys; sys.modules['OCP'] = None; import zerolocus; zerolocus.Solid.from_step('a')"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert "pip install 'zerolocus[cad]'" in done.stderr
