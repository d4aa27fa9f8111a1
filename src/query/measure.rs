//! Distance, curvature, invariants, contours and meshes of implicit shapes.
