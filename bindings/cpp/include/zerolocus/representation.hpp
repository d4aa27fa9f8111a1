// Syzygies and matrix representations. zerolocus.h gives the shape of each array.
#pragma once

#include <complex>

#include "parametric.hpp"

namespace zerolocus {

/// What is left empty has the library's default. See zl_representation_options_set_*.
struct RepresentationOptions {
    std::vector<std::size_t> nu = {};
    Grading grading = Grading::automatic;
    std::optional<double> noise = {};
};

/// A matrix, linear in the point, whose rank drops on a shape. Immutable.
class Representation : public Owner<zl_representation, zl_representation_free> {
public:
    using Owner::Owner;

    struct Size {
        std::size_t dimension, parameter_count, rows, columns, generic_rank;
    };
    struct Report {
        Grading grading;
        std::vector<std::size_t> degree, nu;
        double gap, noise, degree_gap;
    };
    struct MuBasis {
        std::vector<std::size_t> degrees;
        std::vector<double> coefficients;
    };
    struct Ranks {
        std::vector<std::size_t> ranks, coranks;
        /// Lower bounds on the distance to the shape.
        std::vector<double> distances;
    };
    struct Preimage {
        std::vector<double> parameters;
        bool in_domain, isolated;
    };
    struct LineRoots {
        std::vector<std::complex<double>> roots;
        /// The rank is low along the whole line.
        bool singular;
    };

    static Representation from_parametric(const Parametric &shape,
                                          const RepresentationOptions &options = {},
                                          const Control &control = {}) {
        return make(zl_representation_from_parametric, options, control, shape.get());
    }

    /// From points and their parameters, one or two to a point.
    static Representation from_samples(const Points &points, Span<double> parameters,
                                       const RepresentationOptions &options = {},
                                       const Control &control = {}) {
        const std::size_t count = points.count(), each = parameters.size() > count ? 2 : 1;
        return make(zl_representation_from_samples, options, control, points.data(), count,
                    points.dimension(), parameters.exactly(count * each, "parameters"), each);
    }

    /// From rows t,x,y[,z] or u,v,x,y,z written as text, with nothing rounded.
    static Representation from_exact_samples(const std::string &samples,
                                             std::size_t parameter_count = 1,
                                             const RepresentationOptions &options = {},
                                             const Control &control = {}) {
        return make(zl_representation_from_exact_samples, options, control, detail::c_text(samples),
                    parameter_count);
    }

    static Representation load(const std::string &path) {
        return detail::Call().make<Representation>(zl_representation_load, detail::c_text(path));
    }
    static Representation from_bytes(Span<std::uint8_t> bytes) {
        return detail::Call().make<Representation>(zl_representation_from_buffer, bytes.data(),
                                                   bytes.size());
    }
    void save(const std::string &path) const {
        detail::check(zl_representation_save(get(), detail::c_text(path)));
    }
    std::vector<std::uint8_t> to_bytes() const {
        return detail::Call().array<std::uint8_t>(zl_representation_to_buffer, get());
    }

    Size size() const {
        Size size{};
        detail::check(zl_representation_size(get(), &size.dimension, &size.parameter_count,
                                             &size.rows, &size.columns, &size.generic_rank));
        return size;
    }

    Report report() const {
        Report report{{}, {0, 0}, {0, 0}, 0, 0, 0};
        std::int32_t grading = 0;
        detail::check(zl_representation_report(get(), &grading, report.degree.data(), 2,
                                               report.nu.data(), 2, &report.gap, &report.noise,
                                               &report.degree_gap));
        report.grading = static_cast<Grading>(grading);
        for (auto *numbers : {&report.degree, &report.nu})
            numbers->resize(grading == ZL_GRADING_TENSOR ? 2 : 1);
        return report;
    }

    std::vector<double> variables() const {
        return read(zl_representation_variables, 3 * size().parameter_count);
    }

    std::vector<double> syzygies(SyzygyBasis basis = SyzygyBasis::bernstein) const {
        return read(zl_representation_syzygies, (size().dimension + 1) * entries(),
                    detail::raw(basis));
    }

    /// Rows of fractions or formulas, in the power basis. See zl_representation_exact.
    std::vector<std::vector<std::string>> exact(ExactListing listing = ExactListing::syzygies,
                                                const Control &control = {}) const {
        const detail::Call call(control);
        const std::string text =
            call.text(zl_representation_exact, get(), detail::raw(listing), call.control());
        std::vector<std::vector<std::string>> rows;
        for (const auto &line : detail::split(text, '\n')) rows.push_back(detail::split(line, ' '));
        return rows;
    }

    std::vector<double> matrices(SyzygyBasis basis = SyzygyBasis::bernstein) const {
        return read(zl_representation_matrices, (size().dimension + 1) * entries(),
                    detail::raw(basis));
    }

    std::vector<double> matrix_at(Span<double> point,
                                  SyzygyBasis basis = SyzygyBasis::bernstein) const {
        return read(zl_representation_matrix_at, entries(),
                    point.exactly(size().dimension, "point"), detail::raw(basis));
    }

    MuBasis mu_basis(SyzygyBasis basis = SyzygyBasis::bernstein,
                     const Control &control = {}) const {
        const std::size_t n = size().dimension;
        MuBasis found{std::vector<std::size_t>(n),
                      std::vector<double>(n * (n + 1) * (report().degree[0] + 1))};
        const detail::Call call(control);
        call.check(zl_representation_mu_basis(get(), detail::raw(basis), call.control(),
                                              found.degrees.data(), n, found.coefficients.data(),
                                              found.coefficients.size()));
        return found;
    }

    Ranks ranks(const Points &points, double tolerance = 0, const Control &control = {}) const {
        const std::size_t count = points.count(size().dimension);
        Ranks found{std::vector<std::size_t>(count), std::vector<std::size_t>(count),
                    std::vector<double>(count)};
        const detail::Call call(control);
        call.check(zl_representation_ranks(get(), points.data(), count, tolerance, call.control(),
                                           found.ranks.data(), count, found.coranks.data(), count,
                                           found.distances.data(), count));
        return found;
    }

    /// Whether each point has a real preimage in the domain.
    std::vector<bool> contains(const Points &points, double tolerance = 0,
                               const Control &control = {}) const {
        std::vector<std::int32_t> flags(points.count(size().dimension));
        const detail::Call call(control);
        call.check(zl_representation_contains(get(), points.data(), flags.size(), tolerance,
                                              call.control(), flags.data(), flags.size()));
        return std::vector<bool>(flags.begin(), flags.end());
    }

    std::vector<Preimage> invert(Span<double> point, double tolerance = 0) const {
        const Size size = this->size();
        const std::size_t each = size.parameter_count;
        std::vector<double> parameters;
        std::vector<std::int32_t> flags;
        std::size_t count = size.rows;
        std::int32_t status = ZL_ERROR_BUFFER_TOO_SMALL;
        while (status == ZL_ERROR_BUFFER_TOO_SMALL && count > flags.size()) {
            flags.resize(count);
            parameters.resize(each * count);
            status = zl_representation_invert(get(), point.exactly(size.dimension, "point"),
                                              tolerance, parameters.data(), parameters.size(),
                                              flags.data(), flags.size(), &count);
        }
        detail::check(status);
        std::vector<Preimage> found;
        for (std::size_t k = 0; k < count; k++) {
            const double *start = &parameters[each * k];
            found.push_back({{start, start + each},
                             (flags[k] & ZL_PREIMAGE_IN_DOMAIN) != 0,
                             (flags[k] & ZL_PREIMAGE_ISOLATED) != 0});
        }
        return found;
    }

    /// The t at which the rank drops along `origin + t · direction`.
    LineRoots line_roots(Span<double> origin, Span<double> direction,
                         const Control &control = {}) const {
        const Size size = this->size();
        std::vector<std::complex<double>> roots(size.rows);
        std::size_t needed = 0;
        std::int32_t singular = 0;
        const detail::Call call(control);
        call.check(zl_representation_line_roots(
            get(), origin.exactly(size.dimension, "origin"),
            direction.exactly(size.dimension, "direction"), call.control(),
            reinterpret_cast<double *>(roots.data()), 2 * roots.size(), &needed, &singular));
        roots.resize(needed / 2);
        return {roots, singular != 0};
    }

private:
    std::size_t entries() const { return size().rows * size().columns; }

    template <class Function, class... Arguments>
    std::vector<double> read(Function function, std::size_t length, Arguments... arguments) const {
        std::vector<double> numbers(length);
        detail::check(function(get(), arguments..., numbers.data(), length));
        return numbers;
    }

    template <class Function, class... Arguments>
    static Representation make(Function function, const RepresentationOptions &options,
                               const Control &control, Arguments... arguments) {
        const detail::Call call(control);
        auto made = call.make<Owner<zl_representation_options, zl_representation_options_free>>(
            zl_representation_options_new);
        detail::check(
            zl_representation_options_set_nu(made.get(), options.nu.data(), options.nu.size()));
        detail::check(
            zl_representation_options_set_grading(made.get(), detail::raw(options.grading)));
        if (options.noise)
            detail::check(zl_representation_options_set_noise(made.get(), *options.noise));
        detail::check(zl_representation_options_set_control(made.get(), call.control()));
        return call.make<Representation>(function, arguments..., made.get());
    }
};

}  // namespace zerolocus
