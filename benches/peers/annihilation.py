"""Fourier descriptors and matrix annihilation (Yalcin, Unel and Wolovich) in NumPy and LAPACK."""

import numpy as np
import scipy.fft
import scipy.linalg

from ..geometry import monomials, norms
from ..library import Array


def fourier_series(points: Array, harmonics: int) -> tuple[Array, Array]:
    """The centre, and complex c such that the curve is centre + Re Σ c[k-1]·exp(ikt)."""
    edges = np.roll(points, -1, axis=0) - points
    lengths = norms(edges)
    kept = lengths > 0
    points, edges, lengths = points[kept], edges[kept], lengths[kept]
    steps = 2 * np.pi * lengths / lengths.sum()
    slopes = edges / steps[:, None]
    first = np.exp(-1j * (np.cumsum(steps) - steps))
    waves = np.cumprod(np.broadcast_to(first, (harmonics, len(first))), axis=0)
    k = np.arange(1, harmonics + 1)[:, None]
    series = waves @ (np.roll(slopes, 1, axis=0) - slopes) / (np.pi * k**2)
    return steps @ (points + edges / 2) / (2 * np.pi), series


def trace(series: Array, count: int) -> Array:
    """The centred curve at `count` evenly spaced parameters."""
    return np.asarray(scipy.fft.irfft(np.vstack([[0, 0], series]), count, axis=0) * (count / 2))


def annihilate(points: Array, harmonics: int) -> tuple[Array, float, Array]:
    """The centre, the scale, and the equation's coefficients in (point - centre) / scale."""
    centre, series = fourier_series(points, harmonics)
    degree = 2 * harmonics
    # The FFT of sampled monomials gives the paper's convolution powers all at once.
    top = degree * harmonics
    curve = trace(series, scipy.fft.next_fast_len(2 * top + 1, real=True))
    scale = float(np.abs(curve).max())
    spectra = scipy.fft.rfft(monomials(curve / scale, degree))[:, : top + 1]
    matrix = np.hstack([spectra.real, spectra.imag[:, 1:]]).T
    _, r, order = scipy.linalg.qr(
        matrix, overwrite_a=True, mode="raw", pivoting=True, check_finite=False
    )
    equation = np.ones(len(order))
    equation[order[:-1]] = scipy.linalg.solve_triangular(r[:-1, :-1], -r[:-1, -1])
    return centre, scale, equation
