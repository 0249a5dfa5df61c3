/* Which cells are solid, and which condition holds on each boundary face. */
#pragma once

#include "case/case.h"

/* The last solid that holds the cell's centre, or -1. A cell past a periodic end is its image,
 * and one past any other end is not solid. */
int geometry_solid_at(const Case *spec, const int cell[3]);

/* The centre of the face where the line of cells through `cell` meets one end (0 or 1) of an axis.
 */
void geometry_boundary_face(const Mesh *mesh, int axis, int side, const int cell[3],
                            double centre[3]);

/* "x_lower" */
Label label_boundary(int axis, int side);

/* The condition on that face: the last patch's that holds its centre, or else the boundary's. */
const Condition *geometry_condition_at(const Case *spec, int axis, int side, const int cell[3]);

static inline bool is_wall(BoundaryType type) {
  return type == BOUNDARY_WALL || type == BOUNDARY_NO_SLIP;
}

static inline Box geometry_all_cells(const Mesh *mesh) {
  return (Box){{0, 0, 0}, {mesh->cells[0], mesh->cells[1], mesh->cells[2]}};
}
