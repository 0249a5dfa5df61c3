/* history.csv: totals and extremes over the fluid cells. */
#pragma once

#include "run/recorder.h"

Recorder *history_create(const Case *spec, const Grid *grid, Model *model, const Header *start);

/* The most cells that were not hyperbolic in any row so far, and the time of the first such row. */
typedef struct {
  double cells, first_time;
} NonHyperbolic;

NonHyperbolic history_non_hyperbolic(const Recorder *recorder);
