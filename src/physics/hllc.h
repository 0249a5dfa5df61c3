/* The robust fluxes: HLLC (Toro, Spruce and Speares) and Rusanov. */
#pragma once

#include "physics/face.h"

typedef struct {
  Real left, right;
} WaveSpeeds;

/* The pressure between two waves of impedances Z, across which p jumps by Z times the jump in u. */
INLINE Real pressure_between(Primitive left, Primitive right, Real left_z, Real right_z) {
  return ((right_z * left.pressure + left_z * right.pressure) +
          left_z * right_z * (left.velocity[0] - right.velocity[0])) *
         (1.0 / (left_z + right_z));
}

/* Each wave runs at its own side's speed: that of sound, or of the shock to the pressure between.
 * Bounds that give both sides the larger speed, such as Davis's, make aerated water as hard as the
 * pure water that hits it, and the impact several times too strong.
 * The iteration rises to its root. A lane that has settled is left alone, so that its bits do not
 * depend on the others. */
INLINE WaveSpeeds wave_speeds(const Fluids *fluids, Side left, Side right) {
  enum { MOST_ITERATIONS = 10 };
  const double tolerance = 0.02;
  Real left_z = square_root(left.mixture.density * left.mixture.stiffness);
  Real right_z = square_root(right.mixture.density * right.mixture.stiffness);
  Real assumed = minimum(left.state.pressure, right.state.pressure);
  for (int n = 0; n < MOST_ITERATIONS; n++) {
    const Real found = pressure_between(left.state, right.state, left_z, right_z);
    const Mask rising = greater(found - assumed, tolerance * (assumed + fluids->min_p_inf));
    if (!any(rising))
      break;
    assumed = choose(rising, found, assumed);
    left_z = choose(rising, shock_impedance(fluids, left.state, left.mixture, found), left_z);
    right_z = choose(rising, shock_impedance(fluids, right.state, right.mixture, found), right_z);
  }
  return (WaveSpeeds){left.state.velocity[0] - left_z / left.mixture.density,
                      right.state.velocity[0] + right_z / right.mixture.density};
}

/* The flux is u* w* + p* (0, 0, n, u*), with w* the state on the upwind side of the contact. */
INLINE Conserved hllc_flux(Side left, Side right, WaveSpeeds waves) {
  const Real left_u = left.state.velocity[0], right_u = right.state.velocity[0];
  const Real left_z = left.mixture.density * (left_u - waves.left);
  const Real right_z = right.mixture.density * (waves.right - right_u);
  const Real contact =
      ((left_z * left_u + right_z * right_u) + (left.state.pressure - right.state.pressure)) *
      (1.0 / (left_z + right_z));
  const Real star_pressure = pressure_between(left.state, right.state, left_z, right_z);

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
  const Real fastest = maximum(magnitude(waves.left), magnitude(waves.right));
  return scaled(real(0.5), add_scaled(sum, -fastest, jump));
}
