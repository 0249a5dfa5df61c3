#include "models/five_equation/equations.h"

#include "models/finite_volume/kernel/build.h"

DEFINE_KERNEL(five_equation);
