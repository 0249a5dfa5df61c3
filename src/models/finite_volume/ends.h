/* The ends of the mesh that a rank touches. */
#pragma once

#include "grid/grid.h"

typedef struct {
  int axis, side;
  /* The step in index that leads out of the mesh. */
  int outward;
  /* The rank's cells along it. */
  Box cells;
} End;

enum { MAX_ENDS = 6 };

/* Returns how many there are. Periodic ends do not count. */
static inline int ends_of(const Grid *grid, End ends[MAX_ENDS]) {
  int count = 0;
  for (int axis = 0; axis < grid->mesh.dimensions; axis++)
    for (int side = 0; side < 2; side++) {
      const int last = side ? grid->mesh.cells[axis] - 1 : 0;
      if (grid->neighbour[axis][side] == MPI_PROC_NULL)
        ends[count++] =
            (End){axis, side, 2 * side - 1, box_slice(grid->owned, axis, last, last + 1)};
    }
  return count;
}

/* The ghost `depth` cells past a cell on the end. */
static inline void ghost_of(const End *end, const int cell[3], int depth, int ghost[3]) {
  for (int axis = 0; axis < 3; axis++)
    ghost[axis] = cell[axis] + (axis == end->axis ? depth * end->outward : 0);
}
