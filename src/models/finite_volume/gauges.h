/* The wall faces at which the sweep reads the flux of momentum, so that a wall's load is exactly
 * what the fluid loses. */
#pragma once

#include "models/finite_volume/system.h"

typedef struct {
  GaugeRows rows;
  /* Where each face that was asked for lies among the gauges. */
  size_t count, *place;
  /* Of all the gauges: the fluxes stage by stage, and the pressures. */
  double *fluxes, *pressures;
} Gauges;

Gauges gauges_create(Box owned, const CellFace *faces, size_t count);
void gauges_destroy(Gauges *gauges);

/* As ModelType.wall_pressures. */
void gauges_read(const Gauges *gauges, size_t first, int count, double *mean, double *latest);
