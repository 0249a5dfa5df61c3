/* What the table of keys cannot say: how keys bear on one another. */
#pragma once

#include "case/keys.h"

/* rules_fluids.c */
Rule rule_fluid, rule_fluids, rule_scheme;
/* False only for incompressible fluids that both have a density. */
bool needs_equation_of_state(const Case *spec);
/* For the incompressible model, once the regions are read. */
bool derive_phase_densities(Draft *draft);

/* rules_regions.c */
Rule rule_grid, rule_box, rule_cylinder, rule_region, rule_solid;
bool require_shape(Draft *draft, Node *map, Shape *shape);
bool require_state(Draft *draft, Node *map, StateSpec *state);

/* rules_boundaries.c */
Rule rule_patch, rule_boundary, rule_boundaries;
void note_if_inviscid(Draft *draft, const Node *map, BoundaryType type);

/* rules.c */
Rule rule_case;
/* Fails if the map has both keys. */
bool forbid_both(const Draft *draft, const Node *map, const char *first, const char *second);
/* Gives a key that the map lacks a value. */
void supply_number(Node *map, const char *key, double number, double *target);
