#include "run/history.h"

#include "base/memory.h"
#include "io/source.h"

static const char *const totals[] = {"mass_heavy", "mass_light", "energy", "kinetic_energy"};
/* The sums: those totals, and then these. */
enum { MASS_HEAVY = 0, POTENTIAL = LENGTH(totals), MOMENTUM, HEAVY_MOMENT = MOMENTUM + 3 };
enum { FLAGGED = HEAVY_MOMENT + 3, SUM_COUNT };

/* A field of 0 and 1 that only some models have. It also names the note. */
static const char flag_name[] = "non_hyperbolic";

/* A minimum is kept as the maximum of the negated values. */
static const struct {
  const char *column, *field;
  double sign;
} extremes[] = {
    {"min_pressure", "pressure", -1}, {"max_pressure", "pressure", 1}, {"min_alpha", "alpha", -1},
    {"max_alpha", "alpha", 1},        {"max_mach", "mach", 1},
};

typedef struct {
  Recorder recorder;
  const Case *spec;
  Box owned;
  Cells cells;
  int flag;
  NonHyperbolic non_hyperbolic;
  double position[3][RECORDER_CELLS];
} History;

static const double *named_field(const Cells *cells, const char *name) {
  return cells_field(cells, names_find(&cells->model->derived, name));
}

static void locate(History *history, Box box) {
  const Mesh *mesh = &history->spec->mesh;
  int n = 0;
  FOR_EACH_CELL (box, i, j, k) {
    history->position[0][n] = mesh_coordinate(mesh, 0, i + 0.5);
    history->position[1][n] = mesh_coordinate(mesh, 1, j + 0.5);
    history->position[2][n++] = mesh_coordinate(mesh, 2, k + 0.5);
  }
}

/* Adds the cells from `first` on, none of them solid. */
static void add_fluid(const History *history, int first, int count, ExactSum *sums,
                      double *maxima) {
  const Cells *cells = &history->cells;
  for (int n = 0; n < LENGTH(totals); n++)
    exact_sum_add(&sums[n], named_field(cells, totals[n]) + first, count);
  for (int n = 0; n < LENGTH(extremes); n++)
    raise_maximum(&maxima[n], extremes[n].sign, named_field(cells, extremes[n].field) + first,
                  count);
  if (history->flag >= 0)
    exact_sum_add(&sums[FLAGGED], cells_field(cells, history->flag) + first, count);

  const double *density = cells_field(cells, cells->density) + first;
  const double *heavy = named_field(cells, totals[MASS_HEAVY]) + first;
  double momentum[RECORDER_CELLS], moment[RECORDER_CELLS], potential[RECORDER_CELLS] = {0};
  for (int axis = 0; axis < history->spec->mesh.dimensions; axis++) {
    const double *velocity = cells_field(cells, cells->velocity[axis]) + first;
    const double *position = history->position[axis] + first;
    for (int n = 0; n < count; n++) {
      momentum[n] = density[n] * velocity[n];
      moment[n] = heavy[n] * position[n];
      potential[n] -= density[n] * history->spec->gravity[axis] * position[n];
    }
    exact_sum_add(&sums[MOMENTUM + axis], momentum, count);
    exact_sum_add(&sums[HEAVY_MOMENT + axis], moment, count);
  }
  exact_sum_add(&sums[POTENTIAL], potential, count);
}

static void sample(Recorder *recorder, double time, ExactSum *sums, double *maxima) {
  (void)time;
  History *history = (History *)recorder;
  Cells *cells = &history->cells;
  int shape[3];
  slab_shape(history->owned, RECORDER_CELLS, shape);
  const int64_t piece_count = box_piece_count(history->owned, shape);
  for (int64_t piece = 0; piece < piece_count; piece++) {
    const Box box = box_piece(history->owned, shape, piece);
    cells_derive(cells, &box, 1);
    locate(history, box);
    const double *solid = cells->solid < 0 ? NULL : cells_field(cells, cells->solid);
    for (int first = 0, end; first < cells->count; first = end + 1) {
      for (end = solid ? first : cells->count; end < cells->count && solid[end] == 0;)
        end++;
      if (end > first)
        add_fluid(history, first, end - first, sums, maxima);
    }
  }
}

static double count_flagged(History *history, double time, const ExactSum *sums) {
  const double cells = exact_sum_value(&sums[FLAGGED]);
  if (history->non_hyperbolic.cells == 0)
    history->non_hyperbolic.first_time = time;
  history->non_hyperbolic.cells = fmax(history->non_hyperbolic.cells, cells);
  return cells;
}

static void make_row(Recorder *recorder, Moment moment, const ExactSum *sums, const double *maxima,
                     double *row) {
  History *history = (History *)recorder;
  const Mesh *mesh = &history->spec->mesh;
  const double volume = mesh_cell_volume(mesh), heavy = exact_sum_value(&sums[MASS_HEAVY]);
  *row++ = (double)moment.step;
  *row++ = moment.time;
  *row++ = moment.dt;
  for (int n = 0; n <= POTENTIAL; n++)
    *row++ = exact_sum_value(&sums[n]) * volume;
  /* The maxima are still at minus infinity if every cell is solid. */
  for (int n = 0; n < LENGTH(extremes); n++)
    *row++ = isfinite(maxima[n]) ? extremes[n].sign * maxima[n] : 0;
  *row++ = (double)moment.repaired_cells;
  for (int axis = 0; axis < mesh->dimensions; axis++)
    *row++ = exact_sum_value(&sums[MOMENTUM + axis]) * volume;
  for (int axis = 0; axis < mesh->dimensions; axis++)
    *row++ = heavy > 0 ? exact_sum_value(&sums[HEAVY_MOMENT + axis]) / heavy : 0;
  if (history->flag >= 0)
    *row = count_flagged(history, moment.time, sums);
}

static void save(const Recorder *recorder, Header *checkpoint) {
  const NonHyperbolic seen = history_non_hyperbolic(recorder);
  if (seen.cells > 0)
    header_add_note(checkpoint, flag_name, (double[]){seen.cells, seen.first_time}, 2);
}

NonHyperbolic history_non_hyperbolic(const Recorder *recorder) {
  return ((const History *)recorder)->non_hyperbolic;
}

static void name_columns(Recorder *recorder, int dimensions) {
  recorder_add_column(recorder, NULL, "step");
  recorder_add_column(recorder, NULL, "time");
  recorder_add_column(recorder, NULL, "dt");
  for (int n = 0; n < LENGTH(totals); n++)
    recorder_add_column(recorder, NULL, totals[n]);
  recorder_add_column(recorder, NULL, "potential_energy");
  for (int n = 0; n < LENGTH(extremes); n++)
    recorder_add_column(recorder, NULL, extremes[n].column);
  recorder_add_column(recorder, NULL, "repaired_cells");
  recorder_add_vector(recorder, NULL, "momentum", dimensions);
  recorder_add_vector(recorder, NULL, "centroid_heavy", dimensions);
}

static void destroy(Recorder *recorder) {
  free(((History *)recorder)->cells.values);
  free(recorder);
}

Recorder *history_create(const Case *spec, const Grid *grid, Model *model, const Header *start) {
  History *history = allocate(1, sizeof *history);
  history->recorder = (Recorder){.stem = "history",
                                 .time_column = 1,
                                 .every = int_max(spec->output.history_every, 1),
                                 .sum_count = SUM_COUNT,
                                 .maximum_count = LENGTH(extremes),
                                 .sample = sample,
                                 .make_row = make_row,
                                 .save = save,
                                 .destroy = destroy};
  history->spec = spec;
  history->owned = grid->owned;
  history->cells = cells_create(model);
  name_columns(&history->recorder, spec->mesh.dimensions);
  history->flag = names_find(&model->derived, flag_name);
  if (history->flag >= 0)
    recorder_add_column(&history->recorder, NULL, "non_hyperbolic_cells");
  const Note *note = start ? header_note(start, flag_name) : NULL;
  if (note && note->count == 2)
    history->non_hyperbolic = (NonHyperbolic){note->values[0], note->values[1]};
  return &history->recorder;
}
