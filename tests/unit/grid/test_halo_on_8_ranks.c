#include "base/memory.h"
#include "grid/decomposition.h"
#include "grid/dmda.h"
#include "grid/halo.h"
#include "unit.h"

enum { COMPONENTS = 3 };

static const struct {
  Mesh mesh;
  int ranks[3];
} layouts[] = {
    {{1, {19, 1, 1}, .periodic = {true}}, {8, 1, 1}},
    {{2, {13, 9, 1}, .periodic = {false, true}}, {4, 2, 1}},
    {{2, {5, 17, 1}, .periodic = {true, true}}, {1, 8, 1}},
    {{3, {7, 5, 9}, .periodic = {false}}, {2, 2, 2}},
    {{3, {7, 5, 9}, .periodic = {true, true, true}}, {2, 2, 2}},
    {{3, {3, 11, 4}, .periodic = {true, false, true}}, {1, 4, 2}},
};

#define CHECKED(call) ck_assert_int_eq(call, 0)

/* Gives each owned value a number of its own, in the field and in PETSc's ghosted vector. */
static void fill(const Grid *grid, DM dm, Field *field, Vec local) {
  Vec global;
  PetscScalar *values;
  CHECKED(DMCreateGlobalVector(dm, &global));
  CHECKED(VecGetArray(global, &values));
  PetscScalar *next = values;
  FOR_EACH_CELL (grid->owned, i, j, k)
    for (int n = 0; n < COMPONENTS; n++)
      *next++ = *field_at(field, n, i, j, k) =
          (double)(1 + n + COMPONENTS * mesh_cell_number(&grid->mesh, (int[3]){i, j, k}));
  CHECKED(VecRestoreArray(global, &values));
  CHECKED(DMGlobalToLocal(dm, global, INSERT_VALUES, local));
  CHECKED(VecDestroy(&global));
}

static int count_differences(DM dm, const Field *field, Vec local, bool corners) {
  PetscInt first[3], extent[3];
  CHECKED(DMDAGetGhostCorners(dm, first, first + 1, first + 2, extent, extent + 1, extent + 2));
  Box ghosted = {0};
  for (int axis = 0; axis < 3; axis++)
    ghosted = box_slice(ghosted, axis, (int)first[axis], (int)(first[axis] + extent[axis]));
  const PetscScalar *values;
  CHECKED(VecGetArrayRead(local, &values));
  const PetscScalar *next = values;
  int differences = 0;
  FOR_EACH_CELL (ghosted, i, j, k) {
    const int cell[3] = {i, j, k};
    int outside = 0;
    for (int axis = 0; axis < 3; axis++)
      outside += cell[axis] < field->owned.lower[axis] || cell[axis] >= field->owned.upper[axis];
    for (int n = 0; n < COMPONENTS; n++, next++)
      differences +=
          (corners || outside < 2) && (*next == 0 || *next != *field_cell(field, n, cell));
  }
  CHECKED(VecRestoreArrayRead(local, &values));
  return differences;
}

START_TEST(ghosts_are_those_of_dm_global_to_local) {
  const Mesh *mesh = &layouts[_i / 2].mesh;
  const bool corners = _i % 2;
  Grid grid;
  Field field;
  DM dm;
  Vec local;
  ck_assert(grid_create(&grid, MPI_COMM_WORLD, mesh, layouts[_i / 2].ranks, &(Error){0}));
  ck_assert(field_create(&field, mesh, grid.owned, COMPONENTS));
  CHECKED(grid_dmda(&grid, COMPONENTS, corners ? DMDA_STENCIL_BOX : DMDA_STENCIL_STAR, GHOST_WIDTH,
                    &dm));
  CHECKED(DMCreateLocalVector(dm, &local));
  fill(&grid, dm, &field, local);
  Halo *halo = halo_create(&grid, COMPONENTS, corners);
  halo_exchange(halo, &field);
  const int differences = count_differences(dm, &field, local, corners);
  halo_destroy(halo);
  field_destroy(&field);
  CHECKED(VecDestroy(&local));
  CHECKED(DMDestroy(&dm));

  ck_assert_int_eq(differences, 0);
  const Box block = decomposition_block(mesh, grid.ranks, grid.position);
  ck_assert_mem_eq(&block, &grid.owned, sizeof block);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, ghosts_are_those_of_dm_global_to_local, 0, 2 * LENGTH(layouts));
}
