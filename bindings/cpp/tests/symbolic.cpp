// Formulas as people write them, and equations with symbolic constants.
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

using Names = std::vector<std::string>;

TEST(formulas_take_parameters_and_constants) {
    const auto parabola = zerolocus::Parametric::parse("x = 2a p, y = a p^2", {"p", "a=3"});
    CHECK(zerolocus::implicitize(parabola).formula() == "x^2 - 12*y");
    CHECK(zerolocus::implicitize(zerolocus::Parametric::from_formulas("2t", "t")).formula() ==
          "x - 2*y");
}

TEST(an_ellipse_keeps_its_semi_axes) {
    const auto ellipse = zerolocus::SymbolicEquation::from_formulas("a*cos(t); b*sin(t)");
    CHECK(ellipse.formula() == "b^2*x^2 + a^2*y^2 - a^2*b^2");
    CHECK(ellipse.coordinates() == Names({"x", "y"}) && ellipse.parameters() == Names({"t"}));
    CHECK(ellipse.constants() == Names({"a", "b"}) && ellipse.size().is_irreducible);
    CHECK(ellipse.implicit("a=2, b=1").formula() == "x^2 + 4*y^2 - 4");
}
