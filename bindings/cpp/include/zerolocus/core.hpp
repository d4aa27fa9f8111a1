// Errors, handles, and how a long call runs.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "constants.hpp"

namespace zerolocus {

/// A failed call. `what()` names the argument, the cause and the remedy.
class Error : public std::runtime_error {
public:
    Error(ErrorKind kind, const std::string &message) : std::runtime_error(message), kind_(kind) {}
    ErrorKind kind() const noexcept { return kind_; }
    /// The ZL_ERROR_ constant.
    std::int32_t status() const noexcept { return static_cast<std::int32_t>(kind_); }

private:
    ErrorKind kind_;
};

/// How a long call runs. Results do not depend on it.
struct Control {
    /// The calling thread included; 0 means one per core.
    std::size_t threads = 1;
    /// Runs on the calling thread with the fraction done, where that is known. Returning false
    /// cancels the call, and so does an exception, which the call then rethrows.
    std::function<bool(std::optional<double>)> progress = nullptr;
};

/// The release of the library.
inline std::string version() { return zl_version(); }

/// Owns one C handle. It can be moved, but not copied.
template <class Raw, void (*Free)(Raw *)>
class Owner {
public:
    /// Takes over a handle from the C interface.
    explicit Owner(Raw *raw) noexcept : raw_(raw) {}
    /// The handle, for the C interface. It stays owned.
    const Raw *get() const noexcept { return raw_.get(); }
    Raw *get() noexcept { return raw_.get(); }
    /// Gives the handle up; the caller must free it.
    Raw *release() noexcept { return raw_.release(); }

private:
    struct Deleter {
        void operator()(Raw *raw) const noexcept { Free(raw); }
    };
    std::unique_ptr<Raw, Deleter> raw_;
};

namespace detail {

inline void check(std::int32_t status) {
    if (status == ZL_OK) return;
    char message[1024] = "";
    zl_last_error(message, sizeof message, nullptr);
    throw Error(static_cast<ErrorKind>(status), message);
}

/// False if the object does not have what was asked for.
inline bool available(std::int32_t status) {
    if (status != ZL_ERROR_UNAVAILABLE) check(status);
    return status == ZL_OK;
}

inline void require(bool holds, const std::string &message) {
    if (!holds) throw Error(ErrorKind::invalid_argument, message);
}

template <class Choice>
std::int32_t raw(Choice choice) {
    return static_cast<std::int32_t>(choice);
}

/// Text for C, which would take an inner NUL for its end.
inline const char *c_text(const std::string &text) {
    require(text.find('\0') == std::string::npos, "a string holds a NUL character");
    return text.c_str();
}

inline const char *c_text_or_null(const std::string &text) {
    return text.empty() ? nullptr : c_text(text);
}

/// The C side of a Control for the length of one call. Exceptions must not cross the library, so
/// one from a callback waits here.
class Call {
public:
    Call() = default;
    explicit Call(const Control &control) : control_(&control) {
        if (control.threads == 1 && !control.progress) return;
        zl_control *made = nullptr;
        detail::check(zl_control_new(&made));
        raw_ = Owner<zl_control, zl_control_free>(made);
        detail::check(zl_control_set_threads(made, control.threads));
        if (control.progress) detail::check(zl_control_set_progress(made, progress, this));
    }
    Call(const Call &) = delete;
    Call &operator=(const Call &) = delete;

    const zl_control *control() const noexcept { return raw_.get(); }

    void check(std::int32_t status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        detail::check(status);
    }

    /// Runs a callback that returns whether to go on, and gives C's answer.
    template <class Callback>
    std::int32_t shielded(Callback callback) noexcept {
        try {
            return !thrown_ && callback() ? 0 : 1;
        } catch (...) {
            thrown_ = std::current_exception();
            return 1;
        }
    }

    /// The handle that `function` gives through its last argument.
    template <class Result, class Function, class... Arguments>
    Result make(Function function, Arguments... arguments) const {
        decltype(std::declval<Result &>().get()) made = nullptr;
        const std::int32_t status = function(arguments..., &made);
        Result result(made);
        check(status);
        return result;
    }

    /// The array that `function` gives through its last three arguments.
    template <class Element, class Function, class... Arguments>
    std::vector<Element> array(Function function, Arguments... arguments) const {
        std::size_t needed = 0;
        check(function(arguments..., nullptr, 0, &needed));
        std::vector<Element> elements(needed);
        if (needed > 0) check(function(arguments..., elements.data(), needed, nullptr));
        return elements;
    }

    template <class Function, class... Arguments>
    std::string text(Function function, Arguments... arguments) const {
        return array<char>(function, arguments...).data();
    }

private:
    static std::int32_t progress(void *self, double fraction) noexcept {
        Call &call = *static_cast<Call *>(self);
        const auto known = fraction < 0 ? std::nullopt : std::optional<double>(fraction);
        return call.shielded([&] { return call.control_->progress(known); });
    }

    const Control *control_ = nullptr;
    Owner<zl_control, zl_control_free> raw_{nullptr};
    std::exception_ptr thrown_;
};

/// The one number that `function` gives through its last argument.
template <class Function, class Raw>
std::size_t size(Function function, const Raw *handle) {
    std::size_t value = 0;
    check(function(handle, &value));
    return value;
}

inline std::vector<std::string> split(const std::string &text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

}  // namespace detail

/// The back end for linear algebra that the library was built with.
inline Backend backend() {
    std::int32_t code = 0;
    detail::check(zl_backend(&code));
    return static_cast<Backend>(code);
}

}  // namespace zerolocus
