/* Inflow and pressure boundaries: ghosts that hold the state outside. The flux between that and the
 * fluid inside lets waves leave. */
#pragma once

#include "models/finite_volume/cell.h"
#include "models/finite_volume/ends.h"

typedef struct {
  End end;
  int cell[3];
  const Condition *condition;
  /* The cell's initial alpha and temperatures, which fluid that enters has unless they are given.
   */
  double alpha, temperature[PHASES];
  /* What the fluid outside adds to the given pressure, on a side of a hydrostatic case. */
  double head;
} Opening;

typedef struct {
  int count;
  Opening *list;
} Openings;

/* Adds those of one end. Local to the rank. */
bool openings_find(Openings *openings, const Case *spec, const End *end, Error *error);

/* Sets their ghosts, and raises *rate to the largest sum_d (|u_d| + c) / Delta_d among them. */
bool openings_fill(const Openings *openings, const Case *spec, Field *state, double time,
                   double *rate, Error *error);
