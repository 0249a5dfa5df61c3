/* Where a rank's time and traffic go. Each phase is also a PETSc log event, for -log_view. */
#pragma once

typedef enum {
  PHASE_SETUP,
  PHASE_COMPUTE,
  PHASE_HALO,
  PHASE_REDUCTION,
  PHASE_IO,
  PHASE_COUNT
} Phase;

/* Phases nest, and time counts for the innermost alone. Call after PetscInitialize. */
void phase_begin(Phase phase);
void phase_end(void);
double phase_seconds(Phase phase);
/* "setup", "compute", "halo", "reduction", "io" */
const char *phase_name(Phase phase);

/* What this rank has sent through halo.h and agree.h. */
typedef struct {
  double messages, bytes, collectives;
} Traffic;

Traffic *traffic(void);
