#include "models/incompressible/projection.h"

#include "models/incompressible/openings.h"
#include "physics/real.h"

/* An anchor is weak beside the heavy fluid's faces, so that every grid sees it alike. */
static const double ANCHOR = 1e-3;

/* 1 / rho on the faces that the pressure can move, into `scratch`. A pressure boundary is half a
 * cell away. */
static void find_mobility(const Flow *flow, const Ends *ends, const Stage *stage) {
  for (int axis = 0; axis < flow->dimensions; axis++) {
    const double *density = stage->density.along[axis];
    const Box faces = flow_extend(flow, axis, 0, 1);
    FOR_EACH_OFFSET (flow, faces, n)
      flow->scratch.along[axis][n] = density[n] > 0 ? 1 / density[n] : 0;
  }
  FOR_EACH_END_FACE (ends, end)
    if (end->condition->type == BOUNDARY_PRESSURE)
      flow->scratch.along[end->axis][end->face] =
          2 / mixture_density(flow->spec, stage->alpha[end->inside]);
}

/* Returns the largest |u| / dx, before or after. */
static double push(const Flow *flow, Vector velocity, const double *pressure, double duration) {
  double rate = 0;
  for (int axis = 0; axis < flow->dimensions; axis++) {
    const ptrdiff_t s = flow->stride[axis];
    const double spacing = flow->grid->mesh.spacing[axis], reach = duration / spacing;
    const double *mobility = flow->scratch.along[axis];
    const Box faces = flow_extend(flow, axis, 0, 1);
    double *u = velocity.along[axis], fastest = 0;
    FOR_EACH_OFFSET (flow, faces, n) {
      const double before = u[n];
      u[n] -= reach * mobility[n] * (pressure[n] - pressure[n - s]);
      fastest = maximum(fastest, maximum(fabs(before), fabs(u[n])));
    }
    rate = maximum(rate, fastest / spacing);
  }
  return rate;
}

/* Measured in this, the conductances are near 1 whatever the case's units. */
static double unit_conductance(const Case *spec) {
  double widest = 0;
  for (int axis = 0; axis < spec->mesh.dimensions; axis++)
    widest = fmax(widest, spec->mesh.spacing[axis]);
  return 1 / (fmax(spec->fluid[HEAVY].density, spec->fluid[LIGHT].density) * square(widest));
}

/* -div(grad x / rho) = -div u, for the impulse x of the change in pressure. */
static void pose(Poisson *poisson, const Pockets *pockets, Vector velocity, double unit) {
  const Flow *flow = pockets->flow;
  double inverse[3], weight[3];
  for (int axis = 0; axis < flow->dimensions; axis++) {
    inverse[axis] = 1 / flow->grid->mesh.spacing[axis];
    weight[axis] = square(inverse[axis]) / unit;
  }
  Stencil *stencil = poisson->stencils;
  double *right = poisson->values;
  FOR_EACH_OFFSET (flow, flow->grid->owned, n) {
    *right = 0;
    for (int axis = 0; axis < flow->dimensions; axis++) {
      const ptrdiff_t s = flow->stride[axis];
      *right -= (velocity.along[axis][n + s] - velocity.along[axis][n]) * inverse[axis];
      for (int side = 0; side < 2; side++) {
        const double conductance = flow->scratch.along[axis][n + side * s] * weight[axis];
        poisson->changed |= stencil->conductance[axis][side] != conductance;
        stencil->conductance[axis][side] = conductance;
      }
    }
    stencil->anchor = is_fluid(flow, n) && pockets_anchor(pockets, n) ? ANCHOR : 0;
    stencil++;
    right++;
  }
}

bool project(Poisson *poisson, const Pockets *pockets, const Ends *ends, const Stage *stage,
             Vector velocity, double duration, Error *error) {
  const Flow *flow = pockets->flow;
  if (!openings_balance(pockets, ends, stage->alpha, velocity, error))
    return false;
  flow_exchange_vector(flow, velocity);
  flow_exchange(flow, flow->pressure);
  find_mobility(flow, ends, stage);
  const double rate = push(flow, velocity, flow->pressure, duration);
  const double unit = unit_conductance(flow->spec);
  pose(poisson, pockets, velocity, unit);
  if (!poisson_solve(poisson, rate, error))
    return false;

  double *impulse = flow->spare;
  const double *solution = poisson->values;
  FOR_EACH_OFFSET (flow, flow->grid->owned, n) {
    impulse[n] = *solution++ / unit;
    if (is_fluid(flow, n))
      flow->pressure[n] += impulse[n] / duration;
  }
  FOR_EACH_END_FACE (ends, end)
    impulse[end->outside] = 0;
  flow_exchange(flow, impulse);
  push(flow, velocity, impulse, 1);
  flow_exchange_vector(flow, velocity);
  return true;
}
