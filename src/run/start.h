/* Where a run starts: at t = 0, from its folder's newest good checkpoint, or from another run's. */
#pragma once

#include "run/run.h"

/* Takes the folder, gives the model its state and opens the output. No file of an earlier run
 * changes until that state is known to be good. A finished run is left as it is, and finished. */
bool start_run(Run *run, const Request *request, Error *error);
