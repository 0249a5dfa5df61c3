/* The faces where a rank's fluid cells meet a wall or a solid, in panels that are sampled at once.
 */
#pragma once

#include "case/case.h"

/* Surfaces are numbered: end `side` of `axis` is 2 * axis + side, and the solids follow. */
enum { MESH_ENDS = 6 };

/* What the faces of a panel share. The wall lies on the cell's `side` (0 or 1) along `axis`. */
typedef struct {
  int surface, axis, side;
  /* The boundary's or its patch's; NULL on a solid. */
  const Condition *condition;
} Facing;

typedef struct {
  Facing facing;
  /* The fluid cells beside the faces. */
  int first_box, box_count, face_count;
  size_t first_face;
} Panel;

typedef struct {
  int panel_count;
  Panel *panels;
  Box *boxes;
  /* Panel by panel, in the order of the boxes' cells. */
  size_t face_count;
  CellFace *faces;
} WallFaces;

/* No panel has more than `panel_cells`. The caller frees the three arrays. */
WallFaces wall_faces_find(const Case *spec, Box owned, int panel_cells);
