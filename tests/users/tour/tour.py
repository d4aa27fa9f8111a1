"""Fits, implicitizes, takes a kernel and intersects."""

import numpy as np
import zerolocus

t = 2 * np.pi * np.arange(64) / 64
ellipse = zerolocus.fit(np.column_stack([2 * np.cos(t), np.sin(t)]), shape="convex", degree=2)
print(f"fit {ellipse.distances([3, 0]).distances:.9f}")

folium = zerolocus.Parametric.from_formulas("3*t/(1+t^3)", "3*t^2/(1+t^3)")
print(f"implicitize {zerolocus.implicitize(folium, mode='exact').degree}")

(vector,) = zerolocus.kernel([[1, 2, 3], [4, 5, 6]], "echelon").basis
print("kernel", *(f"{entry:.9f}" for entry in vector))

saddle = zerolocus.Parametric.from_formulas("u", "v", "u*v").with_domain([[0, 1], [0, 1]])
print(f"intersect {saddle.intersect_rays([0.5, 0.25, 2], [0, 0, -1], which='first').t[0]:.9f}")
