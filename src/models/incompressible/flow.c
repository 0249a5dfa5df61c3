#include "models/incompressible/flow.h"

#include "base/memory.h"
#include "grid/agree.h"

double *flow_add_field(Flow *flow) {
  flow->fields = reallocate(flow->fields, flow->field_count + 1, sizeof(Field));
  Field *field = &flow->fields[flow->field_count++];
  return field_create(field, &flow->padded.mesh, flow->padded.owned, 1) ? field->first : NULL;
}

bool flow_agree_on_memory(const Flow *flow, Error *error) {
  for (int n = 0; n < flow->field_count; n++)
    if (!flow->fields[n].block)
      error_record(error, STATUS_BAD_INPUT, "there is not enough memory for the grid's fields");
  return agree(flow->grid->comm, error);
}

static Vector add_vector(Flow *flow) {
  Vector vector = {0};
  for (int axis = 0; axis < flow->dimensions; axis++)
    vector.along[axis] = flow_add_field(flow);
  return vector;
}

static void add_fields(Flow *flow) {
  double **scalars[] = {&flow->kind, &flow->pressure, &flow->max_pressure, &flow->level,
                        &flow->spare};
  Vector *vectors[] = {&flow->wall_velocity, &flow->velocity, &flow->acceleration,
                       &flow->advection,     &flow->carrier,  &flow->scratch};
  Stage *stages[] = {&flow->now, &flow->halfway, &flow->next};
  for (int n = 0; n < LENGTH(scalars); n++)
    *scalars[n] = flow_add_field(flow);
  for (int n = 0; n < LENGTH(vectors); n++)
    *vectors[n] = add_vector(flow);
  for (int n = 0; n < LENGTH(stages); n++)
    *stages[n] =
        (Stage){flow_add_field(flow), add_vector(flow), add_vector(flow), add_vector(flow)};
}

void flow_create(Flow *flow, const Case *spec, const Grid *grid) {
  *flow = (Flow){.spec = spec, .grid = grid, .dimensions = grid->mesh.dimensions, .padded = *grid};
  for (int axis = 0; axis < flow->dimensions; axis++) {
    flow->padded.owned.lower[axis] -= grid->neighbour[axis][0] == MPI_PROC_NULL;
    flow->padded.owned.upper[axis] += grid->neighbour[axis][1] == MPI_PROC_NULL;
  }
  flow->halo = halo_create(&flow->padded, 1, true);
  add_fields(flow);
  for (int axis = 0; axis < 3; axis++)
    flow->stride[axis] = flow->fields->stride[axis];
  const Box stored = mesh_grow(&grid->mesh, flow->padded.owned, GHOST_WIDTH);
  flow->first = flow_offset(flow, stored.lower[0], stored.lower[1], stored.lower[2]);
  flow->end = flow_offset(flow, stored.upper[0], stored.upper[1] - 1, stored.upper[2] - 1);
}

void flow_destroy(Flow *flow) {
  for (int n = 0; n < flow->field_count; n++)
    field_destroy(&flow->fields[n]);
  free(flow->fields);
  halo_destroy(flow->halo);
}

void flow_exchange(const Flow *flow, double *values) {
  Field field = flow->fields[0];
  field.first = values;
  halo_exchange(flow->halo, &field);
}

void flow_exchange_vector(const Flow *flow, Vector vector) {
  for (int axis = 0; axis < flow->dimensions; axis++)
    flow_exchange(flow, vector.along[axis]);
}

void flow_add(const Flow *flow, Vector to, Vector from, double factor, Vector change) {
  for (int axis = 0; axis < flow->dimensions; axis++)
    for (ptrdiff_t n = flow->first; n < flow->end; n++)
      to.along[axis][n] = from.along[axis][n] + factor * change.along[axis][n];
}

/* A solid keeps the alpha that was painted there and lends it to the skew of the fluid above and
 * below, so that a level surface weighs the same in every column. */
void flow_weigh(const Flow *flow, const Stage *stage) {
  const Mesh *mesh = &flow->grid->mesh;
  const double *alpha = stage->alpha;
  for (int axis = 0; axis < flow->dimensions; axis++) {
    const ptrdiff_t s = flow->stride[axis];
    double *skew = stage->skew.along[axis], *density = stage->density.along[axis];
    Box cells = flow_extend(flow, axis, 1, 0);
    if (!mesh->periodic[axis])
      cells = box_slice(cells, axis, int_max(cells.lower[axis], 1),
                        int_min(cells.upper[axis], mesh->cells[axis] - 1));
    FOR_EACH_OFFSET (flow, cells, n)
      skew[n] = alpha_skew(alpha[n - s], alpha[n], alpha[n + s]);
    FOR_EACH_OFFSET (flow, flow->grid->owned, n)
      if (is_fluid(flow, n) && is_fluid(flow, n - s))
        density[n] =
            mixture_density(flow->spec, 0.5 * (alpha[n - s] + skew[n - s] + alpha[n] - skew[n]));
  }
  flow_exchange_vector(flow, stage->density);
}
