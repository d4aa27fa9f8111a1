// Views of the caller's arrays. They copy nothing, so use them as arguments and do not keep them.
#pragma once

#include <initializer_list>
#include <iterator>
#include <type_traits>

#include "core.hpp"

namespace zerolocus {
namespace detail {

template <class Range>
using Element =
    std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<const Range &>()))>>;

template <class Range, class T>
using IfHolds = std::enable_if_t<std::is_same_v<Element<Range>, T>, int>;

/// Eigen's matrices and blocks, which may have strides and either storage order.
template <class Range, class = void>
inline constexpr bool is_matrix = false;
template <class Range>
inline constexpr bool is_matrix<Range, std::void_t<decltype(std::declval<Range>().innerStride())>> =
    true;

}  // namespace detail

/// Contiguous elements: a std::vector, std::array, std::span, C array, braced list or Eigen vector.
template <class T>
class Span {
public:
    Span() = default;
    // A template, so that a literal 0 is never taken for a pointer.
    template <class Pointer,
              std::enable_if_t<
                  std::is_convertible_v<Pointer, const T *> && std::is_pointer_v<Pointer>, int> = 0>
    Span(Pointer data, std::size_t size) : data_(data), size_(size) {}
    Span(std::initializer_list<T> list) : Span(std::data(list), list.size()) {}

    template <class Range, detail::IfHolds<Range, T> = 0>
    Span(const Range &range) : Span(std::data(range), static_cast<std::size_t>(std::size(range))) {
        if constexpr (detail::is_matrix<Range>) {
            static_assert(Range::IsVectorAtCompileTime || Range::IsRowMajor,
                          "a matrix is passed by rows");
            expect_packed(range);
        }
    }

    /// NULL if there are no elements, which is how C leaves an input out.
    const T *data() const noexcept { return size_ > 0 ? data_ : nullptr; }
    std::size_t size() const noexcept { return size_; }

    /// The elements of an input that C reads `size` of.
    const T *exactly(std::size_t size, const char *name) const {
        if (size_ != size) {
            detail::require(false, std::string(name) + " has " + std::to_string(size_) +
                                       " numbers, not " + std::to_string(size));
        }
        return data();
    }

    /// The same for an input that may be left empty.
    const T *optional(std::size_t size, const char *name) const {
        return size_ == 0 ? nullptr : exactly(size, name);
    }

    template <class Matrix>
    static void expect_packed(const Matrix &matrix) {
        const bool packed = matrix.innerStride() == 1 &&
                            (matrix.outerSize() <= 1 || matrix.outerStride() == matrix.innerSize());
        if (!packed) detail::require(false, "the matrix has gaps between its entries; pass a copy");
    }

private:
    const T *data_ = nullptr;
    std::size_t size_ = 0;
};

/// Interleaved points.
class Points {
public:
    Points() = default;

    /// Interleaved coordinates. A call on a shape takes the dimension from it if that is 0.
    Points(Span<double> coordinates, std::size_t dimension)
        : coordinates_(coordinates), dimension_(dimension) {}
    Points(std::initializer_list<double> coordinates) : coordinates_(coordinates) {}

    /// Bare coordinates, or an Eigen matrix in which each point is contiguous, such as Matrix3Xd.
    template <class Range, detail::IfHolds<Range, double> = 0>
    Points(const Range &range)
        : coordinates_(std::data(range), static_cast<std::size_t>(std::size(range))) {
        if constexpr (detail::is_matrix<Range>) {
            Span<double>::expect_packed(range);
            dimension_ = static_cast<std::size_t>(range.innerSize());
        }
    }

    /// A range of std::array<double, N>, Eigen::Vector2d, Eigen::Vector3d or the like.
    template <class Range, class Point = detail::Element<Range>, detail::IfHolds<Point, double> = 0>
    Points(const Range &range) : dimension_(sizeof(Point) / sizeof(double)) {
        if (std::size(range) == 0) return;
        const Point &first = *std::data(range);
        const bool in_place = static_cast<const void *>(std::data(first)) == std::data(range);
        detail::require(in_place && static_cast<std::size_t>(std::size(first)) == dimension_,
                        "points: each must hold its coordinates in place, and nothing else");
        coordinates_ = Span<double>(std::data(first), std::size(range) * dimension_);
    }

    const double *data() const noexcept { return coordinates_.data(); }
    Span<double> coordinates() const noexcept { return coordinates_; }

    std::size_t dimension() const {
        detail::require(dimension_ > 0,
                        "points: the dimension is not known; pass Points(coordinates, dimension)");
        return dimension_;
    }

    std::size_t count() const { return count(dimension()); }

    /// The number of points, which must have this dimension.
    std::size_t count(std::size_t dimension) const {
        if ((dimension_ != 0 && dimension_ != dimension) || coordinates_.size() % dimension != 0) {
            detail::require(false, "points: each must have " + std::to_string(dimension) +
                                       " contiguous coordinates");
        }
        return coordinates_.size() / dimension;
    }

    /// The data of an input with one vector for each of `count` points, or NULL if it is empty.
    const double *beside(std::size_t count, std::size_t dimension, const char *name) const {
        return data() == nullptr
                   ? nullptr
                   : (this->count(dimension), coordinates_.exactly(count * dimension, name));
    }

private:
    Span<double> coordinates_;
    std::size_t dimension_ = 0;
};

}  // namespace zerolocus
