/* Rows of a tile in cache, and moving states between them and registers. */
#pragma once

/* Cell 0 of a row starts a cache line, with room for ghosts and whole vectors on either side. */
enum { MARGIN = 8, PITCH = TILE_WIDTH + 2 * MARGIN };

typedef struct {
  double value[UNKNOWNS][PITCH];
} StateRow;

typedef struct {
  double value[UNKNOWNS + FACE_VALUES][PITCH];
} FluxRow;

/* A run of cells along x, and the axis along which they are being worked on. */
typedef struct {
  int axis, count, first[3];
} Run;

/* Where unknown n of a state turned toward `axis` lies in an unturned one. */
INLINE int unturned(int n, int axis) {
  const int component = (n - SCALARS) % DIMENSIONS, turned = component + axis;
  return n < SCALARS ? n : n - component + (turned < DIMENSIONS ? turned : turned - DIMENSIONS);
}

INLINE bool is_normal(int n) {
  return n >= SCALARS && (n - SCALARS) % DIMENSIONS == 0;
}

INLINE State turn(State state, int axis) {
  State turned;
  FOR_EACH_UNKNOWN (n)
    *unknown(&turned, n) = *unknown(&state, unturned(n, axis));
  return turned;
}

INLINE State load_state(const double *from, ptrdiff_t pitch, int axis) {
  State state;
  FOR_EACH_UNKNOWN (n)
    *unknown(&state, n) = load(from + unturned(n, axis) * pitch);
  return state;
}

INLINE void store_state(double *to, State state) {
  FOR_EACH_UNKNOWN (n)
    store(to + (ptrdiff_t)n * PITCH, *unknown(&state, n));
}

INLINE Flux load_flux(const double *from) {
  Flux flux = {.of = load_state(from, PITCH, 0)};
  for (int n = 0; n < FACE_VALUES; n++)
    flux.face[n] = load(from + (ptrdiff_t)(UNKNOWNS + n) * PITCH);
  return flux;
}

INLINE void store_flux(double *to, Flux flux, int first_value) {
  store_state(to, flux.of);
  for (int n = first_value; n < FACE_VALUES; n++)
    store(to + (ptrdiff_t)(UNKNOWNS + n) * PITCH, flux.face[n]);
}

INLINE void replace_flux(Mask mask, double *to, Flux flux) {
  FOR_EACH_UNKNOWN (n)
    store_where(mask, to + (ptrdiff_t)n * PITCH, *unknown(&flux.of, n));
  for (int n = 0; n < FACE_VALUES; n++)
    store_where(mask, to + (ptrdiff_t)(UNKNOWNS + n) * PITCH, flux.face[n]);
}

/* A one-component field at the run's cells from i on, `shift` cells along its axis. */
INLINE Real load_beside(const Field *field, const Run *run, int i, int shift) {
  return load(field_cell(field, 0, run->first) + i + shift * field->stride[run->axis]);
}

INLINE Mask no_lanes(void) {
  return negative(real(0));
}

INLINE Mask solid_beside(const Stage *stage, const Run *run, int i, int shift) {
  return stage->solid ? positive(load_beside(stage->solid, run, i, shift)) : no_lanes();
}

INLINE Mask fluid_lanes(const Stage *stage, const Run *run, int i) {
  return unless(first_lanes(run->count - i), solid_beside(stage, run, i, 0));
}
