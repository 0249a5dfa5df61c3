/* Each tests/unit/<folder>/test_<name>.c is one program. A name that ends in _on_<N>_ranks runs
 * under mpirun on N ranks, with PETSc started. */
#pragma once

#include <check.h>
#include <math.h>

/* Each test file defines this, with one tcase_add_test for each of its tests. */
void add_tests(TCase *tests);

#define ASSERT_CLOSE(actual, expected, relative_tolerance)                                         \
  ck_assert_double_le(fabs((actual) - (expected)), fabs((double)(expected)) * (relative_tolerance))
