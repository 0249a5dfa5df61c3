/* A Header as the root attributes of an HDF5 file. Local to the process. */
#pragma once

#include <hdf5.h>

#include "io/header.h"

/* Creates the attributes, or overwrites them in place with values of the same sizes. */
bool attributes_write(hid_t file, const Header *header);

bool attributes_read_version(hid_t file, Header *header);
/* The rest. Returns the name of the first that is missing or makes no sense, or else NULL. */
const char *attributes_read(hid_t file, Header *header, uint64_t *stored_checksum);
