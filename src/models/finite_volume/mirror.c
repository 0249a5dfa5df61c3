#include "models/finite_volume/mirror.h"

#include "base/memory.h"
#include "case/geometry.h"

Mirror mirror_create(const Case *spec, const End *end) {
  Mirror mirror = {*end, allocate(box_cells(end->cells), sizeof(double)), 0};
  double *factor = mirror.factors;
  FOR_EACH_CELL (end->cells, i, j, k)
    *factor++ = is_wall(geometry_condition_at(spec, end->axis, end->side, (int[3]){i, j, k})->type)
                    ? -1
                    : 1;
  const Boundary *boundary = &spec->boundary[end->axis][end->side];
  const BoundaryType type = boundary->condition.type;
  if (spec->mesh.cells[end->axis] > 1 && !boundary->patch_count &&
      (is_wall(type) || type == BOUNDARY_OUTFLOW))
    mirror.in_sweep = *mirror.factors;
  return mirror;
}

/* Fills the ghosts from `first` to `last` cells deep. */
static void reflect(const Mirror *mirror, const Case *spec, Field *state, int first, int last) {
  const End *end = &mirror->end;
  const int width = box_extent(end->cells, 0), scalars = equations_of(spec->model)->scalars;
  const ptrdiff_t outward = end->outward * state->stride[end->axis];
  const double *factors = mirror->factors;
  FOR_EACH_ROW (end->cells, j, k) {
    double *row = field_at(state, 0, end->cells.lower[0], j, k);
    for (int n = 0, normal = scalars + end->axis; n < state->components;
         n++, row += state->component_stride) {
      for (int depth = first; depth <= last; depth++) {
        const double *from = row - (depth - 1) * outward;
        double *to = row + depth * outward;
        if (n != normal && width > 1)
          memcpy(to, from, width * sizeof *to);
        else
          for (int i = 0; i < width; i++)
            to[i] = n == normal ? factors[i] * from[i] : from[i];
      }
      if (n == normal)
        normal += spec->mesh.dimensions;
    }
    factors += width;
  }
}

void mirrors_fill(const Mirror *mirrors, int count, const Case *spec, Field *state) {
  for (int n = 0; n < count; n++)
    if (mirrors[n].in_sweep == 0)
      reflect(&mirrors[n], spec, state, 1, GHOST_WIDTH);
  /* Across a single cell, the outer ghost is the image of the other end's inner one. */
  for (int n = 0; n < count; n++)
    if (spec->mesh.cells[mirrors[n].end.axis] == 1)
      reflect(&mirrors[n], spec, state, GHOST_WIDTH, GHOST_WIDTH);
}

void flag_solids(const Mirror *mirrors, int count, const Case *spec, Field *solid) {
  const Box stored = mesh_grow(&spec->mesh, solid->owned, GHOST_WIDTH);
  FOR_EACH_CELL (stored, i, j, k)
    *field_at(solid, 0, i, j, k) = geometry_solid_at(spec, (int[3]){i, j, k}) >= 0;
  for (int n = 0; n < count; n++) {
    const double *factor = mirrors[n].factors;
    FOR_EACH_CELL (mirrors[n].end.cells, i, j, k) {
      int ghost[3];
      ghost_of(&mirrors[n].end, (int[3]){i, j, k}, 1, ghost);
      *field_cell(solid, 0, ghost) = *factor++ < 0;
    }
  }
}
