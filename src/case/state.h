/* A case's states, evaluated at a point. */
#pragma once

#include "case/case.h"

/* A state in terms that serve every model. The densities are the phases' own. */
typedef struct {
  double alpha, pressure;
  double density[PHASES], temperature[PHASES], velocity[PHASES][3];
} PointState;

/* Keeps a trace of each phase, as scheme.trace_fraction asks. Fails, naming the key and the
 * position, where a formula is not finite or gives a state that the fluids cannot have. */
bool state_at(const Case *spec, const StateSpec *state, const double position[3], double time,
              PointState *point, Error *error);

/* The pressure alone, as a pressure boundary gives it, with the same checks. */
bool state_pressure_at(const Case *spec, const StateSpec *state, const double position[3],
                       double time, double *pressure, Error *error);

/* Whether it has no formula. */
bool state_is_uniform(const StateSpec *state);

/* How far the model keeps an initial or inflowing alpha from 0 and 1. */
double state_trace(const Case *spec);
