#include "grid/grid.h"

#include <math.h>

#include "base/text.h"
#include "grid/agree.h"
#include "grid/dmda.h"

/* The DMDA is not kept: its index tables take 18 bytes a cell, and the halo needs none of them. */
static PetscErrorCode find_owned(Grid *grid) {
  PetscFunctionBeginUser;
  DM dm;
  PetscInt first[3], extent[3];
  PetscCall(grid_dmda(grid, 1, DMDA_STENCIL_STAR, 0, &dm));
  PetscCall(DMDAGetCorners(dm, first, first + 1, first + 2, extent, extent + 1, extent + 2));
  PetscCall(DMDestroy(&dm));
  for (int axis = 0; axis < 3; axis++)
    grid->owned = box_slice(grid->owned, axis, (int)first[axis], (int)(first[axis] + extent[axis]));
  PetscFunctionReturn(0);
}

/* A DMDA numbers its ranks with x fastest. */
int grid_rank_at(const Grid *grid, const int offset[3]) {
  int rank = 0;
  for (int axis = 2; axis >= 0; axis--) {
    const int count = grid->ranks[axis], place = grid->position[axis] + offset[axis];
    if (!grid->mesh.periodic[axis] && (place < 0 || place >= count))
      return MPI_PROC_NULL;
    rank = rank * count + (place + count) % count;
  }
  return rank;
}

bool grid_overflows_indices(const Mesh *mesh, int index_bits) {
  return mesh_cell_count(mesh) >= ldexp(1, index_bits - 1);
}

bool grid_create(Grid *grid, MPI_Comm comm, const Mesh *mesh, const int ranks[3], Error *error) {
  const Label cells = label_extents(mesh->cells, mesh->dimensions);
  if (grid_overflows_indices(mesh, 8 * sizeof(PetscInt)))
    return FAIL(error, STATUS_BAD_INPUT,
                "a grid of %s cells needs a 64-bit PETSc (configured --with-64-bit-indices)",
                cells.text);
  *grid = (Grid){.comm = comm, .mesh = *mesh, .ranks = {ranks[0], ranks[1], ranks[2]}};
  MPI_Comm_rank(comm, &grid->rank);
  MPI_Comm_size(comm, &grid->rank_count);
  for (int axis = 0, rest = grid->rank; axis < 3; rest /= ranks[axis++])
    grid->position[axis] = rest % ranks[axis];
  for (int axis = 0; axis < 3; axis++)
    for (int side = 0; side < 2; side++) {
      int offset[3] = {0};
      offset[axis] = 2 * side - 1;
      grid->neighbour[axis][side] = grid_rank_at(grid, offset);
    }
  if (find_owned(grid))
    error_record(error, STATUS_BAD_INPUT, "PETSc could not distribute a grid of %s cells",
                 cells.text);
  return agree(comm, error);
}
