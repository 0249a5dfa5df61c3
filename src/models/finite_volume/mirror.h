/* Walls and outflow: ghosts that mirror the cells inside, and the flags of solid cells. */
#pragma once

#include "models/finite_volume/cell.h"
#include "models/finite_volume/ends.h"

typedef struct {
  End end;
  /* For each of its cells, the factor on normal momentum: -1 at a wall, and 1 elsewhere. */
  double *factors;
  /* That factor, for an end that the sweep mirrors by itself; otherwise 0. */
  double in_sweep;
} Mirror;

Mirror mirror_create(const Case *spec, const End *end);
void mirrors_fill(const Mirror *mirrors, int count, const Case *spec, Field *state);

/* 1 in solid cells and in the ghosts behind walls. */
void flag_solids(const Mirror *mirrors, int count, const Case *spec, Field *solid);
