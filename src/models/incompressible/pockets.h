/* The connected bodies of fluid that solids leave. The pressure in one that touches no pressure
 * boundary, a closed pocket, is known only up to a constant, and its volume cannot change.
 * Every call is collective. */
#pragma once

#include "models/incompressible/ends.h"

typedef struct {
  const Flow *flow;
  int count;
  /* By cell: its pocket, or -1 in a solid. */
  double *number;
  /* By pocket: 1 if it is open, and the offset of its last cell, where this rank owns that. */
  double *open;
  ptrdiff_t *last_cell;
} Pockets;

bool pockets_create(Pockets *pockets, Flow *flow, const Ends *ends, Error *error);
void pockets_destroy(Pockets *pockets);

static inline int pocket_at(const Pockets *pockets, ptrdiff_t n) {
  return (int)pockets->number[n];
}

/* Whether the pressure equation ties the level of a closed pocket at this fluid cell. */
static inline bool pockets_anchor(const Pockets *pockets, ptrdiff_t n) {
  const int pocket = pocket_at(pockets, n);
  return pockets->last_cell[pocket] == n && pockets->open[pocket] == 0;
}

/* Sums `each` doubles for each pocket over the ranks, in place. */
void pockets_sum(const Pockets *pockets, void *sums, int each);

/* Turns the flow's `level` from the case's initial pressure into each pocket's mean. */
void pockets_choose_levels(const Pockets *pockets);
/* Shifts the pressure in each closed pocket to that mean. */
void pockets_hold_levels(const Pockets *pockets);
