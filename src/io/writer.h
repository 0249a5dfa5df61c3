/* Writes a snapshot or a checkpoint so that a file under its final name is always whole. */
#pragma once

#include "grid/grid.h"
#include "io/folder.h"
#include "io/header.h"
#include "io/source.h"

/* Collective. It fills in the header's version, mesh and checksums. The header's fields are the
 * first of the source's. */
bool writer_write(const Folder *folder, const Grid *grid, const char *path, Header *header,
                  FieldSource source, Error *error);
