/* Viscous stress tau = lambda (div u) I + 2 mu D and Fourier's K grad T, by central differences.
 * A face takes the harmonic mean of its cells' coefficients: layers conduct in series, and the
 * time step of a light cell does not suffer from a viscous neighbour. */
#pragma once

#include "models/finite_volume/kernel/rows.h"

enum { TRANSPORT_VELOCITY = TRANSPORT_TEMPERATURE + TEMPERATURES };

/* The cells below a vector of faces, in the transport field. Axes are turned toward the normal. */
typedef struct {
  const double *cell;
  ptrdiff_t pitch, stride[DIMENSIONS];
  double inverse_spacing[DIMENSIONS];
  int axis[DIMENSIONS];
} Frame;

typedef struct {
  Real mean, gradient[DIMENSIONS];
} FaceValue;

/* The factor that mirrors a quantity across a wall normal to turned axis d. `direction` is the
 * turned component of a velocity, or -1 for a temperature. */
INLINE Real mirror_factor(const Frame *frame, const double *cell, int direction, int d) {
  const int kind = direction < 0    ? TRANSPORT_HEAT_FACTOR
                   : direction == d ? TRANSPORT_NORMAL_FACTOR
                                    : TRANSPORT_TANGENTIAL_FACTOR;
  return load(cell + kind * frame->pitch);
}

/* The difference across a fluid cell along turned axis d. */
INLINE Real across(const Frame *frame, const double *cell, int component, int direction, int d) {
  const double *below = cell - frame->stride[d], *above = cell + frame->stride[d];
  const ptrdiff_t at = component * frame->pitch;
  const Real own = load(cell + at);
  return (load(above + at) + mirror_factor(frame, above, direction, d) * own) -
         (load(below + at) + mirror_factor(frame, below, direction, d) * own);
}

INLINE FaceValue face_value(const Frame *frame, int component, int direction) {
  const double *below = frame->cell, *above = below + frame->stride[0];
  const Real left_factor = mirror_factor(frame, below, direction, 0);
  const Real right_factor = mirror_factor(frame, above, direction, 0);
  const Real stored_left = load(below + component * frame->pitch);
  const Real stored_right = load(above + component * frame->pitch);
  const Real left = stored_left + left_factor * stored_right;
  const Real right = stored_right + right_factor * stored_left;
  FaceValue face = {0.5 * (left + right), {(right - left) * frame->inverse_spacing[0]}};
  for (int d = 1; d < DIMENSIONS; d++) {
    const Real in_left = across(frame, below, component, direction, d);
    const Real in_right = across(frame, above, component, direction, d);
    face.gradient[d] = (choose(positive(square(left_factor)), left_factor * in_right, in_left) +
                        choose(positive(square(right_factor)), right_factor * in_left, in_right)) *
                       (0.25 * frame->inverse_spacing[d]);
  }
  return face;
}

/* The share of each phase in a medium, in the two cells of a face. */
typedef struct {
  Real left[PHASES], right[PHASES];
} Shares;

/* One medium is the mixture; of two, each is a phase. */
INLINE Shares medium_shares(const Frame *frame, int medium, int media) {
  const double *below = frame->cell, *above = below + frame->stride[0];
  const Real stored_left = load(below + TRANSPORT_ALPHA * frame->pitch);
  const Real stored_right = load(above + TRANSPORT_ALPHA * frame->pitch);
  const Real left = stored_left + magnitude(mirror_factor(frame, below, 0, 0)) * stored_right;
  const Real right = stored_right + magnitude(mirror_factor(frame, above, 0, 0)) * stored_left;
  Shares shares = {{left, 1.0 - left}, {right, 1.0 - right}};
  if (media > 1)
    shares.left[1 - medium] = shares.right[1 - medium] = real(0);
  return shares;
}

INLINE Real arithmetic_mean(Shares shares, double heavy, double light) {
  return 0.5 * ((shares.left[HEAVY] + shares.right[HEAVY]) * heavy +
                (shares.left[LIGHT] + shares.right[LIGHT]) * light);
}

/* The harmonic mean of a coefficient over its arithmetic mean. */
INLINE Real series_factor(Shares shares, double heavy, double light) {
  const Real left = shares.left[HEAVY] * heavy + shares.left[LIGHT] * light;
  const Real right = shares.right[HEAVY] * heavy + shares.right[LIGHT] * light;
  /* 0 / 0 where neither cell diffuses; maximum() then gives its second operand. */
  return maximum(4.0 * (left * right) / square(left + right), real(0));
}

INLINE Real harmonic_mean(Shares shares, double heavy, double light) {
  return series_factor(shares, heavy, light) * arithmetic_mean(shares, heavy, light);
}

/* mu and 2 mu + lambda on a face. */
typedef struct {
  Real shear, longitudinal;
} Viscosity;

INLINE Viscosity viscosity_of(const Diffusivities fluid[PHASES], Shares shares) {
  return (Viscosity){harmonic_mean(shares, fluid[HEAVY].viscosity, fluid[LIGHT].viscosity),
                     harmonic_mean(shares, fluid[HEAVY].longitudinal_viscosity,
                                   fluid[LIGHT].longitudinal_viscosity)};
}

/* Adds the stress that velocity v makes to entry n. */
INLINE void add_stress(Viscosity mu, const Frame *frame, int v, Diffusion *to, int n) {
  const int first = TRANSPORT_VELOCITY + v * DIMENSIONS;
  const FaceValue normal = face_value(frame, first + frame->axis[0], 0);
  Real stress[DIMENSIONS] = {mu.longitudinal * normal.gradient[0]};
  Real velocity[DIMENSIONS] = {normal.mean};
  for (int d = 1; d < DIMENSIONS; d++) {
    const FaceValue tangential = face_value(frame, first + frame->axis[d], d);
    velocity[d] = tangential.mean;
    stress[0] += (mu.longitudinal - 2.0 * mu.shear) * tangential.gradient[d];
    stress[d] = mu.shear * (tangential.gradient[0] + normal.gradient[d]);
  }
  for (int d = 0; d < DIMENSIONS; d++)
    to->stress[n][d] += stress[d];
  to->work[n] += dot(velocity, stress);
}

/* Where alpha jumps, each phase touches the other and not itself. What the mixture's viscosity has
 * there beyond the phases' own acts on their mean velocity. */
INLINE void add_stresses(const Diffusivities fluid[PHASES], const Frame *frame, Diffusion *to) {
  Viscosity rest = viscosity_of(fluid, medium_shares(frame, 0, 1));
  for (int v = 0; v < VECTORS; v++) {
    const Viscosity own = viscosity_of(fluid, medium_shares(frame, v, VECTORS));
    add_stress(own, frame, v, to, v);
    rest = (Viscosity){rest.shear - own.shear, rest.longitudinal - own.longitudinal};
  }
  for (int v = 0; VECTORS > 1 && v < VECTORS; v++)
    add_stress((Viscosity){0.5 * rest.shear, 0.5 * rest.longitudinal}, frame, v, to, VECTORS);
}

INLINE Real conducted_heat(const Diffusivities fluid[PHASES], const Frame *frame, int t) {
  const Shares shares = medium_shares(frame, t, TEMPERATURES);
  const int normal = frame->axis[0];
  const double *heavy = fluid[HEAVY].conductivity[normal],
               *light = fluid[LIGHT].conductivity[normal];
  const FaceValue temperature = face_value(frame, TRANSPORT_TEMPERATURE + t, -1);
  Real heat = real(0);
  for (int d = 0; d < DIMENSIONS; d++)
    heat += arithmetic_mean(shares, heavy[frame->axis[d]], light[frame->axis[d]]) *
            temperature.gradient[d];
  /* With a matrix K, a gradient along an insulated wall would otherwise drive heat through it. */
  const Mask insulated =
      either(positive(mirror_factor(frame, frame->cell, -1, 0)),
             positive(mirror_factor(frame, frame->cell + frame->stride[0], -1, 0)));
  return choose(insulated, real(0), heat * series_factor(shares, heavy[normal], light[normal]));
}

static void diffuse(const Stage *stage, const Run *run, double *flux) {
  const Diffusivities *fluid = stage->physics.diffusivities;
  const bool viscous = viscosity_bound(&fluid[HEAVY]) + viscosity_bound(&fluid[LIGHT]) > 0;
  const bool conducts = conductivity_bound(&fluid[HEAVY]) + conductivity_bound(&fluid[LIGHT]) > 0;
  Frame frame = {.cell = field_cell(stage->transport, 0, run->first),
                 .pitch = stage->transport->component_stride};
  for (int d = 0; d < DIMENSIONS; d++) {
    frame.axis[d] = (run->axis + d) % DIMENSIONS;
    frame.stride[d] = stage->transport->stride[frame.axis[d]];
    frame.inverse_spacing[d] = 1 / stage->mesh->spacing[frame.axis[d]];
  }
  for (int i = 0; i < run->count; i += LANES, frame.cell += LANES) {
    Diffusion diffusion = {0};
    if (viscous)
      add_stresses(fluid, &frame, &diffusion);
    for (int t = 0; conducts && t < TEMPERATURES; t++)
      diffusion.heat[t] = conducted_heat(fluid, &frame, t);
    store_flux(flux + i, with_diffusion(load_flux(flux + i), diffusion), 0);
  }
}
