/* The uniform Cartesian mesh, and boxes of its cells. An absent axis has one cell, of size 1. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The MUSCL stencil reaches two cells past a face. */
enum { GHOST_WIDTH = 2 };

#define AXIS_NAMES "xyz"

typedef struct {
  int dimensions;
  int cells[3];
  double lower[3], upper[3], spacing[3];
  bool periodic[3];
} Mesh;

/* The cells with lower <= index < upper. */
typedef struct {
  int lower[3], upper[3];
} Box;

/* The face on a cell's `side` (0 or 1) along `axis`. */
typedef struct {
  int cell[3], axis, side;
} CellFace;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments name the loop variables.
#define FOR_EACH_ROW(box, j, k)                                                                    \
  for (int k = (box).lower[2]; (k) < (box).upper[2]; (k)++)                                        \
    for (int j = (box).lower[1]; (j) < (box).upper[1]; (j)++)

#define FOR_EACH_CELL(box, i, j, k)                                                                \
  FOR_EACH_ROW (box, j, k)                                                                         \
    for (int i = (box).lower[0]; (i) < (box).upper[0]; (i)++)
// NOLINTEND(bugprone-macro-parentheses)

static inline int int_min(int a, int b) {
  return a < b ? a : b;
}
static inline int int_max(int a, int b) {
  return a > b ? a : b;
}
static inline int divide_up(int a, int b) {
  return a / b + (a % b != 0);
}

static inline int box_extent(Box box, int axis) {
  return int_max(box.upper[axis] - box.lower[axis], 0);
}

static inline int64_t box_cells(Box box) {
  return (int64_t)box_extent(box, 0) * box_extent(box, 1) * box_extent(box, 2);
}

static inline Box box_of_cell(int i, int j, int k) {
  return (Box){{i, j, k}, {i + 1, j + 1, k + 1}};
}

static inline bool box_contains(Box box, const int cell[3]) {
  for (int axis = 0; axis < 3; axis++)
    if (cell[axis] < box.lower[axis] || cell[axis] >= box.upper[axis])
      return false;
  return true;
}

static inline Box box_row(Box box, int j, int k) {
  return (Box){{box.lower[0], j, k}, {box.upper[0], j + 1, k + 1}};
}

static inline int64_t box_row_number(Box box, int j, int k) {
  return (int64_t)(k - box.lower[2]) * box_extent(box, 1) + (j - box.lower[1]);
}

/* The part of `box` from `lower` to `upper` along one axis. */
static inline Box box_slice(Box box, int axis, int lower, int upper) {
  box.lower[axis] = lower;
  box.upper[axis] = upper;
  return box;
}

/* How many pieces of at most `largest` cells along each axis cover the box. */
static inline int64_t box_piece_count(Box box, const int largest[3]) {
  int64_t count = 1;
  for (int axis = 0; axis < 3; axis++)
    count *= divide_up(box_extent(box, axis), largest[axis]);
  return count;
}

/* One of those pieces, x fastest; empty past the last. */
static inline Box box_piece(Box box, const int largest[3], int64_t index) {
  if (index >= box_piece_count(box, largest))
    return (Box){{0}, {0}};
  for (int axis = 0; axis < 3; axis++) {
    const int count = int_max(divide_up(box_extent(box, axis), largest[axis]), 1);
    box.lower[axis] += (int)(index % count) * largest[axis];
    box.upper[axis] = box.lower[axis] + int_min(box.upper[axis] - box.lower[axis], largest[axis]);
    index /= count;
  }
  return box;
}

/* The box with `width` more cells on both ends of each axis that the mesh has. */
static inline Box mesh_grow(const Mesh *mesh, Box box, int width) {
  for (int axis = 0; axis < mesh->dimensions; axis++)
    box = box_slice(box, axis, box.lower[axis] - width, box.upper[axis] + width);
  return box;
}

static inline double mesh_cell_count(const Mesh *mesh) {
  return (double)mesh->cells[0] * mesh->cells[1] * mesh->cells[2];
}

static inline double mesh_cell_volume(const Mesh *mesh) {
  return mesh->spacing[0] * mesh->spacing[1] * mesh->spacing[2];
}

/* The coordinate at a position counted in cells: index + 0.5 is a cell's centre. */
static inline double mesh_coordinate(const Mesh *mesh, int axis, double position) {
  return axis < mesh->dimensions ? mesh->lower[axis] + position * mesh->spacing[axis] : 0;
}

static inline void mesh_centre(const Mesh *mesh, const int cell[3], double centre[3]) {
  for (int axis = 0; axis < 3; axis++)
    centre[axis] = mesh_coordinate(mesh, axis, cell[axis] + 0.5);
}

static inline int64_t mesh_cell_number(const Mesh *mesh, const int cell[3]) {
  return ((int64_t)cell[2] * mesh->cells[1] + cell[1]) * mesh->cells[0] + cell[0];
}
