#include "models/incompressible/viscosity.h"

#include "physics/real.h"

void viscosity_create(Viscosity *viscosity, Flow *flow) {
  const FluidSpec *fluid = flow->spec->fluid;
  *viscosity = (Viscosity){flow, .present = fluid[HEAVY].viscosity + fluid[LIGHT].viscosity > 0};
  if (!viscosity->present)
    return;
  viscosity->fluidity = flow_add_field(flow);
  for (int a = 0; a < flow->dimensions; a++) {
    viscosity->normal[a] = flow_add_field(flow);
    for (int b = 0; b < a; b++)
      viscosity->edge[a + b - 1] = flow_add_field(flow);
  }
}

static Box edges_between(const Flow *flow, int a, int b) {
  Box edges = flow_extend(flow, a, 0, 1);
  edges.upper[b]++;
  return edges;
}

/* Layers in series pass one stress, hence harmonic means. These also keep the heavy fluid's
 * viscosity from acting on a face that has the light fluid's density. A slip wall passes none. */
void viscosity_update(const Viscosity *viscosity, const Stage *stage) {
  const Flow *flow = viscosity->flow;
  if (!viscosity->present)
    return;
  double *fluidity = viscosity->fluidity;
  const Box around = mesh_grow(&flow->grid->mesh, flow->grid->owned, 1);
  FOR_EACH_OFFSET (flow, around, n) {
    const double mu = is_fluid(flow, n) ? mixture_viscosity(flow->spec, stage->alpha[n]) : 0;
    fluidity[n] = mu > 0 ? 1 / mu : is_fluid(flow, n) || flow->kind[n] == CELL_SLIP ? INFINITY : 0;
  }
  for (int a = 0; a < flow->dimensions; a++) {
    const Box cells = flow_extend(flow, a, 1, 0);
    FOR_EACH_OFFSET (flow, cells, n) {
      const double upper = mixture_viscosity(flow->spec, stage->alpha[n] + stage->skew.along[a][n]);
      const double lower = mixture_viscosity(flow->spec, stage->alpha[n] - stage->skew.along[a][n]);
      viscosity->normal[a][n] = upper + lower > 0 ? 2 * upper * lower / (upper + lower) : 0;
    }
    for (int b = 0; b < a; b++) {
      const ptrdiff_t sa = flow->stride[a], sb = flow->stride[b];
      const Box edges = edges_between(flow, a, b);
      FOR_EACH_OFFSET (flow, edges, n) {
        const int count = is_fluid(flow, n) + is_fluid(flow, n - sa) + is_fluid(flow, n - sb) +
                          is_fluid(flow, n - sa - sb);
        const double sum =
            fluidity[n] + fluidity[n - sa] + fluidity[n - sb] + fluidity[n - sa - sb];
        viscosity->edge[a + b - 1][n] = count ? count / sum : 0;
      }
    }
  }
}

/* The change of the velocity along `axis` from face n - step to face n. A wall's velocity holds
 * halfway between the two. */
static inline double change_across(const Flow *flow, const double *velocity, int axis, ptrdiff_t n,
                                   ptrdiff_t step) {
  if (!touches_fluid(flow, axis, n))
    return 2 * (velocity_beyond(flow, velocity, axis, n - step, step) - velocity[n - step]);
  if (!touches_fluid(flow, axis, n - step))
    return 2 * (velocity[n] - velocity_beyond(flow, velocity, axis, n, -step));
  return velocity[n] - velocity[n - step];
}

/* Into `scratch`, per volume. */
static void find_force(const Viscosity *viscosity, Vector velocity) {
  const Flow *flow = viscosity->flow;
  for (int a = 0; a < flow->dimensions; a++) {
    const ptrdiff_t sa = flow->stride[a];
    const double *u = velocity.along[a], *mu = viscosity->normal[a];
    const double per_a = 1 / flow->grid->mesh.spacing[a];
    double *force_a = flow->scratch.along[a];
    FOR_EACH_OFFSET (flow, flow->grid->owned, n)
      force_a[n] =
          2 * square(per_a) * (mu[n] * (u[n + sa] - u[n]) - mu[n - sa] * (u[n] - u[n - sa]));
    for (int b = 0; b < a; b++) {
      const ptrdiff_t sb = flow->stride[b];
      const double per_b = 1 / flow->grid->mesh.spacing[b];
      const Box edges = edges_between(flow, a, b);
      double *force_b = flow->scratch.along[b];
      FOR_EACH_OFFSET (flow, edges, n) {
        const double shear = viscosity->edge[a + b - 1][n] *
                             (per_b * change_across(flow, u, a, n, sb) +
                              per_a * change_across(flow, velocity.along[b], b, n, sa));
        force_a[n] -= per_b * shear;
        force_a[n - sb] += per_b * shear;
        force_b[n] -= per_a * shear;
        force_b[n - sa] += per_a * shear;
      }
    }
  }
}

void viscosity_accelerate(const Viscosity *viscosity, const Stage *stage, Vector velocity,
                          double duration, Vector result) {
  const Flow *flow = viscosity->flow;
  if (!viscosity->present)
    return;
  find_force(viscosity, velocity);
  for (int axis = 0; axis < flow->dimensions; axis++) {
    const double *density = stage->density.along[axis];
    FOR_EACH_OFFSET (flow, flow->grid->owned, n)
      if (density[n] > 0)
        result.along[axis][n] += duration * flow->scratch.along[axis][n] / density[n];
  }
}

/* Gershgorin's bound for div(mu grad u) / rho, which is 4 nu sum_d 1 / dx_d^2 in one fluid. */
double viscosity_rate(const Viscosity *viscosity, const Stage *stage) {
  const Flow *flow = viscosity->flow;
  double weight[3], rate = 0;
  for (int axis = 0; axis < flow->dimensions; axis++)
    weight[axis] = 2 / square(flow->grid->mesh.spacing[axis]);
  for (int a = 0; viscosity->present && a < flow->dimensions; a++) {
    const double *density = stage->density.along[a], *normal = viscosity->normal[a];
    FOR_EACH_OFFSET (flow, flow->grid->owned, n) {
      double sum = weight[a] * (normal[n] + normal[n - flow->stride[a]]);
      for (int b = 0; b < flow->dimensions; b++)
        if (b != a)
          sum += weight[b] *
                 (viscosity->edge[a + b - 1][n] + viscosity->edge[a + b - 1][n + flow->stride[b]]);
      if (density[n] > 0 && sum > rate * density[n])
        rate = sum / density[n];
    }
  }
  return rate;
}
