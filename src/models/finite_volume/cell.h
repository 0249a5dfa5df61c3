/* Single cells of a field of unknowns, read and written as PointStates. */
#pragma once

#include "models/finite_volume/system.h"

int unknown_count(const Case *spec);
Physics physics_of(const Case *spec);
bool diffuses(const Case *spec);

PointState cell_point(const Case *spec, const Field *field, const int cell[3]);
void cell_set(const Case *spec, Field *field, const int cell[3], const PointState *point);

/* Paints the initial regions onto the field's owned cells. Local to the rank. */
bool cells_paint(const Case *spec, Field *field, Error *error);

static inline double point_density(const PointState *point) {
  return point->alpha * point->density[HEAVY] + (1 - point->alpha) * point->density[LIGHT];
}
