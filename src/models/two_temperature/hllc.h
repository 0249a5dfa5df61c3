/* HLLC for two phases at one pressure (after Saurel, Petitpas and Berry, and Pelanti and Shyue).
 * The acoustic waves act on the volume velocity j = sum_k alpha_k u_k and leave alpha alone. */
#pragma once

#include "models/two_temperature/faces.h"
#include "models/two_temperature/phases.h"

enum { LEFT, RIGHT, SIDES };

/* What sound sees on one side of a face: j, the density that resists a change in j, and the speed
 * of the wave that runs into that side. */
typedef struct {
  State state;
  Real velocity, inertia, speed;
} Acoustics;

/* j* and p* between the two waves, and the velocities of those waves. */
typedef struct {
  Real velocity, pressure, wave[SIDES];
} Contact;

INLINE Acoustics acoustics_of(const Physics *physics, State state, Real velocity, Real inertia) {
  return (Acoustics){state, velocity, inertia, sound_speed_with(physics, state, inertia)};
}

INLINE Contact between_waves(Acoustics left, Acoustics right) {
  const Real left_p = left.state.scalar[PRESSURE], right_p = right.state.scalar[PRESSURE];
  const Real left_z = left.inertia * left.speed, right_z = right.inertia * right.speed;
  const Real over_sum = 1.0 / (left_z + right_z), closing = left.velocity - right.velocity;
  return (Contact){((left_z * left.velocity + right_z * right.velocity) + (left_p - right_p)) *
                       over_sum,
                   ((right_z * left_p + left_z * right_p) + left_z * right_z * closing) * over_sum,
                   {left.velocity - left.speed, right.velocity + right.speed}};
}

/* How far a pressure lies above the range in which a wave into this side counts as sound. */
INLINE Real shock_strength(const Physics *physics, Acoustics side, Real pressure) {
  const Real own = side.state.scalar[PRESSURE];
  return pressure - own - 0.1 * (own + physics->fluids.min_p_inf);
}

INLINE Real shock_speed(const Physics *physics, Acoustics side, Real pressure) {
  const Real rise = shock_strength(physics, side, pressure);
  return maximum(wave_speed(physics, side.state, side.inertia, maximum(rise, real(0))), side.speed);
}

/* Each wave outruns its side's c by a bound on the velocity that it imparts, as in Bouchut's
 * relaxation solver, which keeps the density behind it positive. A shock in aerated water is faster
 * yet, and gets two corrections toward its own speed; they leave other lanes as they are.
 * `widest` then gives both waves the higher of the two speeds. */
INLINE Contact contact_between(const Physics *physics, Acoustics left, Acoustics right,
                               bool widest) {
  const Real closing = maximum(left.velocity - right.velocity, real(0));
  const Real push = (left.state.scalar[PRESSURE] - right.state.scalar[PRESSURE]) /
                    (left.inertia * left.speed + right.inertia * right.speed);
  left.speed += closing - minimum(push, real(0));
  right.speed += closing + maximum(push, real(0));
  Contact contact = between_waves(left, right);
  for (int pass = 0; pass < 2; pass++) {
    if (!any(positive(maximum(shock_strength(physics, left, contact.pressure),
                              shock_strength(physics, right, contact.pressure)))))
      break;
    left.speed = shock_speed(physics, left, contact.pressure);
    right.speed = shock_speed(physics, right, contact.pressure);
    contact = between_waves(left, right);
  }
  if (widest) {
    left.speed = right.speed = maximum(left.speed, right.speed);
    contact = between_waves(left, right);
  }

  const Mask all_right = positive(contact.wave[LEFT]), all_left = negative(contact.wave[RIGHT]);
  contact.velocity =
      choose(all_right, left.velocity, choose(all_left, right.velocity, contact.velocity));
  contact.pressure = choose(all_right, left.state.scalar[PRESSURE],
                            choose(all_left, right.state.scalar[PRESSURE], contact.pressure));
  return contact;
}

/* rho* / rho behind a wave that runs into fluid at `velocity`. */
INLINE Real compression(Contact contact, Real wave, Real velocity) {
  return (wave - velocity) / (wave - contact.velocity);
}

/* The start of a flux: the face values that every phase shares. */
INLINE Flux flux_at(Contact contact) {
  return (Flux){.face = {[FACE_PRESSURE] = contact.pressure, [FACE_VELOCITY] = contact.velocity}};
}

/* How a phase reaches a face: its volume flux, and what the wave on its way has done to it. */
typedef struct {
  Real volume, compression, velocity_gain;
} Passage;

/* Adds what phase k carries through the face from the upwind state. Pressure acts in the cells. */
INLINE Flux with_phase(const Physics *physics, Flux flux, int k, State upwind, Passage passage) {
  const Real pressure = upwind.scalar[PRESSURE];
  const Real enthalpy = internal_energy(gas_of(physics, k), pressure) + pressure;
  const Real mass = passage.volume * passage.compression * upwind.scalar[k];
  Real *velocity = upwind.vector[carrier(k)];
  velocity[0] += passage.velocity_gain;

  flux.of.scalar[k] = mass;
  flux.of.scalar[ENERGY + k] =
      passage.volume * (passage.compression * enthalpy - pressure) +
      0.5 * mass * (dot(velocity, velocity) + square(passage.velocity_gain));
  for (int d = 0; d < DIMENSIONS; d++)
    flux.of.vector[carrier(k)][d] += mass * velocity[d];
  if (k == LIGHT)
    flux.of.scalar[ALPHA_LIGHT] = passage.volume;
  return flux;
}
