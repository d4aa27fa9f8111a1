"""Point files."""

import io

import numpy as np
import pytest
import zerolocus as zl


def test_a_file_with_normals(tmp_path):
    (tmp_path / "scan.csv").write_text("x,y,z,nx,ny,nz\n1,2,3,0,0,1\n4,5,6,1,0,0\n")
    found = zl.read_points(tmp_path / "scan.csv")
    assert found.points.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert found.normals.tolist() == [[0, 0, 1], [1, 0, 0]]
    assert (found.weights, found.notes) == (None, ())


def test_columns_decimal_commas_and_skipped_lines():
    content = b"7;7;7\nmass;north;east\n2;1,500;3\n4;2,250;5\n"
    found = zl.parse_points(content, columns="east,north,weight=1", decimal="comma", skip_lines=1)
    assert found.points.tolist() == [[3, 1.5], [5, 2.25]]
    assert (found.weights.tolist(), found.normals) == ([2, 4], None)


def test_what_is_passed_over_is_noted():
    assert "id" in " ".join(zl.parse_points(b"id,x,y\n1,5,6\n2,7,8\n").notes)


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", ["<f8", ">f8", "<f4", "<i2", ">u4"])
def test_arrays_as_numpy_saves_them(kind, order):
    points = np.array([[7, 2, 3], [4, 5, 6], [9, 8, 1], [2, 0, 4]], kind, order=order)
    assert zl.parse_points(saved(points)).points.tolist() == points.tolist()


def test_a_structured_array_and_a_depth_image_with_holes():
    fields = np.array([(9, 2, 1), (9, 4, 3)], [("intensity", "u1"), ("y", "f4"), ("x", "f8")])
    assert zl.parse_points(saved(fields)).points.tolist() == [[1, 2], [3, 4]]
    image = np.arange(18.0).reshape(2, 3, 3) ** 2
    image[0, 1] = np.nan
    with pytest.raises(zl.NotFiniteError):
        zl.parse_points(saved(image))
    found = zl.parse_points(saved(image), skip_invalid=True)
    assert found.points.tolist() == np.delete(image.reshape(6, 3), 1, 0).tolist()
    assert found.skipped == 1


def test_faces_are_sampled_with_their_normals():
    square = b"v 0 0 1\nv 2 0 1\nv 2 2 1\nv 0 2 1\nf 1 2 3 4\n"
    assert zl.parse_points(square).unsampled_faces == 1
    found = zl.parse_points(square, face_samples=400)
    assert found.normals.tolist() == [[0, 0, 1]] * 400
    assert found.points.mean(0) == pytest.approx([1, 1, 1], abs=0.02)
