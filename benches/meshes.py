"""Triangle meshes as arrays: reading, sampling and topology."""

from importlib import import_module
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .geometry import unit
from .inputs import Cloud
from .library import Array

# Vertices and triangles.
Mesh = tuple[Array, Array]


def read(path: Path) -> Mesh:
    meshes = import_module("pymeshlab").MeshSet()
    meshes.load_new_mesh(str(path))
    meshes.meshing_remove_duplicate_vertices()
    return meshes.current_mesh().vertex_matrix(), meshes.current_mesh().face_matrix()


def samples(mesh: Mesh, count: int, random: np.random.Generator) -> Cloud:
    """Points drawn by area, each with the normal of its triangle."""
    corners = mesh[0][mesh[1]]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    drawn = random.choice(len(areas), count, p=areas / areas.sum())
    points = np.einsum("nk,nkx->nx", random.dirichlet(np.ones(3), count), corners[drawn])
    return points, unit(normals[drawn])


def topology(mesh: Mesh) -> tuple[int, int]:
    """The number of pieces, and the Euler characteristic."""
    used, triangles = np.unique(mesh[1], return_inverse=True)
    sides = triangles.reshape(-1, 3)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    edges = np.unique(np.sort(sides, axis=1), axis=0)
    graph = coo_array((np.ones(len(edges)), edges.T), shape=(len(used), len(used)))
    return connected_components(graph)[0], len(used) - len(edges) + len(mesh[1])
