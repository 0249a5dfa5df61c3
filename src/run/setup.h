/* From a request to a case, a grid and a model that holds no state yet. */
#pragma once

#include "run/run.h"

/* Touches no file but the case, and refuses what it can before any large allocation. */
bool setup_run(Run *run, const Request *request, Error *error);
