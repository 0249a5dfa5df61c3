#include "io/library.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/hdf5_file.h"

void io_initialise(void) {
  /* Spume uses no shared file pointers. Open MPI's leave files behind when a run is killed, and
   * overrun a buffer on a long path. */
  setenv("OMPI_MCA_sharedfp", "^lockedfile,sm,individual", 0);
  /* So that a write past `ulimit -f` fails like any other. */
  signal(SIGXFSZ, SIG_IGN);
  /* HDF5 crashes in its own clean-up once a close has failed. Started like this, it hooks into
   * neither exit nor MPI_Finalize. */
  H5dont_atexit();
  H5open();
  hdf5_capture_failures();
}

const char *io_hdf5_version(void) {
  static char version[40];
  unsigned major = 0, minor = 0, release = 0;
  H5get_libversion(&major, &minor, &release);
  snprintf(version, sizeof version, "%u.%u.%u", major, minor, release);
  return version;
}
