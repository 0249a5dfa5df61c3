/* What viscosity and conduction see in walls, solids and open boundaries; see kernel.h. */
#pragma once

#include "models/finite_volume/cell.h"

int transport_components(const Case *spec);
bool transport_ends_depend_on_time(const Case *spec);

void transport_set_solids(const Case *spec, Field *transport);
/* Local to the rank. */
bool transport_set_ends(const Case *spec, const Grid *grid, Field *transport, double time,
                        Error *error);
