/* One run to a folder. The kernel holds the lock, so it ends with its process however that ends. */
#pragma once

#include "base/error.h"

/* The descriptor that holds the lock, or -1. Where there are no locks it succeeds without one. */
int lock_acquire(const char *folder, Error *error);
void lock_release(const char *folder, int descriptor);
