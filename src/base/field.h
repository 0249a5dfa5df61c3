/* Values on a rank's cells and their ghosts, addressed by global cell index. Each row along x holds
 * its components one after another, and the first owned cell of each starts a cache line. */
#pragma once

#include <stddef.h>

#include "base/mesh.h"

typedef struct {
  int components;
  Box owned;
  /* In doubles. */
  ptrdiff_t component_stride, stride[3];
  /* Component 0 of the first owned cell. */
  double *first;
  void *block;
  size_t bytes;
} Field;

/* Zeroed. False when there is no room. A vector load may start at any cell, ghosts included. */
bool field_create(Field *field, const Mesh *mesh, Box owned, int components);
void field_destroy(Field *field);
/* What field_create would allocate. */
double field_bytes(const Mesh *mesh, Box owned, int components);

static inline double *field_at(const Field *field, int component, int i, int j, int k) {
  return field->first + component * field->component_stride + (i - field->owned.lower[0]) +
         (j - field->owned.lower[1]) * field->stride[1] +
         (k - field->owned.lower[2]) * field->stride[2];
}

static inline double *field_cell(const Field *field, int component, const int cell[3]) {
  return field_at(field, component, cell[0], cell[1], cell[2]);
}
