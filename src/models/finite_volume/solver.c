/* Creates the solver and its initial state. */
#include "models/finite_volume/solver.h"

#include "base/memory.h"
#include "base/text.h"
#include "grid/agree.h"
#include "models/finite_volume/hydrostatic.h"
#include "models/finite_volume/transport.h"

static double memory(const Case *spec, Box owned) {
  const int components = 3 * unknown_count(spec) + 1 + (spec->solid_count > 0) +
                         (diffuses(spec) ? transport_components(spec) : 0);
  return field_bytes(&spec->mesh, owned, components);
}

static void destroy(Model *model) {
  Solver *solver = (Solver *)model;
  Field *fields[] = {&solver->registers[0], &solver->registers[1], &solver->registers[2],
                     &solver->peak,         &solver->marks,        &solver->solid,
                     &solver->transport,    &solver->gathered};
  for (int n = 0; n < LENGTH(fields); n++)
    field_destroy(fields[n]);
  halo_destroy(solver->halo);
  halo_destroy(solver->marks_halo);
  halo_destroy(solver->transport_halo);
  for (int n = 0; n < solver->mirror_count; n++)
    free(solver->mirrors[n].factors);
  free(solver->openings.list);
  gauges_destroy(&solver->gauges);
  free(solver->tiles.boxes);
  free(solver->tile_surveys);
  pages_free(solver->stage.workspace, solver->kernel->workspace_bytes);
  free(solver);
}

static bool create_fields(Solver *solver, Error *error) {
  const Case *spec = solver->spec;
  const Mesh *mesh = &spec->mesh;
  const Box owned = solver->grid->owned, row = {.upper = {GATHERED_CELLS, 1, 1}};
  const int unknowns = unknown_count(spec);
  solver->stage.workspace = pages_allocate(solver->kernel->workspace_bytes);
  bool room = solver->stage.workspace && field_create(&solver->peak, mesh, owned, 1) &&
              field_create(&solver->marks, mesh, owned, 1) &&
              field_create(&solver->gathered, &(Mesh){.dimensions = 1}, row, unknowns + 2) &&
              (!spec->solid_count || field_create(&solver->solid, mesh, owned, 1)) &&
              (!diffuses(spec) ||
               field_create(&solver->transport, mesh, owned, transport_components(spec)));
  for (int n = 0; n < LENGTH(solver->registers); n++)
    room = room && field_create(&solver->registers[n], mesh, owned, unknowns);
  /* Claims the pages now, so that the first step is as fast as the rest. */
  for (int n = 1; room && n < LENGTH(solver->registers); n++)
    memset(solver->registers[n].block, 0, solver->registers[n].bytes);
  return room || FAIL(error, STATUS_BAD_INPUT,
                      "out of memory: a rank needs %s; use more nodes or fewer cells",
                      label_bytes(memory(spec, owned)).text);
}

static bool create_boundaries(Solver *solver, Error *error) {
  const Case *spec = solver->spec;
  End ends[MAX_ENDS];
  for (int n = 0, count = ends_of(solver->grid, ends); n < count; n++) {
    solver->mirrors[solver->mirror_count++] = mirror_create(spec, &ends[n]);
    solver->stage.mirror[ends[n].axis][ends[n].side] = solver->mirrors[n].in_sweep;
    if (!openings_find(&solver->openings, spec, &ends[n], error))
      return false;
  }
  solver->halo = halo_create(solver->grid, unknown_count(spec), false);
  solver->marks_halo = halo_create(solver->grid, 1, false);
  if (spec->solid_count) {
    solver->stage.solid = &solver->solid;
    flag_solids(solver->mirrors, solver->mirror_count, spec, &solver->solid);
  }
  if (!diffuses(spec))
    return true;
  solver->stage.transport = &solver->transport;
  solver->transport_halo = halo_create(solver->grid, transport_components(spec), true);
  transport_set_solids(spec, &solver->transport);
  return transport_set_ends(spec, solver->grid, &solver->transport, 0, error);
}

static Model *create(const Case *spec, const Grid *grid, InstructionSet instructions,
                     Error *error) {
  Solver *solver = allocate(1, sizeof *solver);
  *solver = (Solver){
      .model = {.type = &finite_volume_model, .stages = STAGES},
      .spec = spec,
      .grid = grid,
      .kernel = equations_of(spec->model)->kernels[instructions][spec->mesh.dimensions - 1],
      .tiles = tiles_create(grid),
      .stage = {.physics = physics_of(spec), .mesh = &spec->mesh}};
  solver->tile_surveys = allocate(solver->tiles.count, sizeof(Survey));
  solver_name_fields(spec, &solver->model);
  if (create_fields(solver, error))
    create_boundaries(solver, error);
  if (agree(grid->comm, error))
    return &solver->model;
  destroy(&solver->model);
  return NULL;
}

/* A solid cell keeps the state that it was painted with, at rest. */
static void stop_solid_cell(const Solver *solver, Field *state, const int cell[3]) {
  PointState point = cell_point(solver->spec, state, cell);
  memset(point.velocity, 0, sizeof point.velocity);
  cell_set(solver->spec, state, cell, &point);
}

static bool initialise(Model *model, Error *error) {
  Solver *solver = (Solver *)model;
  const Case *spec = solver->spec;
  Field *state = &solver->registers[0];
  cells_paint(spec, state, error);
  if (!agree(solver->grid->comm, error) ||
      (spec->hydrostatic && !hydrostatic_start(spec, solver->grid, state, error)))
    return false;
  FOR_EACH_CELL (state->owned, i, j, k) {
    /* Below any pressure; the peak takes in each state as a step leaves it. */
    *field_at(&solver->peak, 0, i, j, k) = -spec->fluids.heavy.p_inf - spec->fluids.light.p_inf;
    if (spec->solid_count && *field_at(&solver->solid, 0, i, j, k) > 0)
      stop_solid_cell(solver, state, (int[3]){i, j, k});
  }
  return true;
}

static double *state_row(Model *model, int field, int j, int k) {
  Solver *solver = (Solver *)model;
  const Field *state = &solver->registers[0];
  const int i = state->owned.lower[0];
  return field < state->components ? field_at(state, field, i, j, k)
                                   : field_at(&solver->peak, 0, i, j, k);
}

static void watch_walls(Model *model, const CellFace *faces, size_t count) {
  Solver *solver = (Solver *)model;
  solver->gauges = gauges_create(solver->grid->owned, faces, count);
  solver->stage.gauges = solver->gauges.rows;
}

static void wall_pressures(const Model *model, size_t first, int count, double *mean,
                           double *latest) {
  gauges_read(&((const Solver *)model)->gauges, first, count, mean, latest);
}

const ModelType finite_volume_model = {
    .create = create,
    .destroy = destroy,
    .initialise = initialise,
    .state_row = state_row,
    .start = solver_start,
    .advance = solver_advance,
    .derive = solver_derive,
    .watch_walls = watch_walls,
    .wall_pressures = wall_pressures,
    .name_fields = solver_name_fields,
    .memory = memory,
    .sound_speed = solver_sound_speed,
    .uniform_dt = solver_uniform_dt,
};
