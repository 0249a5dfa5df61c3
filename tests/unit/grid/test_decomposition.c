#include <string.h>

#include "grid/decomposition.h"
#include "unit.h"

START_TEST(blocks_tile_the_mesh_and_hold_a_stencil) {
  const Mesh mesh = {.dimensions = 3, .cells = {37, 11, 5}};
  int ranks[3] = {0};
  ck_assert(decomposition_choose(&mesh, _i, ranks, &(Error){0}));
  ck_assert_int_eq((long)ranks[0] * ranks[1] * ranks[2], _i);
  int64_t cells = 0;
  const Box positions = {.upper = {ranks[0], ranks[1], ranks[2]}};
  FOR_EACH_CELL (positions, i, j, k) {
    const Box block = decomposition_block(&mesh, ranks, (int[3]){i, j, k});
    cells += box_cells(block);
    for (int axis = 0; axis < 3; axis++)
      ck_assert_int_ge(box_extent(block, axis), GHOST_WIDTH);
  }
  ck_assert_int_eq(cells, 37L * 11 * 5);
}
END_TEST

START_TEST(rows_stay_long_where_the_cost_is_equal) {
  const Mesh mesh = {.dimensions = 3, .cells = {128, 128, 128}};
  int ranks[3] = {0};
  ck_assert(decomposition_choose(&mesh, 4, ranks, &(Error){0}));
  ck_assert_int_eq(ranks[0], 1);
}
END_TEST

START_TEST(a_wanted_rank_grid_is_kept_or_refused) {
  const Mesh mesh = {.dimensions = 2, .cells = {8, 8, 1}};
  int ranks[3] = {4, 0, 0};
  Error error = {0};
  ck_assert(decomposition_choose(&mesh, 8, ranks, &error));
  ck_assert(ranks[0] == 4 && ranks[1] == 2 && ranks[2] == 1);
  ck_assert(!decomposition_choose(&mesh, 8, (int[3]){8, 1, 1}, &error));
  ck_assert_ptr_nonnull(strstr(error.message, "8 x 1"));
}
END_TEST

START_TEST(a_count_that_does_not_factor_is_refused) {
  const Mesh mesh = {.dimensions = 2, .cells = {8, 8, 1}};
  Error error = {0};
  ck_assert(!decomposition_choose(&mesh, 5, (int[3]){0}, &error));
  ck_assert_int_eq(error.status, STATUS_BAD_INPUT);
  ck_assert_ptr_nonnull(strstr(error.message, "at most 4 x 4"));
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, blocks_tile_the_mesh_and_hold_a_stencil, 1, 19);
  tcase_add_test(tests, rows_stay_long_where_the_cost_is_equal);
  tcase_add_test(tests, a_wanted_rank_grid_is_kept_or_refused);
  tcase_add_test(tests, a_count_that_does_not_factor_is_refused);
}
