/* The tails of a wave decay through numbers below 2e-308, on which processors are many times
 * slower. Results that small are taken as zero while a model steps, and only then: the mode belongs
 * to the program that hosts the library. */
#pragma once

#include <stdint.h>

typedef uint64_t FloatMode;

/* Returns the mode to restore. */
FloatMode subnormals_flush(void);
void subnormals_restore(FloatMode mode);
