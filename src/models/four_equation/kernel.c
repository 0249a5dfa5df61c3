#include "models/four_equation/equations.h"

#include "models/finite_volume/kernel/build.h"

DEFINE_KERNEL(four_equation);
