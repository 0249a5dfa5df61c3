/* The fluxes through the upper faces of a run of cells. One pass gives every face the model's usual
 * flux; the others touch only the vectors that need them. */
#pragma once

#include "models/finite_volume/kernel/diffusion.h"
#include "models/finite_volume/kernel/reconstruct.h"

typedef struct {
  /* The states on the two sides of each face, and the cells that they come from. */
  double *left, *right;
  const double *left_cell, *right_cell;
  double *flux;
  /* A row of a field that the sweep needs soon, to fetch while the arithmetic runs. */
  const double *upcoming;
} Faces;

typedef struct {
  State left, right;
} Sides;

INLINE Sides load_sides(const Faces *faces, int i) {
  return (Sides){load_state(faces->left + i, PITCH, 0), load_state(faces->right + i, PITCH, 0)};
}

INLINE void store_sides(const Faces *faces, int i, Sides sides) {
  store_state(faces->left + i, sides.left);
  store_state(faces->right + i, sides.right);
}

INLINE Sides with_walls(const Stage *stage, const Run *run, int i, Sides sides) {
  return (Sides){choose_state(solid_beside(stage, run, i, 0), mirrored(sides.right), sides.left),
                 choose_state(solid_beside(stage, run, i, 1), mirrored(sides.left), sides.right)};
}

static void reflect_at_solids(const Stage *stage, const Run *run, const Faces *faces) {
  for (int i = 0; i < run->count; i += LANES)
    if (any(either(solid_beside(stage, run, i, 0), solid_beside(stage, run, i, 1))))
      store_sides(faces, i, with_walls(stage, run, i, load_sides(faces, i)));
}

/* Thornber et al. (2008): the jump in normal velocity shrinks by min(1, Mach) about its mean. */
static void shrink_velocity_jumps(const Stage *stage, const Run *run, const Faces *faces) {
  for (int i = 0; i < run->count; i += LANES) {
    Sides sides = load_sides(faces, i);
    const Real left_c = sound_speed_of(&stage->physics, sides.left);
    const Real right_c = sound_speed_of(&stage->physics, sides.right);
    for (int v = 0; v < VECTORS; v++) {
      Real *left = sides.left.vector[v], *right = sides.right.vector[v];
      const Real mach =
          maximum(square_root(dot(left, left)) / left_c, square_root(dot(right, right)) / right_c);
      const Real mean = 0.5 * (left[0] + right[0]);
      const Real half_jump = 0.5 * (right[0] - left[0]) * minimum(mach, real(1));
      left[0] = mean - half_jump;
      right[0] = mean + half_jump;
    }
    store_sides(faces, i, sides);
  }
}

static __attribute__((noinline)) void use_robust_flux(const Stage *stage, const Faces *faces, int i,
                                                      Mask mask) {
  const Sides sides = load_sides(faces, i);
  replace_flux(mask, faces->flux + i, robust_flux(&stage->physics, sides.left, sides.right));
}

/* In two loops, because a processor overlaps short chains of operations better than long ones. */
static void convect(const Stage *stage, const Run *run, const Faces *faces) {
  const Physics physics = stage->physics;
  const Faces rows = *faces;
  const ptrdiff_t component_stride = stage->input->component_stride;
  const int count = run->count;
  Waves waves[PITCH / LANES];
  Mask doubtful[PITCH / LANES], some = no_lanes();
  for (int i = 0; i < count; i += LANES) {
    const Sides sides = load_sides(&rows, i);
    waves[i / LANES] = waves_between(&physics, sides.left, sides.right, &doubtful[i / LANES]);
    some = either(some, doubtful[i / LANES]);
  }
  for (int i = 0; i < count; i += LANES) {
    if (i % MARGIN == 0)
      FOR_EACH_UNKNOWN (n)
        __builtin_prefetch(rows.upcoming + i + n * component_stride, 0, 2);
    const Sides sides = load_sides(&rows, i);
    store_flux(rows.flux + i, usual_flux(&physics, sides.left, sides.right, waves[i / LANES]),
               DIFFUSED_VALUES);
  }
  for (int i = 0; any(some) && i < count; i += LANES)
    if (any(both(doubtful[i / LANES], first_lanes(count - i))))
      use_robust_flux(stage, faces, i, doubtful[i / LANES]);
}

/* Faces of marked cells are redone at first order. */
static void repair(const Stage *stage, const Run *run, const Faces *faces) {
  const Physics *physics = &stage->physics;
  for (int i = 0; i < run->count; i += LANES) {
    const Real mark =
        maximum(load_beside(stage->marks, run, i, 0), load_beside(stage->marks, run, i, 1));
    if (!any(positive(mark)))
      continue;
    const State left = load_state(faces->left_cell + i, PITCH, run->axis);
    const State right = load_state(faces->right_cell + i, PITCH, run->axis);
    const Sides sides =
        with_walls(stage, run, i,
                   (Sides){first_order(physics, left, reach_beside(stage, run, i, 0)).upper,
                           first_order(physics, right, reach_beside(stage, run, i, 1)).lower});
    store_sides(faces, i, sides);
    use_robust_flux(stage, faces, i, positive(mark));
    replace_flux(greater(mark, real(MARK_ROBUST)), faces->flux + i,
                 diffusive_flux(physics, sides.left, sides.right));
  }
}

static void compute_fluxes(const Stage *stage, const Run *run, const Faces *faces) {
  if (stage->solid)
    reflect_at_solids(stage, run, faces);
  if (stage->physics.scheme.low_mach)
    shrink_velocity_jumps(stage, run, faces);
  convect(stage, run, faces);
  if (stage->marks)
    repair(stage, run, faces);
  if (stage->transport)
    diffuse(stage, run, faces->flux);
}
