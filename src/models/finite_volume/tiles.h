/* A rank's cells, cut into the boxes that one sweep takes. */
#pragma once

#include "grid/grid.h"

typedef struct {
  /* The first `early` need no ghosts from other ranks, and are swept while those travel. */
  int count, early;
  Box *boxes;
} Tiles;

/* The caller frees `boxes`. */
Tiles tiles_create(const Grid *grid);
