"""Screened Poisson reconstruction (Kazhdan and Hoppe, 2013), as pymeshlab runs it by default."""

from collections.abc import Callable
from importlib import import_module

import numpy as np

from ..library import Array

DEPTH = 8


def prepared(points: Array, normals: Array | None) -> Callable[[], tuple[Array, Array]]:
    """The call that gives vertices and triangles. Copying the points in is not part of it."""
    pymeshlab = import_module("pymeshlab")
    meshes = pymeshlab.MeshSet()
    if normals is None:
        meshes.add_mesh(pymeshlab.Mesh(points))
        meshes.compute_normal_for_point_clouds()
    else:
        meshes.add_mesh(pymeshlab.Mesh(vertex_matrix=points, v_normals_matrix=normals))

    def reconstruct() -> tuple[Array, Array]:
        meshes.set_current_mesh(0)
        meshes.generate_surface_reconstruction_screened_poisson(depth=DEPTH, threads=1)
        return meshes.current_mesh().vertex_matrix(), meshes.current_mesh().face_matrix()

    return reconstruct


def distances(points: Array, vertices: Array, triangles: Array) -> Array:
    """From points to a mesh, by MeshLab."""
    pymeshlab = import_module("pymeshlab")
    meshes = pymeshlab.MeshSet()
    meshes.add_mesh(pymeshlab.Mesh(vertices, triangles.astype(np.int32)))
    meshes.add_mesh(pymeshlab.Mesh(points))
    meshes.compute_scalar_by_distance_from_another_mesh_per_vertex(
        measuremesh=1, refmesh=0, signeddist=False
    )
    return np.array(meshes.mesh(1).vertex_scalar_array())
