/* How a mesh is shared out among ranks. Arithmetic only: it answers for any count without MPI. */
#pragma once

#include "base/error.h"
#include "base/mesh.h"

/* The ranks along each axis that make the step cheapest. Entries of `ranks` that are not zero on
 * entry are kept. Fails, saying why, when no such split leaves every rank a whole stencil. */
bool decomposition_choose(const Mesh *mesh, int rank_count, int ranks[3], Error *error);

/* The cells of the rank at `position`; those of position zero are the most. */
Box decomposition_block(const Mesh *mesh, const int ranks[3], const int position[3]);
