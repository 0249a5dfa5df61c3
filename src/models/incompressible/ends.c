#include "models/incompressible/ends.h"

#include "base/memory.h"
#include "case/geometry.h"
#include "grid/agree.h"
#include "models/incompressible/surroundings.h"

static CellKind kind_of(BoundaryType type) {
  if (type == BOUNDARY_WALL)
    return CELL_SLIP;
  return type == BOUNDARY_NO_SLIP || type == BOUNDARY_INFLOW ? CELL_NO_SLIP : CELL_OPEN;
}

static void mark_solids(const Flow *flow) {
  FOR_EACH_CELL (flow->grid->owned, i, j, k) {
    const int solid = geometry_solid_at(flow->spec, (int[]){i, j, k});
    flow->kind[flow_offset(flow, i, j, k)] =
        solid < 0 ? CELL_FLUID : kind_of(flow->spec->solids[solid].type);
  }
}

static bool add_end(Ends *ends, int axis, int side, Error *error) {
  const Flow *flow = ends->flow;
  const int place = side ? flow->grid->mesh.cells[axis] - 1 : 0;
  const Box layer = box_slice(flow->grid->owned, axis, place, place + 1);
  Field surroundings = {0};
  bool good = true;
  ends->faces = reallocate(ends->faces, ends->count + box_cells(layer), sizeof(EndFace));
  FOR_EACH_CELL (layer, i, j, k) {
    const int cell[3] = {i, j, k};
    EndFace end = {geometry_condition_at(flow->spec, axis, side, cell), axis, side,
                   .inside = flow_offset(flow, i, j, k)};
    end.outside = end.inside + (2 * side - 1) * flow->stride[axis];
    end.face = side ? end.outside : end.inside;
    geometry_boundary_face(&flow->grid->mesh, axis, side, cell, end.centre);
    if (!is_fluid(flow, end.inside)) {
      flow->kind[end.outside] = flow->kind[end.inside];
      continue;
    }
    flow->kind[end.outside] = kind_of(end.condition->type);
    if (end.condition->type == BOUNDARY_PRESSURE && good && !surroundings.block)
      good = surroundings_create(&surroundings, flow->spec, layer, axis, side, error);
    if (end.condition->type == BOUNDARY_PRESSURE && good) {
      end.alpha = *field_cell(&surroundings, SURROUNDING_ALPHA, cell);
      end.head = *field_cell(&surroundings, SURROUNDING_HEAD, cell);
    }
    ends->faces[ends->count++] = end;
  }
  field_destroy(&surroundings);
  return good;
}

static void classify(Ends *ends) {
  enum { UNSTEADY, OPENING };
  double found[2] = {0};
  FOR_EACH_END_FACE (ends, end) {
    const StateSpec *state = &end->condition->state;
    const Value *values[] = {&state->alpha, &state->pressure, &state->velocity[0],
                             &state->velocity[1], &state->velocity[2]};
    for (int n = 0; n < LENGTH(values); n++)
      found[UNSTEADY] += value_depends_on_time(values[n]);
    found[OPENING] += !is_wall(end->condition->type);
  }
  agree_on_largest(ends->flow->grid->comm, found, LENGTH(found));
  ends->unsteady = found[UNSTEADY] > 0;
  ends->any_opening = found[OPENING] > 0;
}

static bool evaluate_face(const Flow *flow, EndFace *end, double time, Error *error) {
  const StateSpec *state = &end->condition->state;
  if (state->alpha.given && !value_checked(&state->alpha, end->centre, time, &end->alpha, error))
    return false;
  if (state->pressure.given &&
      !value_checked(&state->pressure, end->centre, time, &end->pressure, error))
    return false;
  for (int axis = 0; axis < flow->dimensions; axis++)
    if (state->velocity[axis].given &&
        !value_checked(&state->velocity[axis], end->centre, time,
                       &flow->wall_velocity.along[axis][end->outside], error))
      return false;
  end->earlier_velocity = end->velocity;
  if (end->condition->type == BOUNDARY_INFLOW)
    end->velocity = flow->wall_velocity.along[end->axis][end->outside];
  return true;
}

static bool evaluate(const Ends *ends, double time, Error *error) {
  FOR_EACH_END_FACE (ends, end)
    if (!evaluate_face(ends->flow, end, time, error))
      break;
  flow_exchange_vector(ends->flow, ends->flow->wall_velocity);
  return agree(ends->flow->grid->comm, error);
}

bool ends_create(Ends *ends, const Flow *flow, Error *error) {
  *ends = (Ends){.flow = flow, .faces = allocate(1, sizeof(EndFace))};
  mark_solids(flow);
  for (int n = 0; n < 2 * flow->dimensions; n++)
    if (flow->grid->neighbour[n / 2][n % 2] == MPI_PROC_NULL && !add_end(ends, n / 2, n % 2, error))
      break;
  if (!agree(flow->grid->comm, error))
    return false;
  flow_exchange(flow, flow->kind);
  classify(ends);
  if (!evaluate(ends, 0, error))
    return false;
  FOR_EACH_END_FACE (ends, end)
    end->earlier_velocity = end->velocity;
  return true;
}

void ends_destroy(Ends *ends) {
  free(ends->faces);
}

bool ends_evaluate(const Ends *ends, double time, Error *error) {
  return !ends->unsteady || evaluate(ends, time, error);
}

void ends_fill_alpha(const Ends *ends, double *alpha) {
  FOR_EACH_END_FACE (ends, end)
    alpha[end->outside] =
        end->condition->type == BOUNDARY_OUTFLOW ? alpha[end->inside] : end->alpha;
  flow_exchange(ends->flow, alpha);
}
