/* Signals that ask a run to stop with a checkpoint. */
#pragma once

/* Call before MPI starts, which can take minutes. Also ignores SIGPIPE, so that a run outlives
 * whatever reads its log. */
void signals_install(void);

/* The number of the latest such signal to reach this process, or zero. */
int signals_received(void);
/* "SIGTERM" */
const char *signals_name(int number);
