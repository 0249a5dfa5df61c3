/* Columns at rest in the scheme's own balance: p - p_above = |g| Delta (rho + rho_above) / 2. */
#pragma once

#include "models/finite_volume/cell.h"

typedef struct {
  /* The axis of gravity, the step in its index that leads down, and the index of the top cell. */
  int axis, down, top;
} Vertical;

Vertical vertical_of(const Case *spec);

/* `point`, with its alpha and temperatures kept, as the cell under `above`. */
PointState hydrostatic_under(const Case *spec, const PointState *above, PointState point);

/* Collective. Keeps each column's top pressure and sets the rest. */
bool hydrostatic_start(const Case *spec, const Grid *grid, Field *state, Error *error);
