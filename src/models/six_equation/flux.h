/* The six-equation flux: HLLC for the volume velocity j, and a drift of one phase through the other
 * about it. As drag stiffens, it becomes the five-equation flux. */
#pragma once

#include "models/six_equation/slip.h"

#include "models/two_temperature/hllc.h"

/* One side of a face, behind its acoustic wave. */
typedef struct {
  Real compression, velocity_gain[PHASES], slip;
  /* alpha_2 (u_2 - j) = alpha_1 alpha_2 (u_2 - u_1) */
  Real drift;
} Wake;

/* Linear acoustics would have a strong wave fling bubbles through a cell in less than a stage, so
 * the slip that it adds is held well below c. */
INLINE Wake wake_of(Response response, Acoustics ahead, Contact contact, int side) {
  const State state = ahead.state;
  const Real gain = contact.velocity - ahead.velocity, bound = 0.3 * ahead.speed;
  const Real slip_gain = maximum(minimum(response.slip_gain * gain, bound), -bound);
  const Real behind = slip(state, 0) + slip_gain;
  return (Wake){
      compression(contact, contact.wave[side], ahead.velocity),
      {gain - fraction(state, LIGHT) * slip_gain, gain + fraction(state, HEAVY) * slip_gain},
      behind,
      mixing(state) * behind};
}

/* Murman and Roe's upwinding of the drift, for a jump `step` in alpha_2. The speed of the void wave
 * is held above the drift, which opens expansion shocks, and below the slip, so that neither phase
 * leaves a side that has none. No phase then crosses a sharp interface. */
INLINE Real upwind_drift(Wake left, Wake right, Real step) {
  const Real least = maximum(magnitude(left.drift), magnitude(right.drift)) * magnitude(step);
  const Real most = maximum(magnitude(left.slip), magnitude(right.slip)) * magnitude(step);
  const Real damping = minimum(maximum(magnitude(right.drift - left.drift), least), most);
  return 0.5 * ((left.drift + right.drift) - choose(positive(step), damping, -damping));
}

typedef struct {
  Contact contact;
  Wake left, right;
  /* Through the face: the drift, and FACE_MIXING. */
  Real drift, mixing;
} Waves;

/* A repair closes the face to slip, and its last resort also widens the waves. */
INLINE Waves two_fluid_waves(const Physics *physics, State left, State right, Mark mark) {
  const double open = mark == MARK_NONE, survival = open * physics->own[SLIP_SURVIVAL];
  const Response left_response = response_of(left, survival * freedom(left));
  const Response right_response = response_of(right, survival * freedom(right));
  const Acoustics left_sound =
      acoustics_of(physics, left, volume_velocity(left), left_response.inertia);
  const Acoustics right_sound =
      acoustics_of(physics, right, volume_velocity(right), right_response.inertia);
  const Contact contact = contact_between(physics, left_sound, right_sound, mark == MARK_DIFFUSIVE);
  const Wake left_wake = wake_of(left_response, left_sound, contact, LEFT);
  const Wake right_wake = wake_of(right_response, right_sound, contact, RIGHT);
  const Real step = fraction(right, LIGHT) - fraction(left, LIGHT);
  return (Waves){contact, left_wake, right_wake, open * upwind_drift(left_wake, right_wake, step),
                 open * minimum(mixing(left) * freedom(left), mixing(right) * freedom(right))};
}

INLINE Flux usual_flux(const Physics *physics, State left, State right, Waves waves) {
  const State carried = choose_state(positive(waves.contact.velocity), left, right);
  Flux flux = flux_at(waves.contact);
  flux.face[FACE_ALPHA] = 0.5 * (fraction(left, LIGHT) + fraction(right, LIGHT));
  flux.face[FACE_MIXING] = waves.mixing;
  FOR_EACH_PHASE (k) {
    const Real volume =
        fraction(carried, k) * waves.contact.velocity + (k == LIGHT ? waves.drift : -waves.drift);
    const Mask from_left = positive(volume);
    flux = with_phase(
        physics, flux, k, choose_state(from_left, left, right),
        (Passage){volume, choose(from_left, waves.left.compression, waves.right.compression),
                  choose(from_left, waves.left.velocity_gain[k], waves.right.velocity_gain[k])});
  }
  return flux;
}
