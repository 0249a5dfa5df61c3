/* The types in which a model states its equations. Before including this, a model defines
 *   SCALARS, VECTORS   its unknowns: scalars first, then velocities or momenta
 *   PRESSURE           the scalar of a primitive state that is the pressure
 *   FACE_VALUES        what a face yields besides the flux, for non-conservative terms
 *   DIFFUSED_VALUES    the first of those, which only diffusion sets and are otherwise zero
 *   TEMPERATURES       how many temperatures conduct heat: the mixture's, or each phase's
 *   OWN_FIELDS         snapshot fields beyond the common ones
 * four_equation/equations.h has the functions that it must then supply. */
#pragma once

#include "models/finite_volume/kernel.h"
#include "physics/real.h"

enum { UNKNOWNS = SCALARS + VECTORS * DIMENSIONS };

/* Conserved or primitive. Along an axis, vectors are turned so that component 0 lies along it. */
typedef struct {
  Real scalar[SCALARS], vector[VECTORS][DIMENSIONS];
} State;

typedef struct {
  State of;
  /* The spare entry is for models with none, since C has no empty arrays. */
  Real face[FACE_VALUES + 1];
} Flux;

typedef struct {
  double inverse_spacing, gravity;
} Axis;

typedef struct {
  Real alpha, temperature[TEMPERATURES];
  /* A bound on (2 mu + lambda) / rho and K / (rho c_v), for the time step. */
  Real diffusivity;
} Transport;

/* Through a face: tau n and u . tau n for each velocity, and K grad T . n for each temperature.
 * After two velocities comes the stress that passes from one phase to the other where alpha jumps.
 */
typedef struct {
  Real stress[VECTORS + 1][DIMENSIONS], work[VECTORS + 1], heat[TEMPERATURES];
} Diffusion;

typedef struct {
  Real density, alpha, temperature, mass[PHASES], velocity[DIMENSIONS];
  Real energy, kinetic_energy, own[OWN_FIELDS + 1];
} Description;

/* The larger of 2 mu + lambda and mu. */
INLINE double viscosity_bound(const Diffusivities *fluid) {
  return fluid->longitudinal_viscosity > fluid->viscosity ? fluid->longitudinal_viscosity
                                                          : fluid->viscosity;
}

/* The largest absolute row sum, which bounds the eigenvalues of K. */
INLINE double conductivity_bound(const Diffusivities *fluid) {
  double largest = 0;
  for (int row = 0; row < DIMENSIONS; row++) {
    double sum = 0;
    for (int column = 0; column < DIMENSIONS; column++)
      sum += fabs(fluid->conductivity[row][column]);
    largest = sum > largest ? sum : largest;
  }
  return largest;
}

INLINE Real by_volume(Real alpha, double heavy, double light) {
  return alpha * heavy + (1.0 - alpha) * light;
}

/* The unknowns as one list. */
INLINE Real *unknown(State *state, int n) {
  return n < SCALARS ? &state->scalar[n]
                     : &state->vector[(n - SCALARS) / DIMENSIONS][(n - SCALARS) % DIMENSIONS];
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument names the loop variable.
#define FOR_EACH_UNKNOWN(n) _Pragma("GCC unroll 16") for (int n = 0; (n) < UNKNOWNS; (n)++)

INLINE State choose_state(Mask mask, State yes, State no) {
  FOR_EACH_UNKNOWN (n)
    *unknown(&no, n) = choose(mask, *unknown(&yes, n), *unknown(&no, n));
  return no;
}

/* The state across a wall. */
INLINE State mirrored(State state) {
  for (int v = 0; v < VECTORS; v++)
    state.vector[v][0] = -state.vector[v][0];
  return state;
}
