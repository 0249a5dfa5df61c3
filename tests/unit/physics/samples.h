/* Seeded random states, and the fluids that they are drawn for. */
#pragma once

#include <stdlib.h>

#include "physics/face.h"

enum { SAMPLES = 2000, ENTRIES = 6 };

static inline Fluids water_and_air(void) {
  return fluid_pair(stiffened_gas(2.8, 8.02e8, 1490), stiffened_gas(1.4, 0, 717.5));
}

/* Loop tests run over these: one p_inf zero, both zero, and the larger one on the light fluid. */
enum { FLUID_PAIRS = 3 };
static inline Fluids seeded_pair(int index) {
  srand48(index + 1);
  const Fluids pairs[FLUID_PAIRS] = {
      water_and_air(), fluid_pair(stiffened_gas(2.6, 0, 661), stiffened_gas(1.4, 0, 661)),
      fluid_pair(stiffened_gas(1.9, 2e5, 900), stiffened_gas(3.1, 4e7, 1200))};
  return pairs[index];
}

static inline double uniform(double low, double high) {
  return low + (high - low) * drand48();
}
static inline double log_uniform(double low, double high) {
  return exp(uniform(log(low), log(high)));
}

static inline Primitive state_of(const Fluids *fluids, double alpha, double pressure,
                                 double temperature, double velocity) {
  return (Primitive){alpha * fluid_density(&fluids->heavy, pressure, temperature),
                     (1 - alpha) * fluid_density(&fluids->light, pressure, temperature),
                     {velocity},
                     pressure};
}

/* Subsonic or supersonic, with either phase in as small a fraction as `least`. */
static inline Primitive random_state(const Fluids *fluids, double least) {
  const double minor = log_uniform(least, 0.5), alpha = drand48() < 0.5 ? minor : 1 - minor;
  const double pressure = log_uniform(3e4, 1e8);
  Primitive state = state_of(fluids, alpha, pressure, uniform(280, 350), 0);
  const double c = sound_speed(mixture_of(fluids, state));
  for (int d = 0; d < DIMENSIONS; d++)
    state.velocity[d] = uniform(-1.5, 1.5) * c;
  return state;
}

static inline double *entry(Conserved *w, int n) {
  double *entries[ENTRIES] = {&w->heavy,       &w->light,       w->momentum,
                              w->momentum + 1, w->momentum + 2, &w->energy};
  return entries[n];
}

/* The size that each conserved variable has in a sound wave of order one. */
static inline Conserved natural_scales(Side side) {
  const double momentum = side.mixture.density * sound_speed(side.mixture);
  return (Conserved){side.state.heavy,
                     side.state.light,
                     {momentum, momentum, momentum},
                     side.mixture.enthalpy + kinetic_energy(side.state)};
}
