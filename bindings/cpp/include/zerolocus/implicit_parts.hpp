// Making an Implicit and reading its parts. Include implicit.hpp instead.
#pragma once

namespace zerolocus {

inline Implicit Implicit::from_coefficients(Span<std::size_t> exponents, Span<double> coefficients,
                                            std::size_t dimension, Span<double> origin,
                                            Span<double> matrix) {
    const std::size_t count = coefficients.size();
    return detail::Call().make<Implicit>(
        zl_implicit_from_coefficients, exponents.exactly(count * dimension, "exponents"),
        coefficients.data(), count, dimension, origin.optional(dimension, "origin"),
        matrix.optional(dimension * dimension, "matrix"));
}

inline Implicit Implicit::load(const std::string &path) {
    return detail::Call().make<Implicit>(zl_implicit_load, detail::c_text(path));
}

inline Implicit Implicit::from_bytes(Span<std::uint8_t> bytes) {
    return detail::Call().make<Implicit>(zl_implicit_from_buffer, bytes.data(), bytes.size());
}

inline void Implicit::save(const std::string &path) const {
    detail::check(zl_implicit_save(get(), detail::c_text(path)));
}

inline std::vector<std::uint8_t> Implicit::to_bytes() const {
    return detail::Call().array<std::uint8_t>(zl_implicit_to_buffer, get());
}

inline Implicit Implicit::equation(std::size_t index) const {
    return detail::Call().make<Implicit>(zl_implicit_equation, get(), index);
}

inline Frame Implicit::frame() const {
    const std::size_t n = dimension();
    Frame frame{std::vector<double>(n), std::vector<double>(n * n)};
    detail::check(zl_implicit_frame(get(), frame.origin.data(), n, frame.matrix.data(), n * n));
    return frame;
}

inline std::optional<std::vector<double>> Implicit::extent() const {
    std::vector<double> corners(2 * dimension());
    if (!detail::available(zl_implicit_extent(get(), corners.data(), corners.size()))) return {};
    return corners;
}

inline Report Implicit::report() const {
    const detail::Call call;
    const auto read = [&](std::int32_t field, auto &figure) {
        double value = 0;
        if (detail::available(zl_implicit_report_number(get(), field, &value))) {
            figure = static_cast<std::decay_t<decltype(*figure)>>(value);
        }
    };
    Report report;
    report.method = call.text(zl_implicit_report_text, get(), ZL_REPORT_METHOD);
    report.stop_reason = call.text(zl_implicit_report_text, get(), ZL_REPORT_STOP_REASON);
    report.warnings =
        detail::split(call.text(zl_implicit_report_text, get(), ZL_REPORT_WARNINGS), '\n');
    report.support = call.array<std::size_t>(zl_implicit_support, get());
    read(ZL_REPORT_CONVERGED, report.converged);
    read(ZL_REPORT_ITERATIONS, report.iterations);
    read(ZL_REPORT_RANK, report.rank);
    read(ZL_REPORT_KERNEL_DIMENSION, report.kernel_dimension);
    read(ZL_REPORT_RMS_DISTANCE, report.rms_distance);
    read(ZL_REPORT_MAX_DISTANCE, report.max_distance);
    read(ZL_REPORT_GAP, report.gap);
    read(ZL_REPORT_RMS_REVERSE_DISTANCE, report.rms_reverse_distance);
    read(ZL_REPORT_MAX_REVERSE_DISTANCE, report.max_reverse_distance);
    read(ZL_REPORT_UNSUPPORTED_SHARE, report.unsupported_share);
    read(ZL_REPORT_OUTLIERS, report.outliers);
    report.window = call.array<double>(zl_implicit_report_list, get(), ZL_REPORT_WINDOW);
    report.centre_sd = call.array<double>(zl_implicit_report_list, get(), ZL_REPORT_CENTRE_SD);
    report.semi_axes_sd =
        call.array<double>(zl_implicit_report_list, get(), ZL_REPORT_SEMI_AXES_SD);
    report.parameters =
        detail::split(call.text(zl_implicit_report_text, get(), ZL_REPORT_PARAMETERS), '\n');
    return report;
}

inline Terms<double> Implicit::terms(Coordinates coordinates, const Control &control) const {
    const detail::Call call(control);
    std::size_t count = 0;
    call.check(zl_implicit_coefficients(get(), detail::raw(coordinates), nullptr, nullptr, 0,
                                        nullptr, 0, &count));
    Terms<double> terms{std::vector<std::size_t>(count * dimension()), std::vector<double>(count)};
    call.check(zl_implicit_coefficients(get(), detail::raw(coordinates), call.control(),
                                        terms.exponents.data(), terms.exponents.size(),
                                        terms.coefficients.data(), count, nullptr));
    return terms;
}

inline std::optional<Terms<std::string>> Implicit::exact() const {
    std::size_t needed = 0;
    if (!detail::available(zl_implicit_exact_exponents(get(), nullptr, 0, &needed))) return {};
    const detail::Call call;
    return Terms<std::string>{call.array<std::size_t>(zl_implicit_exact_exponents, get()),
                              detail::split(call.text(zl_implicit_exact_coefficients, get()), ' ')};
}

inline std::string Implicit::formula(Syntax syntax, Coordinates coordinates,
                                     const Control &control) const {
    const detail::Call call(control);
    return call.text(zl_implicit_formula, get(), detail::raw(syntax), detail::raw(coordinates),
                     call.control());
}

inline std::string Implicit::source_code(Language language, const std::string &name,
                                         const Control &control) const {
    const detail::Call call(control);
    return call.text(zl_implicit_source_code, get(), detail::raw(language), detail::c_text(name),
                     call.control());
}

inline Implicit Implicit::transformed(Span<double> matrix, Span<double> shift,
                                      const Control &control) const {
    const std::size_t n = dimension();
    const detail::Call call(control);
    return call.make<Implicit>(zl_implicit_transform, get(), matrix.optional(n * n, "matrix"),
                               shift.optional(n, "shift"), call.control());
}

inline Shape Implicit::verify(const Control &control) const {
    const detail::Call call(control);
    std::int32_t shape = 0;
    call.check(zl_implicit_verify(get(), call.control(), &shape));
    return static_cast<Shape>(shape);
}

inline std::optional<Certificate> Implicit::certificate() const {
    std::int32_t shape = 0;
    std::size_t count = 0;
    detail::check(zl_implicit_certificate(get(), &shape, &count));
    if (shape == ZL_SHAPE_FREE) return {};
    Certificate certificate{static_cast<Shape>(shape), std::vector<Certificate::Square>(count)};
    for (std::size_t k = 0; k < count; k++) {
        auto &[order, width, exponents, gram] = certificate.squares[k];
        detail::check(
            zl_implicit_certificate_square(get(), k, &order, &width, nullptr, 0, nullptr, 0));
        exponents.resize(order * width);
        gram.resize(order * order);
        detail::check(zl_implicit_certificate_square(get(), k, nullptr, nullptr, exponents.data(),
                                                     exponents.size(), gram.data(), gram.size()));
    }
    return certificate;
}

inline std::optional<Ellipsoid> Implicit::read_ellipsoid(
    decltype(zl_implicit_ellipsoid) *function) const {
    const std::size_t n = dimension();
    Ellipsoid found{std::vector<double>(n), std::vector<double>(n), std::vector<double>(n * n)};
    if (!detail::available(function(get(), found.centre.data(), n, found.semi_axes.data(), n,
                                    found.directions.data(), n * n)))
        return {};
    return found;
}

}  // namespace zerolocus
