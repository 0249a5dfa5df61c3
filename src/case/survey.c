#include "case/survey.h"

#include "base/memory.h"
#include "case/lattice.h"
#include "case/pieces.h"

static bool sample_lattice(const Case *spec, int region, const Lattice *lattice, Samples *samples,
                           Error *error) {
  const StateSpec *state = &spec->regions[region].state;
  const int wanted = state_is_uniform(state) ? 1 : SURVEY_CELLS;
  Pieces pieces = {0};
  bool valid = true;
  for (int n = 0; valid && n < lattice->count && samples->count < wanted; n++) {
    int cell[3], first = 0;
    lattice_cell(lattice, n, cell);
    pieces_of_cell(spec, cell, &pieces);
    while (first < pieces.count && pieces.piece[first].region != region)
      first++;
    if (first == pieces.count)
      continue;
    samples->points = reallocate(samples->points, samples->count + 1, sizeof(PointState));
    valid = state_at(spec, state, pieces.piece[first].position, 0,
                     &samples->points[samples->count++], error);
  }
  pieces_free(&pieces);
  return valid;
}

bool survey_region(const Case *spec, int region, Samples *samples, Error *error) {
  const Box near = cells_near_shape(&spec->mesh, &spec->regions[region].shape);
  *samples = (Samples){0};
  /* Only a region that the first lattice misses pays for the finer one. */
  for (int pass = 0; pass < 2 && !samples->count && !samples->complete; pass++) {
    const int most = (pass ? SEARCH_CELLS : SURVEY_CELLS) / spec->region_count;
    const Lattice lattice = lattice_over(near, int_max(most, pass ? 27 : 1));
    samples->complete = lattice_is_complete(&lattice);
    if (!sample_lattice(spec, region, &lattice, samples, error)) {
      free(samples->points);
      *samples = (Samples){0};
      return false;
    }
  }
  return true;
}

static bool same_state(const PointState *a, const PointState *b) {
  bool same = a->alpha == b->alpha && a->pressure == b->pressure;
  for (int phase = 0; phase < PHASES; phase++)
    same &=
        a->density[phase] == b->density[phase] && a->velocity[phase][0] == b->velocity[phase][0];
  return same;
}

/* Goes on along the line through one cell. *seen counts the states so far. */
static bool follow_cell(const Case *spec, int i, const Pieces *pieces, TwoStates *states, int *seen,
                        Error *error) {
  double at = i;
  for (const Piece *piece = pieces->piece; piece < pieces->piece + pieces->count; piece++) {
    PointState point;
    if (!state_at(spec, &spec->regions[piece->region].state, piece->position, 0, &point, error))
      return false;
    if (!*seen || !same_state(&point, &states->right)) {
      if (++*seen > 2)
        return FAIL(error, STATUS_BAD_INPUT,
                    "this is not a two-state case: a third state starts at x = %.7g",
                    mesh_coordinate(&spec->mesh, 0, at));
      states->left = *seen == 1 ? point : states->left;
      states->right = point;
      states->split = mesh_coordinate(&spec->mesh, 0, at);
    }
    at += piece->volume;
  }
  return true;
}

bool survey_two_states(const Case *spec, TwoStates *states, Error *error) {
  if (spec->mesh.dimensions != 1)
    return FAIL(error, STATUS_BAD_INPUT, "this is not a 1D two-state case: its grid is %dD",
                spec->mesh.dimensions);
  Pieces pieces = {0};
  int seen = 0;
  bool valid = true;
  for (int i = 0; valid && i < spec->mesh.cells[0]; i++) {
    pieces_of_cell(spec, (const int[]){i, 0, 0}, &pieces);
    valid = follow_cell(spec, i, &pieces, states, &seen, error);
  }
  pieces_free(&pieces);
  return valid && (seen == 2 || FAIL(error, STATUS_BAD_INPUT,
                                     "this is not a two-state case: one state fills the grid"));
}
