// Equations with symbolic constants.
#pragma once

#include "parametric.hpp"

namespace zerolocus {

/// The exact equation of formulas, with their constants kept as written. Immutable.
class SymbolicEquation : public Owner<zl_symbolic_equation, zl_symbolic_equation_free> {
public:
    using Owner::Owner;

    struct Size {
        std::size_t dimension, constant_count, degree, term_count;
        /// False if the equation may have a factor for each of several branches.
        bool is_irreducible;
    };

    /// 2 to 8 formulas in one parameter fewer, as in "a*cos(t); b*sin(t)".
    static SymbolicEquation from_formulas(const std::string &formulas,
                                          const FormulaOptions &options = {},
                                          const Control &control = {}) {
        const detail::Call call(control);
        return call.make<SymbolicEquation>(
            zl_symbolic_equation_from_formulas, detail::c_text(formulas),
            detail::c_text(options.parameters), detail::c_text(options.constants), call.control());
    }

    Size size() const {
        Size size{};
        std::int32_t is_irreducible = 0;
        detail::check(zl_symbolic_equation_size(get(), &size.dimension, &size.constant_count,
                                                &size.degree, &size.term_count, &is_irreducible));
        size.is_irreducible = is_irreducible != 0;
        return size;
    }

    std::vector<std::string> coordinates() const { return names(0, size().dimension); }
    std::vector<std::string> parameters() const {
        return names(size().dimension, size().dimension - 1);
    }
    /// Those that have no value.
    std::vector<std::string> constants() const {
        return names(2 * size().dimension - 1, size().constant_count);
    }

    /// The left side of the equation.
    std::string formula(Syntax syntax = Syntax::portable) const {
        return detail::Call().text(zl_symbolic_equation_formula, get(), detail::raw(syntax));
    }

    /// `values` gives every constant one, as in "a=2, b=sqrt(3)".
    Implicit implicit(const std::string &values = {}, const Control &control = {}) const {
        const detail::Call call(control);
        return call.make<Implicit>(zl_symbolic_equation_implicit, get(), detail::c_text(values),
                                   call.control());
    }

private:
    std::vector<std::string> names(std::size_t first, std::size_t count) const {
        std::vector<std::string> all;
        for (std::size_t k = 0; k < count; k++) {
            all.push_back(detail::Call().text(zl_symbolic_equation_name, get(), first + k));
        }
        return all;
    }
};

}  // namespace zerolocus
