#include "models/finite_volume/tiles.h"

#include "base/memory.h"
#include "models/finite_volume/kernel.h"

/* Cuts across x fall on cache lines. The last axis needs no limit for the cache's sake, but a
 * repair sweeps whole tiles again. */
enum { LINE = 8, TILE_LENGTH = 128 };

static void cut(Tiles *tiles, Box box, int dimensions) {
  if (!box_cells(box))
    return;
  int largest[3] = {TILE_WIDTH, dimensions == 3 ? TILE_HEIGHT : TILE_LENGTH, TILE_LENGTH};
  for (int axis = 0; axis < 3; axis++)
    largest[axis] =
        divide_up(box_extent(box, axis), divide_up(box_extent(box, axis), largest[axis]));
  largest[0] = divide_up(largest[0], LINE) * LINE;
  const int count = (int)box_piece_count(box, largest);
  tiles->boxes = reallocate(tiles->boxes, (size_t)tiles->count + count, sizeof(Box));
  for (int n = 0; n < count; n++)
    tiles->boxes[tiles->count++] = box_piece(box, largest, n);
}

static Box out_of_reach_of_other_ranks(const Grid *grid) {
  Box inner = grid->owned;
  for (int axis = 0; axis < 3; axis++) {
    if (grid->ranks[axis] == 1)
      continue;
    const int unit = axis == 0 ? LINE : 1, first = inner.lower[axis];
    if (grid->neighbour[axis][1] != MPI_PROC_NULL)
      inner.upper[axis] = first + (box_extent(inner, axis) - GHOST_WIDTH) / unit * unit;
    if (grid->neighbour[axis][0] != MPI_PROC_NULL)
      inner.lower[axis] = first + divide_up(GHOST_WIDTH, unit) * unit;
  }
  return inner;
}

Tiles tiles_create(const Grid *grid) {
  const int dimensions = grid->mesh.dimensions;
  const Box inner = out_of_reach_of_other_ranks(grid);
  Tiles tiles = {0};
  /* On a small block the thin tiles of the shell would cost more than the wait that they hide. */
  if (2 * box_cells(inner) < box_cells(grid->owned)) {
    cut(&tiles, grid->owned, dimensions);
    return tiles;
  }
  cut(&tiles, inner, dimensions);
  tiles.early = tiles.count;
  Box rest = grid->owned;
  for (int axis = 2; axis >= 0; axis--) {
    cut(&tiles, box_slice(rest, axis, rest.lower[axis], inner.lower[axis]), dimensions);
    cut(&tiles, box_slice(rest, axis, inner.upper[axis], rest.upper[axis]), dimensions);
    rest = box_slice(rest, axis, inner.lower[axis], inner.upper[axis]);
  }
  return tiles;
}
