/* How a case may differ from the one that wrote a checkpoint. */
#pragma once

#include "base/text.h"
#include "case/case.h"
#include "io/header.h"

typedef enum { RESUMING, BRANCHING } Continuation;

/* Whether `spec` may go on from the checkpoint at `path`. The error names the keys that forbid it.
 * Those that changed and may are appended to `log`, each as a line after a newline. */
bool changes_allowed(const Case *spec, const char *path, const Header *checkpoint, Continuation how,
                     Text *log, Error *error);
