/* A validated case, with every default filled in. Entries for an absent axis are zero. */
#pragma once

#include "base/error.h"
#include "base/mesh.h"
#include "case/formula.h"
#include "case/shape_index.h"
#include "physics/fluids.h"
#include "physics/scheme.h"

typedef enum {
  MODEL_FOUR_EQUATION,
  MODEL_FIVE_EQUATION,
  MODEL_SIX_EQUATION,
  MODEL_INCOMPRESSIBLE,
} ModelKind;

typedef struct {
  double gamma, p_inf, cv;
  double viscosity, second_viscosity, conductivity[3][3];
  /* The incompressible model's: as given, or else from the first region's mean state. */
  double density;
} FluidSpec;

typedef struct {
  Value alpha, pressure, temperature, density, velocity[3];
  Value density_heavy, density_light, velocity_heavy[3], velocity_light[3];
} StateSpec;

typedef struct {
  Shape shape;
  StateSpec state;
} Region;

typedef enum {
  BOUNDARY_WALL,
  BOUNDARY_NO_SLIP,
  BOUNDARY_PERIODIC,
  BOUNDARY_OUTFLOW,
  BOUNDARY_INFLOW,
  BOUNDARY_PRESSURE,
} BoundaryType;

/* Inflow has a whole state. A no-slip wall may have a velocity, and either wall a temperature.
 * A pressure boundary has a pressure, and may have the alpha and temperature of what enters. */
typedef struct {
  BoundaryType type;
  StateSpec state;
} Condition;

typedef struct {
  Shape shape;
  Condition condition;
} Patch;

typedef struct {
  Condition condition;
  int patch_count;
  Patch *patches;
} Boundary;

typedef struct {
  char *name;
  Shape shape;
  /* BOUNDARY_WALL, the default, or BOUNDARY_NO_SLIP. */
  BoundaryType type;
} Solid;

typedef struct {
  char *name;
  double at[3];
  /* The cell that holds it. On a face between cells: the upper one, unless that is solid. */
  int cell[3];
} Probe;

typedef struct {
  ModelKind model;
  Mesh mesh;
  FluidSpec fluid[PHASES];
  Fluids fluids;
  double gravity[3];
  int region_count, solid_count, probe_count;
  Region *regions;
  Solid *solids;
  Probe *probes;
  ShapeIndex *region_index, *solid_index;
  bool hydrostatic;
  /* By axis, then lower and upper end. */
  Boundary boundary[3][2];
  Scheme scheme;
  /* Here and below, zero stands for an optional key that is absent. */
  struct {
    double end, max_dt;
  } time;
  struct {
    double every;
    int history_every;
  } output;
  struct {
    double every_wall;
    int every_steps, keep;
  } checkpoint;
  struct {
    double velocity_time, temperature_time;
  } relaxation;
  /* delta of the six-equation model's interfacial pressure. */
  double interfacial_pressure;
  double fick_diffusivity;
  /* The case as YAML with every default written out. It parses to the same bits. */
  char *resolved;
  /* What the user should be told before a run, each a line without its newline. */
  int note_count;
  char **notes;
} Case;

/* A case file's bytes, the name that messages give it, and the KEY=VALUE changes to apply. */
typedef struct {
  const char *name, *bytes;
  size_t length;
  int setting_count;
  const char *const *settings;
} CaseSource;

/* The caller frees *bytes. */
bool case_read_file(const char *path, char **bytes, size_t *length, Error *error);
/* NULL for a bad case. */
Case *case_parse(const CaseSource *source, Error *error);
void case_free(Case *spec);

/* As a case file spells it. */
const char *case_model_name(ModelKind model);

/* Calls `visit` for each dotted key whose resolved value differs; an absent value is "none". */
typedef void DifferenceVisitor(void *context, const char *key, const char *before,
                               const char *after);
void case_compare(const Case *before, const Case *after, DifferenceVisitor *visit, void *context);

/* 90s, 30m, 12h, 2d, plain seconds, or Slurm's [D-]HH:MM:SS and MM:SS. */
bool duration_parse(const char *text, double *seconds);
