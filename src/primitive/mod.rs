//! Planes, spheres, cylinders, cones and tori; in the plane, lines, circles and ellipses.
