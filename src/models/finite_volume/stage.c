/* w1 = w + dt/2 L(w);  w2 = w1 + dt/2 L(w1);  w3 = (2 w + w2 + dt/2 L(w2)) / 3;  w' = w3 + dt/2
 * L(w3) */
#include "models/finite_volume/stage.h"

#include "models/finite_volume/transport.h"

static const struct {
  int input, output;
  bool blends;
  /* Of the input, as a fraction of the step. */
  double time;
} method[STAGES] = {
    {0, 1, false, 0}, {1, 2, false, 0.5}, {2, 1, true, 1}, {1, RESULT_REGISTER, false, 0.5}};

/* The stages above add up to w' = w + dt (L(w) + L(w1) + L(w2) + 3 L(w3)) / 6. */
double stage_mean(const double *values, size_t pitch) {
  return (values[0] + values[pitch] + values[2 * pitch]) * (1.0 / 6) + 0.5 * values[3 * pitch];
}

Stage stage_of(Solver *solver, int number, double dt, bool repairs) {
  Stage stage = solver->stage;
  stage.dt = 0.5 * dt;
  stage.input = &solver->registers[method[number].input];
  stage.output = &solver->registers[method[number].output];
  stage.origin = method[number].blends ? &solver->registers[0] : NULL;
  stage.peak = number == 0 ? &solver->peak : NULL;
  if (solver->gauges.count > 0) {
    stage.wall_fluxes = solver->gauges.fluxes + number * solver->gauges.count;
    stage.wall_pressures = solver->gauges.pressures;
  }
  stage.surveys_input = !repairs && number > 0;
  stage.surveys_output = repairs || number == STAGES - 1;
  const Equations *equations = equations_of(solver->spec->model);
  if (equations->prepare_stage)
    equations->prepare_stage(solver->spec, number, dt, &stage.physics);
  return stage;
}

double stage_run(Solver *solver, const Stage *stage, int number, const Step *step, Error *error) {
  const Case *spec = solver->spec;
  Field *input = &solver->registers[method[number].input];
  const double time = step->time + method[number].time * step->dt;
  halo_begin(solver->halo, input);
  double rate = 0;
  mirrors_fill(solver->mirrors, solver->mirror_count, spec, input);
  openings_fill(&solver->openings, spec, input, time, &rate, error);
  if (stage->transport) {
    solver->kernel->fill_transport(stage, input->owned);
    if (transport_ends_depend_on_time(spec))
      transport_set_ends(spec, solver->grid, stage->transport, time, error);
    halo_exchange(solver->transport_halo, stage->transport);
  }
  int tile = 0;
  for (; tile < solver->tiles.early; tile++) {
    halo_progress(solver->halo);
    solver->tile_surveys[tile] = solver->kernel->sweep(stage, solver->tiles.boxes[tile]);
  }
  halo_end(solver->halo, input);
  for (; tile < solver->tiles.count; tile++)
    solver->tile_surveys[tile] = solver->kernel->sweep(stage, solver->tiles.boxes[tile]);
  return rate;
}

Survey stage_survey(const Solver *solver) {
  Survey total = {0};
  for (int tile = 0; tile < solver->tiles.count; tile++) {
    total.rate = fmax(total.rate, solver->tile_surveys[tile].rate);
    total.input_rate = fmax(total.input_rate, solver->tile_surveys[tile].input_rate);
    total.inadmissible = total.inadmissible || solver->tile_surveys[tile].inadmissible;
  }
  return total;
}
