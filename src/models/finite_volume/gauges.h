/* The wall faces at which the sweep reads the flux of momentum, so that a wall's load is exactly
 * what the fluid loses. */
#pragma once

#include "models/finite_volume/system.h"

typedef struct {
  GaugeRows rows;
  /* Where each face that was asked for lies among the gauges. */
  size_t count, *place;
  /* Of all the gauges, stage by stage. */
  double *readings;
} Gauges;

Gauges gauges_create(Box owned, const CellFace *faces, size_t count);
void gauges_destroy(Gauges *gauges);

/* The mean over the last step, at `count` faces from `first` on. */
void gauges_read(const Gauges *gauges, size_t first, int count, double *pressures);
