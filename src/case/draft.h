/* A case while it is read. It stays behind the finished Case, and owns what that points to. */
#pragma once

#include "case/case.h"

typedef struct {
  Case spec;
  /* As given for all faces and for both ends of an axis. */
  Boundary all_boundaries, axis_boundary[3];
  /* Reading rewrites the tree in its plainest form and adds the defaults. */
  Node *root;
  FormulaPool formulas;
  int block_count;
  void **blocks;
  /* Whether a formula here may depend on t. */
  bool on_boundary;
  bool trace_noted;
  int where_count;
  Error *error;
} Draft;

/* Returns the block, which is freed with the case. */
void *draft_keep(Draft *draft, void *block);

/* Adds a note about a node. The same note is given for a few nodes at most. */
void draft_note(Draft *draft, const Node *node, const char *format, ...) PRINTF_LIKE(3);
