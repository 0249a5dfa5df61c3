/* One side of a face, and the pieces that all fluxes of the four-equation model share.
 * Every flux is written so that mirroring its two sides mirrors the result to the last bit. */
#pragma once

#include "physics/mixture.h"

typedef struct {
  Primitive state;
  Mixture mixture;
} Side;

INLINE Side side_of(const Fluids *fluids, Primitive state) {
  return (Side){state, mixture_of(fluids, state)};
}

INLINE Primitive choose_primitive(Mask mask, Primitive yes, Primitive no) {
  Primitive state = {.heavy = choose(mask, yes.heavy, no.heavy),
                     .light = choose(mask, yes.light, no.light),
                     .pressure = choose(mask, yes.pressure, no.pressure)};
  for (int d = 0; d < DIMENSIONS; d++)
    state.velocity[d] = choose(mask, yes.velocity[d], no.velocity[d]);
  return state;
}

/* a + weight b */
INLINE Conserved add_scaled(Conserved a, Real weight, Conserved b) {
  a.heavy += weight * b.heavy;
  a.light += weight * b.light;
  for (int d = 0; d < DIMENSIONS; d++)
    a.momentum[d] += weight * b.momentum[d];
  a.energy += weight * b.energy;
  return a;
}

INLINE Conserved scaled(Real weight, Conserved w) {
  w.heavy *= weight;
  w.light *= weight;
  for (int d = 0; d < DIMENSIONS; d++)
    w.momentum[d] *= weight;
  w.energy *= weight;
  return w;
}

/* F(w) n = (m_1 u_n, m_2 u_n, rho u u_n + p n, rho H u_n) */
INLINE Conserved physical_flux(Side side) {
  const Real normal = side.state.velocity[0];
  Conserved flux = {.heavy = side.state.heavy * normal,
                    .light = side.state.light * normal,
                    .energy = (side.mixture.enthalpy + kinetic_energy(side.state)) * normal};
  for (int d = 0; d < DIMENSIONS; d++)
    flux.momentum[d] = side.mixture.density * normal * side.state.velocity[d];
  flux.momentum[0] += side.state.pressure;
  return flux;
}
