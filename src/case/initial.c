#include "case/initial.h"

#include "base/memory.h"
#include "case/pieces.h"

typedef struct {
  const Case *spec;
  Conserve *conserve;
  Field *field;
  Pieces pieces;
  /* Each region's conserved quantities where last evaluated, and whether they hold everywhere. */
  double *conserved;
  bool *reusable;
  Error *error;
} Painter;

/* NULL on failure. */
static const double *conserved_in(Painter *painter, const Piece *piece) {
  double *conserved = painter->conserved + piece->region * painter->field->components;
  if (painter->reusable[piece->region])
    return conserved;
  const StateSpec *state = &painter->spec->regions[piece->region].state;
  PointState point;
  if (!state_at(painter->spec, state, piece->position, 0, &point, painter->error))
    return NULL;
  painter->conserve(painter->spec, &point, conserved);
  painter->reusable[piece->region] = state_is_uniform(state);
  return conserved;
}

static bool paint_cell(Painter *painter, const int cell[3]) {
  const Field *field = painter->field;
  double *target = field_cell(field, 0, cell);
  pieces_of_cell(painter->spec, cell, &painter->pieces);
  for (int n = 0; n < painter->pieces.count; n++) {
    const Piece *piece = &painter->pieces.piece[n];
    const double *conserved = conserved_in(painter, piece);
    if (!conserved)
      return false;
    for (int component = 0; component < field->components; component++) {
      double *sum = target + component * field->component_stride;
      *sum = (n ? *sum : 0) + piece->volume * conserved[component];
    }
  }
  return true;
}

static bool paint_cells(Painter *painter) {
  FOR_EACH_CELL (painter->field->owned, i, j, k)
    if (!paint_cell(painter, (const int[]){i, j, k}))
      return false;
  return true;
}

bool initial_paint(const Case *spec, Conserve *conserve, Field *field, Error *error) {
  Painter painter = {spec, conserve, field, .error = error};
  painter.conserved = allocate(spec->region_count, field->components * sizeof(double));
  painter.reusable = allocate(spec->region_count, sizeof(bool));
  const bool painted = paint_cells(&painter);
  pieces_free(&painter.pieces);
  free(painter.conserved);
  free(painter.reusable);
  return painted;
}
