/* The fields of an incompressible flow on a staggered grid. All share one layout, so one offset `n`
 * serves them all. Component `axis` of a vector lives on the cell's lower face along that axis. */
#pragma once

#include "case/case.h"
#include "grid/halo.h"

/* A solid cell is CELL_SLIP or CELL_NO_SLIP. A cell just past an end of the mesh stands for the
 * condition there: an inflow grips like a no-slip wall, and CELL_OPEN is any other opening. */
typedef enum { CELL_SLIP, CELL_NO_SLIP, CELL_OPEN, CELL_FLUID } CellKind;

typedef struct {
  double *along[3];
} Vector;

/* The fluid as it stands in one stage of the transport. */
typedef struct {
  double *alpha;
  /* How much more alpha the cell's upper half holds than its mean. */
  Vector skew;
  /* Of the two half cells beside a face between fluid cells, and zero on any other face. */
  Vector density;
  Vector velocity;
} Stage;

typedef struct {
  const Case *spec;
  const Grid *grid;
  int dimensions;
  ptrdiff_t stride[3];
  /* The owned cells, and those just past the ends of the mesh, which the halo then carries too. */
  Grid padded;
  Halo *halo;
  int field_count;
  Field *fields;
  /* The offsets of the stored cells, ghosts included, lie in [first, end). */
  ptrdiff_t first, end;

  double *kind;
  /* Of walls and inflows, in the cells that stand for them. */
  Vector wall_velocity;

  /* With now.alpha, these are the state. `advection` is the part of the acceleration that transport
   * causes, and `level` the mean pressure that a closed pocket of fluid keeps. */
  Vector velocity, acceleration, advection;
  double *pressure, *max_pressure, *level;

  Stage now, halfway, next;
  /* The velocity at mid-step, which does the carrying. */
  Vector carrier;
  Vector scratch;
  double *spare;
} Flow;

#define FOR_EACH_OFFSET(flow, box, n)                                                              \
  FOR_EACH_ROW (box, j_, k_)                                                                       \
    for (ptrdiff_t n = flow_offset(flow, (box).lower[0], j_, k_), end_ = (n) + box_extent(box, 0); \
         (n) < end_; (n)++)

void flow_create(Flow *flow, const Case *spec, const Grid *grid);
void flow_destroy(Flow *flow);

/* One more zeroed field, which lives as long as the flow. */
double *flow_add_field(Flow *flow);
/* Collective. Call it before using new fields: it fails if any rank had no room for one. */
bool flow_agree_on_memory(const Flow *flow, Error *error);

void flow_exchange(const Flow *flow, double *values);
void flow_exchange_vector(const Flow *flow, Vector vector);
/* to = from + factor * change, in every stored cell. */
void flow_add(const Flow *flow, Vector to, Vector from, double factor, Vector change);

/* Sets a stage's skew and density from its alpha, whose ghosts must be filled. */
void flow_weigh(const Flow *flow, const Stage *stage);

static inline ptrdiff_t flow_offset(const Flow *flow, int i, int j, int k) {
  const int *origin = flow->padded.owned.lower;
  return i - origin[0] + (j - origin[1]) * flow->stride[1] + (k - origin[2]) * flow->stride[2];
}

/* The owned cells, with `below` and `above` more along one axis. */
static inline Box flow_extend(const Flow *flow, int axis, int below, int above) {
  const Box owned = flow->grid->owned;
  return box_slice(owned, axis, owned.lower[axis] - below, owned.upper[axis] + above);
}

static inline bool is_fluid(const Flow *flow, ptrdiff_t n) {
  return flow->kind[n] == CELL_FLUID;
}

static inline bool touches_fluid(const Flow *flow, int axis, ptrdiff_t face) {
  return is_fluid(flow, face) || is_fluid(flow, face - flow->stride[axis]);
}

/* Whether the velocity on a face is the flow's own, rather than a wall's or an inflow's. */
static inline bool lets_through(const Flow *flow, int axis, ptrdiff_t face) {
  return touches_fluid(flow, axis, face) && flow->kind[face] >= CELL_OPEN &&
         flow->kind[face - flow->stride[axis]] >= CELL_OPEN;
}

static inline double mixture_density(const Case *spec, double alpha) {
  return spec->fluid[LIGHT].density +
         alpha * (spec->fluid[HEAVY].density - spec->fluid[LIGHT].density);
}

/* Half of van Leer's slope. In a cell between the pure fluids it is alpha (1 - alpha), which makes
 * the cell's pressure the exact mean over its two layers. Were the cell taken as well mixed, a
 * trace of water above a level surface would slump through the air at sqrt(g dx). */
static inline double alpha_skew(double below, double here, double above) {
  const double product = (here - below) * (above - here);
  return product > 0 ? product / (above - below) : 0;
}

/* The velocity along `axis` on the face `step` away from face n, across another axis. Inside a wall
 * it is the wall's, and outside an opening it is that of face n. */
static inline double velocity_beyond(const Flow *flow, const double *velocity, int axis,
                                     ptrdiff_t n, ptrdiff_t step) {
  const ptrdiff_t upper = n + step, lower = upper - flow->stride[axis];
  if (touches_fluid(flow, axis, upper))
    return velocity[upper];
  if (flow->kind[upper] == CELL_OPEN || flow->kind[lower] == CELL_OPEN)
    return velocity[n];
  const double *wall = flow->wall_velocity.along[axis];
  return 0.5 * (wall[upper] + wall[lower]);
}
