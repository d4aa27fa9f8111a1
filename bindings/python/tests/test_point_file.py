"""Point files."""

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
