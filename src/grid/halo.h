/* Fills a field's ghost cells from the neighbouring ranks and across periodic ends. */
#pragma once

#include "base/field.h"
#include "grid/grid.h"

typedef struct Halo Halo;

/* For fields of `components`. With `corners`, ghosts off two or three axes at once are filled too.
 */
Halo *halo_create(const Grid *grid, int components, bool corners);
void halo_destroy(Halo *halo);

/* Between the two, owned cells may be read. Ghosts that come from this rank are ready after begin.
 */
void halo_begin(Halo *halo, Field *field);
/* Lets MPI move the messages along; many networks do so only inside an MPI call. */
void halo_progress(Halo *halo);
void halo_end(Halo *halo, Field *field);
void halo_exchange(Halo *halo, Field *field);
