/* HLLC for two phases at one pressure (after Saurel, Petitpas and Berry, and Pelanti and Shyue).
 * The acoustic waves act on the volume velocity j = sum_k alpha_k u_k and leave alpha alone. */
#pragma once

#include "models/two_temperature/faces.h"
#include "models/two_temperature/phases.h"

enum { LEFT, RIGHT, SIDES };

/* What sound sees on one side of a face: j, the density that resists a change in j, and c. */
typedef struct {
  Real velocity, pressure, inertia, sound_speed;
} Acoustics;

/* j* and p* between the two waves, and the speeds of those waves. */
typedef struct {
  Real velocity, pressure, wave[SIDES];
} Contact;

/* Each wave outruns its side's c by a bound on the velocity that it imparts, as in Bouchut's
 * relaxation solver: shocks in aerated water travel at many times Wood's speed. `widest` gives
 * both waves the higher of the two speeds. */
INLINE Contact contact_between(Acoustics left, Acoustics right, bool widest) {
  const Real closing = left.velocity - right.velocity, drop = left.pressure - right.pressure;
  const Real push = drop / (left.inertia * left.sound_speed + right.inertia * right.sound_speed);
  Real left_speed = left.sound_speed + (maximum(closing, real(0)) - minimum(push, real(0)));
  Real right_speed = right.sound_speed + (maximum(closing, real(0)) + maximum(push, real(0)));
  if (widest)
    left_speed = right_speed = maximum(left_speed, right_speed);

  const Real left_z = left.inertia * left_speed, right_z = right.inertia * right_speed;
  const Real over_sum = 1.0 / (left_z + right_z);
  Contact contact = {
      ((left_z * left.velocity + right_z * right.velocity) + drop) * over_sum,
      ((right_z * left.pressure + left_z * right.pressure) + left_z * right_z * closing) * over_sum,
      {left.velocity - left_speed, right.velocity + right_speed}};

  const Mask all_right = positive(contact.wave[LEFT]), all_left = negative(contact.wave[RIGHT]);
  contact.velocity =
      choose(all_right, left.velocity, choose(all_left, right.velocity, contact.velocity));
  contact.pressure =
      choose(all_right, left.pressure, choose(all_left, right.pressure, contact.pressure));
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
