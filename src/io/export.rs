//! Pictures, meshes and source code.
