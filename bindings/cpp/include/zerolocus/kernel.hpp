// Kernels of the caller's matrices.
#pragma once

#include "views.hpp"

namespace zerolocus {

/// A view of a matrix. A `leading_dimension` of 0 means packed.
struct MatrixView {
    Span<double> entries;
    std::size_t rows, columns;
    Layout layout = Layout::row_major;
    std::size_t leading_dimension = 0;

    /// The entries, once it is known that there are enough.
    const double *data() const {
        const bool by_rows = layout == Layout::row_major;
        const std::size_t lines = by_rows ? rows : columns, length = by_rows ? columns : rows;
        const std::size_t step = leading_dimension > 0 ? leading_dimension : length,
                          size = entries.size();
        detail::require(
            lines == 0 || length == 0 || (length <= size && lines - 1 <= (size - length) / step),
            "the matrix has fewer entries than its shape needs");
        return entries.data();
    }
};

struct Kernel {
    std::size_t rank = 0, nullity = 0;
    double gap = 0;
    /// Largest first. An exact kernel has none.
    std::vector<double> singular_values;
    /// One vector after another.
    std::vector<double> basis;
    /// For an exact kernel, each vector as coprime integers or residues, in digits.
    std::vector<std::vector<std::string>> exact_basis;
};

struct KernelVector {
    std::vector<double> vector;
    bool converged = false;
    double residual = 0;
    std::size_t iterations = 0;
};

namespace detail {

using OwnedKernel = Owner<zl_kernel, zl_kernel_free>;

inline Kernel read_kernel(const OwnedKernel &raw, Basis basis) {
    const Call call;
    Kernel kernel;
    check(zl_kernel_rank(raw.get(), &kernel.rank, &kernel.nullity, &kernel.gap));
    if (basis != Basis::none) kernel.basis = call.array<double>(zl_kernel_basis, raw.get());
    if (basis != Basis::exact && basis != Basis::hexadecimal) {
        kernel.singular_values = call.array<double>(zl_kernel_singular_values, raw.get());
        return kernel;
    }
    for (const auto &line : split(call.text(zl_kernel_exact_basis, raw.get()), '\n'))
        kernel.exact_basis.push_back(split(line, ' '));
    return kernel;
}

}  // namespace detail

/// Singular values up to `tolerance` times the largest count as zero; 0 means rounding.
inline Kernel kernel(const MatrixView &matrix, Basis basis = Basis::orthonormal,
                     double tolerance = 0, const Control &control = {}) {
    const detail::Call call(control);
    return detail::read_kernel(
        call.make<detail::OwnedKernel>(zl_kernel_from_matrix, matrix.data(), matrix.rows,
                                       matrix.columns, detail::raw(matrix.layout),
                                       matrix.leading_dimension, detail::raw(basis), tolerance,
                                       call.control()),
        basis);
}

/// The exact kernel of integers, decimals or fractions written as text: "1 1/3; 0.25 1e30".
inline Kernel exact_kernel(const std::string &entries, std::size_t rows, std::size_t columns,
                           Layout layout = Layout::row_major, const Control &control = {}) {
    const detail::Call call(control);
    return detail::read_kernel(
        call.make<detail::OwnedKernel>(zl_kernel_from_text, detail::c_text(entries), rows, columns,
                                       detail::raw(layout), call.control()),
        Basis::exact);
}

/// The kernel of a matrix as it is pasted: "[1 1/3; 0.25 1e30]". See zl_kernel_parse.
inline Kernel parse_kernel(const std::string &matrix, Basis basis = Basis::exact,
                           double tolerance = 0, std::optional<std::uint64_t> modulus = {},
                           const Control &control = {}) {
    const detail::Call call(control);
    const std::string prime = modulus ? std::to_string(*modulus) : "";
    return detail::read_kernel(
        call.make<detail::OwnedKernel>(zl_kernel_parse, detail::c_text(matrix), detail::raw(basis),
                                       tolerance, prime.c_str(), call.control()),
        basis);
}

/// One approximate kernel vector. Look at `converged` before using it.
inline KernelVector kernel_vector(const MatrixView &matrix,
                                  Iteration iteration = Iteration::inverse, double tolerance = 0,
                                  std::size_t max_iterations = 0, const Control &control = {}) {
    const double *entries = matrix.data();
    KernelVector found;
    found.vector.resize(matrix.rows > 0 ? matrix.columns : 0);
    std::int32_t converged = 0;
    const detail::Call call(control);
    call.check(zl_kernel_vector(
        entries, matrix.rows, matrix.columns, detail::raw(matrix.layout), matrix.leading_dimension,
        detail::raw(iteration), tolerance, max_iterations, call.control(), found.vector.data(),
        found.vector.size(), &converged, &found.residual, &found.iterations));
    found.converged = converged != 0;
    return found;
}

}  // namespace zerolocus
