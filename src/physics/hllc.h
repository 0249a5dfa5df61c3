/* The robust fluxes: HLLC (Toro, Spruce and Speares) and Rusanov. */
#pragma once

#include "physics/face.h"

typedef struct {
  Real left, right;
} WaveSpeeds;

/* Davis's bounds on the slowest and the fastest wave. */
INLINE WaveSpeeds wave_speeds(Side left, Side right) {
  const Real left_c = sound_speed(left.mixture), right_c = sound_speed(right.mixture);
  const Real left_u = left.state.velocity[0], right_u = right.state.velocity[0];
  return (WaveSpeeds){minimum(left_u - left_c, right_u - right_c),
                      maximum(left_u + left_c, right_u + right_c)};
}

/* The flux is u* w* + p* (0, 0, n, u*), with w* the state on the upwind side of the contact. */
INLINE Conserved hllc_flux(Side left, Side right, WaveSpeeds waves) {
  const Real left_u = left.state.velocity[0], right_u = right.state.velocity[0];
  const Real left_z = left.mixture.density * (left_u - waves.left);
  const Real right_z = right.mixture.density * (waves.right - right_u);
  const Real over_sum = 1.0 / (left_z + right_z);
  const Real contact =
      ((left_z * left_u + right_z * right_u) + (left.state.pressure - right.state.pressure)) *
      over_sum;
  const Real star_pressure = ((right_z * left.state.pressure + left_z * right.state.pressure) +
                              left_z * right_z * (left_u - right_u)) *
                             over_sum;

  const Mask all_right = at_most(real(0), waves.left), all_left = at_most(waves.right, real(0));
  const Mask supersonic = either(all_right, all_left);
  const Mask from_left = either(all_right, unless(positive(contact), all_left));
  const Primitive state = choose_primitive(from_left, left.state, right.state);
  const Real enthalpy = choose(from_left, left.mixture.enthalpy, right.mixture.enthalpy);
  const Real wave = choose(from_left, waves.left, waves.right);
  const Real u = state.velocity[0], density = state.heavy + state.light;
  const Real speed = choose(supersonic, u, contact);
  const Real pressure = choose(supersonic, state.pressure, star_pressure);

  /* The jump conditions across the outer wave. */
  const Real over_gap = 1.0 / (wave - speed);
  const Real transport = speed * ((wave - u) * over_gap);
  const Real energy = enthalpy + kinetic_energy(state) - state.pressure;
  const Real work = (pressure * speed - state.pressure * u) * over_gap;
  Conserved flux = {.heavy = state.heavy * transport,
                    .light = state.light * transport,
                    .energy = energy * transport + (work + pressure) * speed};
  flux.momentum[0] = density * transport * speed + pressure;
  for (int d = 1; d < DIMENSIONS; d++)
    flux.momentum[d] = density * transport * state.velocity[d];
  return flux;
}

/* (F_L + F_R) / 2 - max|lambda| (w_R - w_L) / 2 */
INLINE Conserved rusanov_flux(Side left, Side right, WaveSpeeds waves) {
  const Conserved sum = add_scaled(physical_flux(left), real(1), physical_flux(right));
  const Conserved jump = add_scaled(conserved_of(right.state, right.mixture), real(-1),
                                    conserved_of(left.state, left.mixture));
  return scaled(real(0.5), add_scaled(sum, -maximum(-waves.left, waves.right), jump));
}
