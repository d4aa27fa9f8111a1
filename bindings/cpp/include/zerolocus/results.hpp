// What the queries of an implicit model return. Arrays are interleaved, and matrices go by rows.
#pragma once

#include "views.hpp"

namespace zerolocus {

/// How a model was obtained. A figure that its method does not produce is empty.
struct Report {
    std::string method, stop_reason;
    std::vector<std::string> warnings;
    std::optional<bool> converged;
    std::optional<std::size_t> iterations, rank, kernel_dimension;
    std::optional<double> rms_distance, max_distance, gap;
    /// The monomials that interpolation was allowed to use.
    std::vector<std::size_t> support;
    /// From the zero set to the input, and the share of the zero set that no point supports.
    std::optional<double> rms_reverse_distance = {}, max_reverse_distance = {};
    std::optional<double> unsupported_share = {};
    /// The points that a robust loss discounted.
    std::optional<std::size_t> outliers = {};
    /// The least and greatest value of each parameter at which the distances were measured.
    std::vector<double> window = {};
    std::vector<std::string> parameters = {};
    /// The standard deviations of a fitted ellipse or ellipsoid.
    std::vector<double> centre_sd = {}, semi_axes_sd = {};
};

/// The local coordinates `matrix · (point − origin)`.
struct Frame {
    std::vector<double> origin, matrix;
};

template <class Coefficient>
struct Terms {
    std::vector<std::size_t> exponents;
    std::vector<Coefficient> coefficients;
};

struct Derivatives {
    std::vector<double> values, gradients, hessians;
};

struct Distances {
    /// Signed: negative inside.
    std::vector<double> distances;
    std::vector<double> feet, uncertainties;
};

struct Curvature {
    double mean, gaussian, greater, lesser;
    /// The two principal directions, or a curve's tangent and zero.
    std::vector<double> directions;
    /// If so, the rest is NaN.
    bool singular;
};

struct Measures {
    double length = 0, area = 0, volume = 0;
    std::vector<double> centroid, extent;
    double error = 0;
    bool certified = false;
};

/// The distance between two shapes, and the motion `rotation · point + translation` between them.
struct Comparison {
    double distance = 0;
    std::vector<double> rotation, translation;
    double residual = 0;
    bool symmetric = false;
};

struct Ellipsoid {
    std::vector<double> centre, semi_axes, directions;
};

/// What a fit claims, until Implicit::verify has proven it.
struct Certificate {
    /// `mᵀ·gram·m`, for `order` monomials m of `width` powers each.
    struct Square {
        std::size_t order = 0, width = 0;
        std::vector<std::size_t> exponents;
        std::vector<double> gram;
    };
    Shape shape = Shape::free;
    std::vector<Square> squares;
};

struct Topology {
    struct Piece {
        /// The ends or rims where it leaves the box; 0 if it is closed.
        std::size_t boundaries = 0;
        /// The innermost closed piece round this one.
        std::optional<std::size_t> parent;
        std::size_t genus = 0;
        std::vector<double> point;
    };
    Verdict verdict = Verdict::proven;
    std::vector<double> bounds;
    /// Empty unless the verdict is `proven`.
    std::optional<std::vector<Piece>> pieces;
    /// The points at which it is undecided.
    std::vector<double> doubts;
};

/// Everything may be left empty.
struct PlotOptions {
    std::vector<double> bounds = {};
    /// The azimuth and elevation of the eye, in degrees.
    std::vector<double> view = {};
    std::string title = {};
};

}  // namespace zerolocus
