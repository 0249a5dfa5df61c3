/* Process-wide settings of HDF5 and MPI-IO. */
#pragma once

/* Call before MPI_Init where possible; later calls do no harm. */
void io_initialise(void);

/* "1.10.8" */
const char *io_hdf5_version(void);
