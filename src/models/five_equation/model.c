#include "models/five_equation/equations.h"

#include "models/two_temperature/cell.h"

DECLARE_KERNELS(five_equation);

const Equations five_equation = {
    .scalars = SCALARS,
    .vectors = VECTORS,
    .temperatures = TEMPERATURES,
    .scalar_names = PHASE_SCALAR_NAMES,
    .vector_names = {"momentum"},
    .kernels = KERNEL_TABLE(five_equation),
    .conserve = conserve,
    .point_of = point_of,
    .name_own_fields = name_temperatures,
    .settle = settle,
};
