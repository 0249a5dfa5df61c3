/* The primitive states on the two faces of each cell of a run.
 * Pressure is reconstructed as its departure from p_(j+1) - p_j = g Delta (rho_j + rho_(j+1)) / 2,
 * so a column at rest stays so. One pass does the default scheme away from walls; a second redoes
 * the few vectors that need more, with the same bits in their other lanes. */
#pragma once

#include "models/finite_volume/kernel/rows.h"
#include "physics/limiter.h"

/* Three cells along an axis, each with its g Delta / 2. */
typedef struct {
  State below, centre, above;
  Real reach_below, reach, reach_above;
} Stencil;

typedef struct {
  State lower, upper;
} FaceStates;

/* The rows that hold a run's cells and their neighbours along its axis. */
typedef struct {
  const double *below, *centre, *above;
} Neighbours;

INLINE Stencil load_stencil(Neighbours rows, int i, int axis, double reach) {
  return (Stencil){load_state(rows.below + i, PITCH, axis),
                   load_state(rows.centre + i, PITCH, axis),
                   load_state(rows.above + i, PITCH, axis),
                   real(reach),
                   real(reach),
                   real(reach)};
}

INLINE double reach_along(const Stage *stage, int axis) {
  return 0.5 * stage->physics.gravity[axis] * stage->mesh->spacing[axis];
}

/* Ghosts past an end of the mesh are a mirror image, in which gravity points the other way. */
INLINE Mask past_an_end(const Stage *stage, const Run *run, int i, int shift) {
  const int axis = run->axis;
  const Real index = axis == 0 ? lane_numbers() + (double)(run->first[0] + i + shift)
                               : real(run->first[axis] + shift);
  const Mask outside = either(negative(index), greater(index, real(stage->mesh->cells[axis] - 1)));
  return stage->mesh->periodic[axis] ? no_lanes() : outside;
}

INLINE Real reach_beside(const Stage *stage, const Run *run, int i, int shift) {
  const double reach = reach_along(stage, run->axis);
  return choose(past_an_end(stage, run, i, shift), real(-reach), real(reach));
}

/* Near a vacuum the weight of half a cell can exceed its pressure, and there is then no balance. */
INLINE Real face_pressure(const Physics *physics, Real wanted, Real centre) {
  return choose(greater(wanted, real(-physics->fluids.min_p_inf)), wanted, centre);
}

/* Unknown n on the lower and the upper face. */
INLINE void muscl(const Physics *physics, Limiter limiter, Stencil cells, int n, bool weighs,
                  FaceStates *faces) {
  const Scheme *scheme = &physics->scheme;
  const Real centre = *unknown(&cells.centre, n);
  Differences d = {centre - *unknown(&cells.below, n), *unknown(&cells.above, n) - centre};
  if (n != PRESSURE || !weighs) {
    const Increments step = muscl_increments(limiter, scheme->kappa, scheme->beta, d);
    *unknown(&faces->lower, n) = centre - step.lower;
    *unknown(&faces->upper, n) = centre + step.upper;
    return;
  }
  const Real head = density_of(cells.centre) * cells.reach;
  d.below -= density_of(cells.below) * cells.reach_below + head;
  d.above -= density_of(cells.above) * cells.reach_above + head;
  const Increments step = muscl_increments(limiter, scheme->kappa, scheme->beta, d);
  *unknown(&faces->lower, n) = face_pressure(physics, centre - (head + step.lower), centre);
  *unknown(&faces->upper, n) = face_pressure(physics, centre + (head + step.upper), centre);
}

/* Without a balance both faces go flat: the higher pressure would do work that the cell cannot pay
 * for. */
INLINE FaceStates first_order(const Physics *physics, State cell, Real reach) {
  const Real weight = density_of(cell) * reach, pressure = cell.scalar[PRESSURE];
  const Real head =
      choose(less(magnitude(weight), pressure + physics->fluids.min_p_inf), weight, real(0));
  FaceStates faces = {cell, cell};
  faces.lower.scalar[PRESSURE] = pressure - head;
  faces.upper.scalar[PRESSURE] = pressure + head;
  return faces;
}

INLINE bool is_default(const Scheme *scheme) {
  return scheme->reconstruction == RECONSTRUCTION_MUSCL3 && scheme->limiter == LIMITER_M3 &&
         scheme->variables == VARIABLES_PRIMITIVE;
}

INLINE FaceStates any_scheme(const Physics *physics, Stencil cells, bool weighs) {
  const Scheme *scheme = &physics->scheme;
  const FaceStates flat = first_order(physics, cells.centre, cells.reach);
  if (scheme->reconstruction == RECONSTRUCTION_FIRST_ORDER)
    return flat;
  const bool conserved = scheme->variables == VARIABLES_CONSERVED;
  if (conserved) {
    cells.below = to_conserved(physics, cells.below);
    cells.centre = to_conserved(physics, cells.centre);
    cells.above = to_conserved(physics, cells.above);
  }
  FaceStates faces;
  FOR_EACH_UNKNOWN (n)
    muscl(physics, scheme->limiter, cells, n, weighs && !conserved, &faces);
  if (conserved)
    faces = (FaceStates){to_primitive(physics, faces.lower), to_primitive(physics, faces.upper)};
  if (is_default(scheme)) /* M3 stays between the neighbours' values */
    return faces;
  const Mask usable =
      both(is_admissible(physics, faces.lower), is_admissible(physics, faces.upper));
  return (FaceStates){choose_state(usable, faces.lower, flat.lower),
                      choose_state(usable, faces.upper, flat.upper)};
}

/* A solid neighbour is the cell's own mirror image. */
INLINE Stencil stencil_with_walls(const Stage *stage, const Run *run, Neighbours rows, int i) {
  Stencil cells = load_stencil(rows, i, run->axis, 0);
  const Mask wall_below = solid_beside(stage, run, i, -1),
             wall_above = solid_beside(stage, run, i, 1);
  cells.reach = reach_beside(stage, run, i, 0);
  cells.reach_below = choose(wall_below, -cells.reach, reach_beside(stage, run, i, -1));
  cells.reach_above = choose(wall_above, -cells.reach, reach_beside(stage, run, i, 1));
  cells.below = choose_state(wall_below, mirrored(cells.centre), cells.below);
  cells.above = choose_state(wall_above, mirrored(cells.centre), cells.above);
  return cells;
}

static __attribute__((noinline)) void reconstruct_with_care(const Stage *stage, const Run *run,
                                                            Neighbours rows, int i, double *lower,
                                                            double *upper) {
  const FaceStates faces = any_scheme(&stage->physics, stencil_with_walls(stage, run, rows, i),
                                      reach_along(stage, run->axis) != 0);
  store_state(lower + i, faces.lower);
  store_state(upper + i, faces.upper);
}

/* One unknown at a time: short loops keep more divisions in flight. */
INLINE void reconstruct_plainly(const Stage *stage, const Run *run, Neighbours rows, double *lower,
                                double *upper, int n, bool weighs) {
  const Physics physics = stage->physics;
  const double reach = reach_along(stage, run->axis);
  const int axis = run->axis, count = run->count;
  for (int i = 0; i < count; i += LANES) {
    FaceStates faces;
    muscl(&physics, LIMITER_M3, load_stencil(rows, i, axis, reach), n, weighs, &faces);
    store(lower + i + (ptrdiff_t)n * PITCH, *unknown(&faces.lower, n));
    store(upper + i + (ptrdiff_t)n * PITCH, *unknown(&faces.upper, n));
  }
}

static void reconstruct(const Stage *stage, const Run *run, Neighbours rows, double *lower,
                        double *upper) {
  const bool plain = is_default(&stage->physics.scheme),
             weighs = reach_along(stage, run->axis) != 0;
  FOR_EACH_UNKNOWN (n) {
    if (plain && weighs && n == PRESSURE)
      reconstruct_plainly(stage, run, rows, lower, upper, n, true);
    else if (plain)
      reconstruct_plainly(stage, run, rows, lower, upper, n, false);
  }

  const int first = run->first[run->axis], last = first + (run->axis == 0 ? run->count - 1 : 0);
  const bool at_an_end = weighs && (first < 1 || last > stage->mesh->cells[run->axis] - 2);
  if (plain && !at_an_end && !stage->solid)
    return;
  for (int i = 0; i < run->count; i += LANES) {
    Mask special = either(solid_beside(stage, run, i, -1), solid_beside(stage, run, i, 1));
    if (at_an_end)
      special =
          either(special, either(past_an_end(stage, run, i, -1), past_an_end(stage, run, i, 1)));
    if (!plain || any(special))
      reconstruct_with_care(stage, run, rows, i, lower, upper);
  }
}
