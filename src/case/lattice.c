#include "case/lattice.h"

#include <math.h>

Lattice lattice_over(Box box, int most) {
  Lattice lattice = {.box = box};
  int *along = lattice.along;
  for (int axis = 0; axis < 3; axis++)
    along[axis] = box_extent(box, axis);
  while ((double)along[0] * along[1] * along[2] > most) {
    int longest = along[1] > along[0];
    longest = along[2] > along[longest] ? 2 : longest;
    along[longest] -= divide_up(along[longest], 8);
  }
  lattice.count = box_cells(box) ? along[0] * along[1] * along[2] : 0;
  return lattice;
}

bool lattice_is_complete(const Lattice *lattice) {
  return lattice->count == box_cells(lattice->box);
}

void lattice_cell(const Lattice *lattice, int n, int cell[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const int along = lattice->along[axis], step = (n + along / 2) % along;
    const int64_t last = box_extent(lattice->box, axis) - 1;
    cell[axis] = lattice->box.lower[axis] + (int)(along > 1 ? step * last / (along - 1) : last / 2);
    n /= along;
  }
}

Box cells_near_shape(const Mesh *mesh, const Shape *shape) {
  const Bounds bounds = shape_bounds(shape, mesh->dimensions);
  Box box = box_of_cell(0, 0, 0);
  for (int axis = 0; axis < mesh->dimensions; axis++) {
    const double from = (bounds.lower[axis] - mesh->lower[axis]) / mesh->spacing[axis];
    const double to = (bounds.upper[axis] - mesh->lower[axis]) / mesh->spacing[axis];
    box.lower[axis] = (int)fmin(fmax(floor(from), 0), mesh->cells[axis]);
    box.upper[axis] = (int)fmin(fmax(ceil(to), 0), mesh->cells[axis]);
  }
  return box;
}
