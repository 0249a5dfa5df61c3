#include "models/incompressible/pockets.h"

#include "base/memory.h"
#include "grid/agree.h"
#include "grid/phases.h"

void pockets_sum(const Pockets *pockets, void *sums, int each) {
  phase_begin(PHASE_REDUCTION);
  MPI_Allreduce(MPI_IN_PLACE, sums, each * pockets->count, MPI_DOUBLE, MPI_SUM,
                pockets->flow->grid->comm);
  traffic()->collectives++;
  phase_end();
}

/* Each owned fluid cell takes the largest label among its own and those of the neighbours that the
 * sweep has just left. It runs up the indices for a `sign` of 1, and down for -1. */
static bool sweep(const Flow *flow, double *label, int sign) {
  const Box box = flow->grid->owned;
  const ptrdiff_t last = flow_offset(flow, box.upper[0] - 1, box.upper[1] - 1, box.upper[2] - 1);
  const ptrdiff_t mirror = flow_offset(flow, box.lower[0], box.lower[1], box.lower[2]) + last;
  bool changed = false;
  FOR_EACH_OFFSET (flow, box, forward) {
    const ptrdiff_t n = sign > 0 ? forward : mirror - forward;
    for (int axis = 0; is_fluid(flow, n) && axis < flow->dimensions; axis++) {
      const ptrdiff_t behind = n - sign * flow->stride[axis];
      if (is_fluid(flow, behind) && label[behind] > label[n]) {
        label[n] = label[behind];
        changed = true;
      }
    }
  }
  return changed;
}

/* Gives each fluid cell the largest label in its pocket. */
static void spread(const Flow *flow, double *label) {
  for (double changed = 1; changed > 0;) {
    flow_exchange(flow, label);
    changed = sweep(flow, label, -1);
    changed += sweep(flow, label, 1);
    agree_on_largest(flow->grid->comm, &changed, 1);
  }
}

/* Finds the last cell of each pocket, numbers those, and spreads the numbers. */
static void number_pockets(Pockets *pockets) {
  const Flow *flow = pockets->flow;
  const Grid *grid = flow->grid;
  double *own = flow->spare, *number = pockets->number;
  FOR_EACH_CELL (grid->owned, i, j, k) {
    const ptrdiff_t n = flow_offset(flow, i, j, k);
    number[n] = own[n] = (double)mesh_cell_number(&grid->mesh, (int[]){i, j, k});
  }
  spread(flow, number);
  int here = 0, through_here;
  FOR_EACH_OFFSET (flow, grid->owned, n)
    here += is_fluid(flow, n) && number[n] == own[n];
  MPI_Scan(&here, &through_here, 1, MPI_INT, MPI_SUM, grid->comm);
  MPI_Allreduce(&here, &pockets->count, 1, MPI_INT, MPI_SUM, grid->comm);
  pockets->last_cell = allocate(pockets->count + 1, sizeof(ptrdiff_t));
  for (int pocket = 0; pocket < pockets->count; pocket++)
    pockets->last_cell[pocket] = flow->end;
  FOR_EACH_OFFSET (flow, grid->owned, n) {
    number[n] = is_fluid(flow, n) && number[n] == own[n] ? --through_here : -1;
    if (number[n] >= 0)
      pockets->last_cell[through_here] = n;
  }
  spread(flow, number);
}

bool pockets_create(Pockets *pockets, Flow *flow, const Ends *ends, Error *error) {
  *pockets = (Pockets){.flow = flow, .number = flow_add_field(flow)};
  if (!flow_agree_on_memory(flow, error))
    return false;
  number_pockets(pockets);
  pockets->open = allocate(pockets->count + 1, sizeof(double));
  FOR_EACH_END_FACE (ends, end)
    if (end->condition->type == BOUNDARY_PRESSURE)
      pockets->open[pocket_at(pockets, end->inside)] = 1;
  agree_on_largest(flow->grid->comm, pockets->open, pockets->count);
  return true;
}

void pockets_destroy(Pockets *pockets) {
  free(pockets->open);
  free(pockets->last_cell);
}

/* By pocket, weighted by 1 / rho: at a low Mach number it is the air that keeps its pressure.
 * The caller frees the result. */
static double *means(const Pockets *pockets, const double *values) {
  const Flow *flow = pockets->flow;
  double *sums = allocate(2 * pockets->count + 1, sizeof(double)), *weights = sums + pockets->count;
  FOR_EACH_OFFSET (flow, flow->grid->owned, n)
    if (is_fluid(flow, n)) {
      const double weight = 1 / mixture_density(flow->spec, flow->now.alpha[n]);
      sums[pocket_at(pockets, n)] += weight * values[n];
      weights[pocket_at(pockets, n)] += weight;
    }
  pockets_sum(pockets, sums, 2);
  for (int pocket = 0; pocket < pockets->count; pocket++)
    sums[pocket] /= weights[pocket];
  return sums;
}

/* With `hydrostatic` the case gives the pressure at the top, which is where it is least. */
static void add_weight_to_levels(const Pockets *pockets) {
  const Flow *flow = pockets->flow;
  double *shift = allocate(pockets->count + 1, sizeof(double));
  for (int pocket = 0; pocket < pockets->count; pocket++)
    shift[pocket] = -INFINITY;
  FOR_EACH_OFFSET (flow, flow->grid->owned, n)
    if (is_fluid(flow, n)) {
      const int pocket = pocket_at(pockets, n);
      shift[pocket] = fmax(shift[pocket], flow->level[n] - flow->pressure[n]);
    }
  agree_on_largest(flow->grid->comm, shift, pockets->count);
  FOR_EACH_OFFSET (flow, flow->grid->owned, n)
    if (is_fluid(flow, n))
      flow->level[n] = flow->pressure[n] + shift[pocket_at(pockets, n)];
  free(shift);
}

void pockets_choose_levels(const Pockets *pockets) {
  const Flow *flow = pockets->flow;
  if (flow->spec->hydrostatic)
    add_weight_to_levels(pockets);
  double *mean = means(pockets, flow->level);
  FOR_EACH_OFFSET (flow, flow->grid->owned, n)
    if (is_fluid(flow, n))
      flow->level[n] = mean[pocket_at(pockets, n)];
  free(mean);
}

void pockets_hold_levels(const Pockets *pockets) {
  const Flow *flow = pockets->flow;
  FOR_EACH_OFFSET (flow, flow->grid->owned, n)
    flow->spare[n] = flow->level[n] - flow->pressure[n];
  double *shift = means(pockets, flow->spare);
  FOR_EACH_OFFSET (flow, flow->grid->owned, n)
    if (is_fluid(flow, n) && pockets->open[pocket_at(pockets, n)] == 0)
      flow->pressure[n] += shift[pocket_at(pockets, n)];
  free(shift);
}
