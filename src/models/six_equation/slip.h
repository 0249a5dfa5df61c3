/* The six-equation model's layout and constants, and how freely its phases slip. */
#pragma once

#include "models/two_temperature/faces.h"

/* A face's mean alpha_2, and the smaller alpha_1 alpha_2 of its sides that is free to slip. */
enum { FACE_ALPHA = SHARED_FACE_VALUES, FACE_MIXING, FACE_VALUES };
enum { VECTORS = 2, OWN_FIELDS = 2 + VECTORS * DIMENSIONS + 1 };

#include "models/two_temperature/phases.h"

/* A quantity that relaxes ends a stage as a weighted sum of its values in these three states. */
enum { OF_ORIGIN, OF_INPUT, OF_OUTPUT, WEIGHTS };

/* The entries of Physics.own. */
enum {
  DRAG_WEIGHTS = 0,
  HEAT_WEIGHTS = DRAG_WEIGHTS + WEIGHTS,
  EXCHANGES_HEAT = HEAT_WEIGHTS + WEIGHTS,
  /* The share of the slip gained in a stage that drag leaves. */
  SLIP_SURVIVAL,
  /* velocity_time over a fraction of the cell size; infinite without drag. */
  DRAG_SLOWNESS,
  /* delta */
  INTERFACIAL_FACTOR,
};

/* alpha_1 alpha_2 */
INLINE Real mixing(State state) {
  return fraction(state, HEAVY) * fraction(state, LIGHT);
}

/* A vanishing phase has no velocity of its own (Paillere, Corre and Garcia Cascales). This rises
 * from 0, where it moves with the other, to 1. */
INLINE Real freedom(State state) {
  const double tied = 1e-5, loose = 1e-4;
  return minimum(maximum((mixing(state) - tied) * (1 / (loose - tied)), real(0)), real(1));
}

/* u_2 - u_1 */
INLINE Real slip(State state, int d) {
  return state.vector[LIGHT][d] - state.vector[HEAVY][d];
}

INLINE Real slip_squared(State state) {
  Real sum = square(slip(state, 0));
  for (int d = 1; d < DIMENSIONS; d++)
    sum += square(slip(state, d));
  return sum;
}

/* The normal component of j. */
INLINE Real volume_velocity(State state) {
  return state.vector[HEAVY][0] + fraction(state, LIGHT) * slip(state, 0);
}

/* Forces between the phases, other than drag, work at this velocity. Each phase then takes their
 * heat by its volume, and a vanishing one takes none. */
INLINE Real interface_velocity(State state, int d) {
  return state.vector[HEAVY][d] + fraction(state, HEAVY) * slip(state, d);
}

/* How a pressure gradient moves a mixture whose phases are free to slip by a share `mobility`. */
typedef struct {
  /* From rho when they are not, to 1 / sum_k (alpha_k / rho_k). */
  Real inertia;
  /* The slip gained with each unit of volume velocity. */
  Real slip_gain;
} Response;

INLINE Response response_of(State state, Real mobility) {
  const Real product = state.scalar[HEAVY] * state.scalar[LIGHT];
  const Real contrast = state.scalar[HEAVY] - state.scalar[LIGHT];
  const Real scale = density_of(state) / (product + mobility * mixing(state) * square(contrast));
  return (Response){product * scale, mobility * contrast * scale};
}

/* The interfacial pressure of Stuhmiller and Bestion,
 * delta alpha_1 alpha_2 rho_1 rho_2 |u_1 - u_2|^2 / (alpha_1 rho_2 + alpha_2 rho_1). It is held to
 * the pressure itself, beyond which its work would empty a phase of heat. */
INLINE Real interfacial_pressure(const Physics *physics, State state) {
  const Real crossed =
      fraction(state, HEAVY) * state.scalar[LIGHT] + fraction(state, LIGHT) * state.scalar[HEAVY];
  const Real reduced = partial_mass(state, HEAVY) * partial_mass(state, LIGHT) / crossed;
  return minimum(physics->own[INTERFACIAL_FACTOR] * reduced * slip_squared(state),
                 state.scalar[PRESSURE] + physics->fluids.min_p_inf);
}
