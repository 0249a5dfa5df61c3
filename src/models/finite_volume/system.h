/* How a compressible model plugs into the finite-volume solver: its kernels, and a few functions of
 * one cell. The solver is then its time step, boundaries, solids, repair and output. */
#pragma once

#include "models/finite_volume/kernel.h"
#include "models/model.h"

enum { MAX_SCALARS = 5, MAX_UNKNOWNS = MAX_SCALARS + 3 * PHASES, STAGES = 4 };

/* A cell's conserved state, with zeros along absent axes. */
typedef struct {
  double scalar[MAX_SCALARS], vector[PHASES][3];
} Unknowns;

typedef struct {
  int scalars, vectors, temperatures;
  const char *scalar_names[MAX_SCALARS], *vector_names[PHASES];
  const Kernel *kernels[ISA_COUNT][3];
  /* Takes alpha, the densities, the pressure and the velocities as given. */
  void (*conserve)(const Case *spec, const PointState *point, Unknowns *unknowns);
  PointState (*point_of)(const Case *spec, const Unknowns *unknowns);

  /* The rest may be NULL. */
  /* The names of Description.own. */
  void (*name_own_fields)(const Case *spec, Names *names);
  /* Sets physics->own for stage 0 to 3 of a step of dt. Outside a step, both are zero. */
  void (*prepare_stage)(const Case *spec, int stage, double dt, Physics *physics);
  /* Makes a volume average of painted states one that the model can hold. */
  void (*settle)(const Case *spec, Unknowns *unknowns);
} Equations;

const Equations *equations_of(ModelKind kind);
extern const ModelType finite_volume_model;

/* The state with the same alpha, temperatures and velocities at another pressure. */
static inline PointState at_pressure(const Case *spec, PointState point, double pressure) {
  point.pressure = pressure;
  point.density[HEAVY] = fluid_density(&spec->fluids.heavy, pressure, point.temperature[HEAVY]);
  point.density[LIGHT] = fluid_density(&spec->fluids.light, pressure, point.temperature[LIGHT]);
  return point;
}

#define KERNEL_ROW(model, isa)                                                                     \
  { &model##_##isa##_1d, &model##_##isa##_2d, &model##_##isa##_3d }
#define DECLARE_KERNELS(model)                                                                     \
  extern const Kernel model##_scalar_1d, model##_scalar_2d, model##_scalar_3d, model##_avx2_1d,    \
      model##_avx2_2d, model##_avx2_3d, model##_avx512_1d, model##_avx512_2d, model##_avx512_3d

#ifdef SPUME_HAS_SCALAR
#define SCALAR_KERNELS(model) [ISA_SCALAR] = KERNEL_ROW(model, scalar),
#else
#define SCALAR_KERNELS(model)
#endif
#ifdef SPUME_HAS_AVX2
#define AVX2_KERNELS(model) [ISA_AVX2] = KERNEL_ROW(model, avx2),
#else
#define AVX2_KERNELS(model)
#endif
#ifdef SPUME_HAS_AVX512
#define AVX512_KERNELS(model) [ISA_AVX512] = KERNEL_ROW(model, avx512),
#else
#define AVX512_KERNELS(model)
#endif
#define KERNEL_TABLE(model)                                                                        \
  { SCALAR_KERNELS(model) AVX2_KERNELS(model) AVX512_KERNELS(model) }
