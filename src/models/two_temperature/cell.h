/* A two-temperature model, one cell at a time. Its model.c includes its equations, then this. */
#pragma once

#include "models/finite_volume/system.h"
#include "models/two_temperature/pressure.h"

#define PHASE_SCALAR_NAMES                                                                         \
  { "mass_heavy", "mass_light", "alpha_light", "energy_heavy", "energy_light" }

static inline State as_state(const Unknowns *unknowns) {
  State state;
  memcpy(state.scalar, unknowns->scalar, sizeof state.scalar);
  memcpy(state.vector, unknowns->vector, sizeof state.vector);
  return state;
}

static inline void set_unknowns(Unknowns *unknowns, State state) {
  memcpy(unknowns->scalar, state.scalar, sizeof state.scalar);
  memcpy(unknowns->vector, state.vector, sizeof state.vector);
}

static inline void conserve(const Case *spec, const PointState *point, Unknowns *unknowns) {
  State state = {
      .scalar = {point->density[HEAVY], point->density[LIGHT], 1 - point->alpha, point->pressure}};
  memcpy(state.vector, point->velocity, sizeof state.vector);
  set_unknowns(unknowns, to_conserved(&(Physics){.fluids = spec->fluids}, state));
}

static inline PointState point_of(const Case *spec, const Unknowns *unknowns) {
  const Physics physics = {.fluids = spec->fluids};
  const State state = to_primitive(&physics, as_state(unknowns));
  PointState point = {.alpha = fraction(state, HEAVY)};
  for (int k = 0; k < PHASES; k++) {
    point.temperature[k] = phase_temperature(&physics, state, k);
    memcpy(point.velocity[k], state.vector[carrier(k)], sizeof point.velocity[k]);
  }
  return at_pressure(spec, point, state.scalar[PRESSURE]);
}

/* The phases of a cell that a shape cuts may come from regions at different pressures. */
static inline void settle(const Case *spec, Unknowns *unknowns) {
  const State mean = as_state(unknowns);
  set_unknowns(unknowns, at_one_pressure(&(Physics){.fluids = spec->fluids}, mean, mean));
}

static inline void name_temperatures(const Case *spec, Names *names) {
  (void)spec;
  names_add(names, "temperature_heavy");
  names_add(names, "temperature_light");
}
