/* What the host asks of a model's kernel. The kernel is compiled once for each instruction set and
 * number of dimensions, and knows nothing of MPI. */
#pragma once

#include "base/field.h"
#include "physics/fluids.h"
#include "physics/scheme.h"

/* The largest box of one sweep, which keeps its rows in the first two levels of cache. */
enum { TILE_WIDTH = 128, TILE_HEIGHT = 12 };

enum { MODEL_CONSTANTS = 16 };

typedef struct {
  /* mu, and 2 mu + lambda */
  double viscosity, longitudinal_viscosity;
  double conductivity[3][3];
} Diffusivities;

/* The constants of the equations. */
typedef struct {
  Fluids fluids;
  Scheme scheme;
  Diffusivities diffusivities[PHASES];
  double gravity[3];
  /* The model's own, set anew for each stage. */
  double own[MODEL_CONSTANTS];
} Physics;

/* A cell's mark: the flux that its faces fall back on. A face obeys the higher of its two marks.
 * A falling cell keeps the diffusive flux, and takes gravity apart from it. */
typedef enum { MARK_NONE, MARK_ROBUST, MARK_DIFFUSIVE, MARK_FALLING, MARK_HOPELESS } Mark;

/* The transport field holds what diffuses. A wall or ghost cell stands for its stored value plus a
 * factor times the value in the fluid beside it; the factors of a fluid cell are zero. */
enum {
  TRANSPORT_NORMAL_FACTOR,
  TRANSPORT_TANGENTIAL_FACTOR,
  TRANSPORT_HEAT_FACTOR,
  TRANSPORT_ALPHA,
  /* The temperatures, and then the velocities. */
  TRANSPORT_TEMPERATURE,
};

/* A face of cell i of a row, at which the sweep reads the load on a wall. */
typedef struct {
  int i;
  short axis, side;
} Gauge;

/* Those of the rank's row r are list[start[r]] up to list[start[r + 1]]. */
typedef struct {
  size_t *start;
  Gauge *list;
} GaugeRows;

/* output = input + dt L(input), or origin + (that - origin) / 3 where there is an origin. */
typedef struct {
  Physics physics;
  const Mesh *mesh;
  double dt;
  const Field *input, *origin;
  Field *output;
  /* Each may be NULL. `peak` takes the input's pressure where that is higher. */
  Field *peak, *transport, *marks;
  const Field *solid;
  /* For each end that is all wall (-1) or all outflow (1), the sweep mirrors the ghosts itself,
   * from cells that it has in cache. With 0 it reads them from the field. */
  double mirror[3][2];
  GaugeRows gauges;
  /* One of each for each gauge, or NULL. The pressures come with a survey of the output. */
  double *wall_fluxes, *wall_pressures;
  bool surveys_input, surveys_output;
  void *workspace;
} Stage;

typedef struct {
  /* The largest sum_d (|u_d| + c) / Delta_d, with diffusion's share, in the output and the input.
   */
  double rate, input_rate;
  bool inadmissible;
} Survey;

typedef struct {
  size_t workspace_bytes;
  /* Computes one tile of the output. */
  Survey (*sweep)(const Stage *stage, Box tile);
  /* Surveys the output, and raises the marks of its inadmissible cells. */
  Survey (*survey)(const Stage *stage, Box box);
  /* Fills the transport field from the input. */
  void (*fill_transport)(const Stage *stage, Box box);
  /* The derived fields of `count` cells, in a row of a field with the unknowns, the peak pressure
   * and the solid flag for components. Field f goes to values + f * pitch. */
  void (*derive)(const Stage *stage, const Field *cells, int count, double *values,
                 ptrdiff_t pitch);
} Kernel;

#define KERNEL_SYMBOL(model, build) model##_##build
#define KERNEL_NAME(model, build) KERNEL_SYMBOL(model, build)
