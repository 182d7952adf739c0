/* Regressions, against answers that can be worked out by hand. */
#include "check.h"
#include "core/solve.h"

/* (a'a + 2 I) x = a'y is [4 1; 1 7] x = [4 7], so x = [21 24] / 27. */
TEST(a_ridge_regression_solves_its_normal_equations)
{
    double a[] = {1, 0, 0, 2, 1, 1}, y[] = {1, 2, 3}, x[2];
    OK(ss_ridge_regression(a, y, 3, 2, 2, x, &error));
    NEAR(x[0], 21.0 / 27, 1e-14);
    NEAR(x[1], 24.0 / 27, 1e-14);
    a[3] = NAN;
    OK(ss_ridge_regression(a, y, 3, 2, 2, x, &error));
    assert_true(x[0] == 0 && x[1] == 0);
}

MAIN(CASE(a_ridge_regression_solves_its_normal_equations))
