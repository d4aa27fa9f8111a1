// Pasted matrices, kernels modulo a prime, and exact syzygies.
#include <zerolocus.hpp>

extern "C" {
#include "check.h"
}

using Words = std::vector<std::string>;

TEST(a_pasted_matrix_modulo_a_prime) {
    const auto found = zerolocus::parse_kernel("{{1, 2}, {3, 1}}", zerolocus::Basis::exact, 0, 5);
    CHECK(found.exact_basis.at(0) == Words({"1", "2"}));
}

TEST(the_exact_matrix_of_a_sampled_parabola) {
    const auto parabola =
        zerolocus::Representation::from_exact_samples("0 0 0; 1 1 1/3; 2 2 4/3; 3 3 3; 4 4 16/3");
    const auto matrix = parabola.exact(zerolocus::ExactListing::matrix);
    CHECK(matrix.at(0) == Words({"-x/3", "1"}) && matrix.at(1) == Words({"y", "-x"}));
}
