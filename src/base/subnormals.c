#include "base/subnormals.h"

#if defined(__x86_64__)
#include <xmmintrin.h>

FloatMode subnormals_flush(void) {
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
  return mode;
}

void subnormals_restore(FloatMode mode) {
  _mm_setcsr((unsigned)mode);
}

#else

/* Elsewhere, as on ARM, they cost little and are kept. */
FloatMode subnormals_flush(void) {
  return 0;
}

void subnormals_restore(FloatMode mode) {
  (void)mode;
}

#endif
