/* One Runge-Kutta stage on one tile, a row at a time. Each row of the input is read once, and each
 * primitive, face state and flux is computed once and kept only until its neighbours have used it.
 */
#pragma once

#include "models/finite_volume/kernel/faces.h"
#include "models/finite_volume/kernel/shocks.h"
#include "models/finite_volume/kernel/survey.h"
#include "models/finite_volume/kernel/update.h"
#include "models/finite_volume/kernel/walls.h"

/* Primitives stay for the three rows or planes that a reconstruction spans. */
enum { LAYERS = 3, LAYER_ROWS = DIMENSIONS == 3 ? TILE_HEIGHT + 2 * GHOST_WIDTH : 1 };

/* What a row hands to its neighbour above: its upper face's state, and the flux through its lower.
 */
typedef struct {
  StateRow upper;
  FluxRow flux;
} Handover;

typedef struct {
  StateRow lower;
  Handover along_x, along_y[2], along_z[DIMENSIONS == 3 ? TILE_HEIGHT + 1 : 1];
  StateRow primitives[LAYERS][LAYER_ROWS];
} Workspace;

/* A ring with one slot more than it has rows in flight: the next slot is the row's predecessor. */
typedef struct {
  Handover *slots;
  int count, next;
} Ring;

typedef struct {
  Tally input_tally, output_tally;
  const Stage *stage;
  Workspace *space;
  Box tile;
  Ring ring[3];
  Balance balance;
  /* Rows of whole-grid fields to fetch during the flux pass of each axis. */
  const double *upcoming[3];
} Sweep;

#define CELLS(row) (&(row).value[0][MARGIN])

INLINE bool spans(Box box, int axis, int index) {
  return box.lower[axis] <= index && index < box.upper[axis];
}

INLINE double *primitives_at(const Sweep *sweep, int j, int k) {
  const unsigned layer = (unsigned)((DIMENSIONS == 3 ? k : j) + GHOST_WIDTH) % LAYERS;
  const int row = DIMENSIONS == 3 ? j - sweep->tile.lower[1] + GHOST_WIDTH : 0;
  return CELLS(sweep->space->primitives[layer][row]);
}

/* Cells `start` to `end` of a field's row, counted from the tile's first. */
static void convert(const Sweep *sweep, const Field *field, int j, int k, int start, int end,
                    double *to) {
  const Physics physics = sweep->stage->physics;
  const ptrdiff_t pitch = field->component_stride;
  const double *from = field_at(field, 0, sweep->tile.lower[0], j, k);
  for (int i = start; i < end; i += LANES)
    store_state(to + i, to_primitive(&physics, load_state(from + i, pitch, 0)));
}

INLINE void mirror_cell(double *row, int from, int to, double factor) {
  FOR_EACH_UNKNOWN (n)
    row[n * PITCH + to] = is_normal(n) ? factor * row[n * PITCH + from] : row[n * PITCH + from];
}

static void convert_with_ghosts(const Sweep *sweep, int j, int k) {
  const Stage *stage = sweep->stage;
  const int first = sweep->tile.lower[0], reach = box_extent(sweep->tile, 0) + GHOST_WIDTH;
  const int start = first == 0 && stage->mirror[0][0] != 0 ? 0 : -GHOST_WIDTH;
  const int end = stage->mirror[0][1] != 0 ? int_min(reach, stage->mesh->cells[0] - first) : reach;
  double *row = primitives_at(sweep, j, k);
  convert(sweep, stage->input, j, k, start, end, row);
  for (int i = -GHOST_WIDTH; i < start; i++)
    mirror_cell(row, -1 - i, i, stage->mirror[0][0]);
  for (int i = end; i < reach; i++)
    mirror_cell(row, 2 * end - 1 - i, i, stage->mirror[0][1]);
}

/* A row beside the tile along y or z. */
static void convert_outer_row(const Sweep *sweep, int axis, int j, int k) {
  const Stage *stage = sweep->stage;
  const int width = box_extent(sweep->tile, 0), cells = stage->mesh->cells[axis];
  int source[3] = {0, j, k};
  const int index = source[axis], side = index >= cells;
  const double factor = index < 0 || side ? stage->mirror[axis][side] : 0;
  if (factor != 0)
    source[axis] = 2 * side * cells - 1 - index;
  double *row = primitives_at(sweep, j, k);
  convert(sweep, stage->input, source[1], source[2], 0, width, row);
  for (int v = 0; factor < 0 && v < VECTORS; v++) {
    double *normal = row + (ptrdiff_t)(SCALARS + v * DIMENSIONS + axis) * PITCH;
    for (int i = 0; i < width; i += LANES)
      store(normal + i, -load(normal + i));
  }
}

INLINE void find_face_states(const Stage *stage, const Run *run, Neighbours rows, double *lower,
                             double *upper) {
  reconstruct(stage, run, rows, lower, upper);
  if (flattens_shocks(&stage->physics))
    flatten_shocks(stage, run, rows, lower, upper);
}

static void cross_row(Sweep *sweep, int j, int k) {
  const double *cells = primitives_at(sweep, j, k);
  double *lower = CELLS(sweep->space->lower), *upper = CELLS(sweep->space->along_x.upper);
  double *flux = CELLS(sweep->space->along_x.flux);
  Run run = {0, box_extent(sweep->tile, 0) + 2, {sweep->tile.lower[0] - 1, j, k}};
  find_face_states(sweep->stage, &run, (Neighbours){cells - 2, cells - 1, cells}, lower, upper);
  run.count--;
  compute_fluxes(sweep->stage, &run,
                 &(Faces){upper, lower + 1, cells - 1, cells, flux, sweep->upcoming[0]});
  sweep->balance.lower[0] = flux;
  sweep->balance.upper[0] = flux + 1;
}

/* Reconstructs the row above (j, k) along y or z, and finds the flux between the two. */
static void climb(Sweep *sweep, int axis, int j, int k) {
  Ring *ring = &sweep->ring[axis];
  Handover *fresh = &ring->slots[ring->next];
  ring->next = ring->next + 1 < ring->count ? ring->next + 1 : 0;
  Handover *stale = &ring->slots[ring->next];
  const int dj = axis == 1, dk = axis == 2;
  const Neighbours rows = {primitives_at(sweep, j, k), primitives_at(sweep, j + dj, k + dk),
                           primitives_at(sweep, j + 2 * dj, k + 2 * dk)};
  double *lower = CELLS(sweep->space->lower);
  Run run = {axis, box_extent(sweep->tile, 0), {sweep->tile.lower[0], j + dj, k + dk}};
  find_face_states(sweep->stage, &run, rows, lower, CELLS(fresh->upper));
  if (--run.first[axis] < sweep->tile.lower[axis] - 1)
    return;
  compute_fluxes(sweep->stage, &run,
                 &(Faces){CELLS(stale->upper), lower, rows.below, rows.centre, CELLS(fresh->flux),
                          sweep->upcoming[axis]});
  sweep->balance.lower[axis] = CELLS(stale->flux);
  sweep->balance.upper[axis] = CELLS(fresh->flux);
}

static void finish_row(Sweep *sweep, int j, int k) {
  const Run run = {0, box_extent(sweep->tile, 0), {sweep->tile.lower[0], j, k}};
  cross_row(sweep, j, k);
  sweep->balance.primitive = primitives_at(sweep, j, k);
  update_row(sweep->stage, &run, &sweep->balance);
  if (sweep->stage->marks)
    repair_row(sweep->stage, &run, &sweep->balance);
  if (sweep->stage->surveys_input)
    survey_row(sweep->stage, &run, sweep->balance.primitive, &sweep->input_tally);
  double *output = sweep->stage->surveys_output ? CELLS(sweep->space->lower) : NULL;
  if (output) {
    convert(sweep, sweep->stage->output, j, k, 0, run.count, output);
    survey_row(sweep->stage, &run, output, &sweep->output_tally);
  }
  if (sweep->stage->wall_fluxes)
    read_gauges(sweep->stage, &run, &sweep->balance, output);
  if (sweep->stage->peak)
    raise_peak(sweep->stage, &run, sweep->balance.primitive);
}

/* The passes run z, y, x. The last fetches the next input; the others, what this row's update
 * needs. */
INLINE void plan_fetches(Sweep *sweep, int newest_j, int newest_k, int j, int k) {
  const Stage *stage = sweep->stage;
  const int i = sweep->tile.lower[0];
  sweep->upcoming[0] = field_at(stage->input, 0, i, newest_j + 1, newest_k);
  sweep->upcoming[1] = field_at(stage->output, 0, i, j + 1, k);
  sweep->upcoming[2] = field_at(stage->origin ? stage->origin : stage->input, 0, i, j, k);
}

static Survey sweep_tile(const Stage *stage, Box tile) {
  Workspace *space = stage->workspace;
  Sweep sweep = {
      .stage = stage,
      .space = space,
      .tile = tile,
      .ring = {[1] = {space->along_y, 2, 0}, [2] = {space->along_z, box_extent(tile, 1) + 1, 0}}};
  sweep.input_tally = sweep.output_tally = empty_tally(stage);
  const Box reach = mesh_grow(stage->mesh, tile, GHOST_WIDTH);
  FOR_EACH_ROW (reach, newest_j, newest_k) {
    const int within = spans(tile, 1, newest_j) + spans(tile, 2, newest_k);
    if (within == 2)
      convert_with_ghosts(&sweep, newest_j, newest_k);
    else if (within)
      convert_outer_row(&sweep, spans(tile, 1, newest_j) ? 2 : 1, newest_j, newest_k);
    /* The row whose stencil is now complete. */
    const int j = newest_j - (DIMENSIONS == 2 ? GHOST_WIDTH : 0);
    const int k = newest_k - (DIMENSIONS == 3 ? GHOST_WIDTH : 0);
    plan_fetches(&sweep, newest_j, newest_k, j, k);
    if (DIMENSIONS > 2 && spans(tile, 1, j) && k >= reach.lower[2])
      climb(&sweep, 2, j, k);
    if (DIMENSIONS > 1 && spans(tile, 2, k) && j >= reach.lower[1] && j < tile.upper[1])
      climb(&sweep, 1, j, k);
    if (spans(tile, 1, j) && spans(tile, 2, k))
      finish_row(&sweep, j, k);
  }
  return survey_of(&sweep.output_tally, &sweep.input_tally);
}
