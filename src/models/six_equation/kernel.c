#include "models/six_equation/equations.h"

#include "models/finite_volume/kernel/build.h"

DEFINE_KERNEL(six_equation);
