#include "case/keys.h"

#include <math.h>

#include "case/rules.h"

#define KEY(word, kind, owner, member)                                                             \
  .name = (word), .type = KEY_##kind, .offset = offsetof(owner, member)
/* A map whose keys fill the same struct as its neighbours. */
#define SECTION(word, table) .name = (word), .type = KEY_MAP, .keys = (table)
#define GROUP(table, owner, member) KEY("", GROUP, owner, member), .keys = (table)
#define LIST(word, owner, member, count, item)                                                     \
  KEY(word, LIST, owner, member), .count_offset = offsetof(owner, count), .item_size = sizeof(item)
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum {
  FOUR = MODEL_BIT(MODEL_FOUR_EQUATION),
  FIVE = MODEL_BIT(MODEL_FIVE_EQUATION),
  SIX = MODEL_BIT(MODEL_SIX_EQUATION),
  INCOMPRESSIBLE = MODEL_BIT(MODEL_INCOMPRESSIBLE),
  COMPRESSIBLE = FOUR | FIVE | SIX,
  ALL_BUT_FOUR = FIVE | SIX | INCOMPRESSIBLE,
  ALL_BUT_SIX = FOUR | FIVE | INCOMPRESSIBLE,
};

const char *const model_names[] = {"four-equation", "five-equation", "six-equation",
                                   "incompressible", NULL};

static const Range positive = {0, INFINITY, true, false, "a number above 0"};
static const Range not_negative = {0, INFINITY, false, false, "a number of at least 0"};
static const Range above_one = {1, INFINITY, true, false, "a number above 1"};
static const Range at_least_one = {1, INFINITY, false, false, "a number of at least 1"};
static const Range fraction = {0, 1, false, false, "a fraction from 0 to 1"};
static const Range count = {1, 1e9, false, false, "a whole number from 1 to 1e9"};
static const Range cfl = {0, 2, true, false, "a number above 0 and at most 2"};
static const Range kappa = {-1, 1, false, true, "a number of at least -1 and below 1"};
static const Range trace = {0, 0.01, false, false, "a number from 0 to 0.01"};

static const Key grid_keys[] = {
    {KEY("cells", INTEGER, Mesh, cells), .per_axis = true, .required = true, .range = &count},
    {KEY("lower", NUMBER, Mesh, lower), .per_axis = true, .fallback = "0"},
    {KEY("upper", NUMBER, Mesh, upper), .per_axis = true, .required = true},
    {0},
};

static const Key fluid_keys[] = {
    {.name = "preset", .type = KEY_CHOICE, .offset = NOT_STORED, .choices = WORDS("water", "air")},
    {KEY("gamma", NUMBER, FluidSpec, gamma), .range = &above_one},
    {KEY("p_inf", NUMBER, FluidSpec, p_inf), .range = &not_negative},
    {KEY("pi", NUMBER, FluidSpec, p_inf), .range = &not_negative},
    {KEY("cv", NUMBER, FluidSpec, cv), .range = &positive},
    {KEY("viscosity", NUMBER, FluidSpec, viscosity), .range = &not_negative, .fallback = "0"},
    {KEY("second_viscosity", NUMBER, FluidSpec, second_viscosity), .ignored_by = INCOMPRESSIBLE},
    {KEY("conductivity", MATRIX, FluidSpec, conductivity), .range = &not_negative, .fallback = "0",
     .ignored_by = INCOMPRESSIBLE},
    {KEY("density", NUMBER, FluidSpec, density), .range = &positive, .ignored_by = COMPRESSIBLE},
    {0},
};

#define FLUID(word, phase)                                                                         \
  KEY(word, MAP, Case, fluid[phase]), .keys = fluid_keys, .rule = rule_fluid,                      \
                                      .shorthand = "preset", .required = true

static const Key fluids_keys[] = {{FLUID("heavy", HEAVY)}, {FLUID("light", LIGHT)}, {0}};

static const Key scheme_keys[] = {
    {KEY("flux", CHOICE, Scheme, flux), .choices = WORDS("fvcf", "fvcf-plain", "hllc"),
     .fallback = "fvcf", .ignored_by = ALL_BUT_FOUR},
    {KEY("reconstruction", CHOICE, Scheme, reconstruction),
     .choices = WORDS("muscl3", "first-order"), .fallback = "muscl3"},
    {KEY("variables", CHOICE, Scheme, variables), .choices = WORDS("primitive", "conserved"),
     .fallback = "primitive", .ignored_by = INCOMPRESSIBLE},
    {KEY("limiter", CHOICE, Scheme, limiter), .choices = WORDS("m3", "minmod", "none"),
     .fallback = "m3"},
    {KEY("kappa", NUMBER, Scheme, kappa), .range = &kappa, .fallback = "1/3"},
    {KEY("beta", NUMBER, Scheme, beta), .range = &at_least_one},
    {KEY("cfl", NUMBER, Scheme, cfl), .range = &cfl, .fallback = "1.6"},
    {KEY("low_mach", BOOLEAN, Scheme, low_mach), .fallback = "false", .ignored_by = INCOMPRESSIBLE},
    {KEY("trace_fraction", NUMBER, Scheme, trace_fraction), .range = &trace, .fallback = "1e-8",
     .ignored_by = INCOMPRESSIBLE},
    {0},
};

static const Key box_keys[] = {
    {KEY("lower", NUMBER, Shape, lower), .per_axis = true, .required = true},
    {KEY("upper", NUMBER, Shape, upper), .per_axis = true, .required = true},
    {0},
};

static const Key sphere_keys[] = {
    {KEY("center", NUMBER, Shape, center), .per_axis = true, .required = true},
    {KEY("radius", NUMBER, Shape, radius), .range = &positive, .required = true},
    {0},
};

static const Key cylinder_keys[] = {
    {.name = "", .type = KEY_GROUP, .keys = sphere_keys},
    {KEY("axis", CHOICE, Shape, axis), .choices = WORDS("x", "y", "z"), .required = true},
    {0},
};

static const Key shape_keys[] = {
    {SECTION("box", box_keys), .rule = rule_box},
    {SECTION("sphere", sphere_keys)},
    {SECTION("cylinder", cylinder_keys), .rule = rule_cylinder},
    {KEY("where", PREDICATE, Shape, where)},
    {0},
};

static const Key state_keys[] = {
    {KEY("alpha", VALUE, StateSpec, alpha), .range = &fraction},
    {KEY("pressure", VALUE, StateSpec, pressure)},
    {KEY("temperature", VALUE, StateSpec, temperature), .range = &positive},
    {KEY("density", VALUE, StateSpec, density), .range = &positive},
    {KEY("density_heavy", VALUE, StateSpec, density_heavy), .range = &positive,
     .refused_by = FOUR | INCOMPRESSIBLE},
    {KEY("density_light", VALUE, StateSpec, density_light), .range = &positive,
     .refused_by = FOUR | INCOMPRESSIBLE},
    {KEY("velocity", VALUE, StateSpec, velocity), .per_axis = true},
    {KEY("velocity_heavy", VALUE, StateSpec, velocity_heavy), .per_axis = true,
     .refused_by = ALL_BUT_SIX},
    {KEY("velocity_light", VALUE, StateSpec, velocity_light), .per_axis = true,
     .refused_by = ALL_BUT_SIX},
    {0},
};

const Key state_key = {SECTION("", state_keys)};

static const Key region_keys[] = {
    {GROUP(shape_keys, Region, shape)},
    {GROUP(state_keys, Region, state)},
    {0},
};

static const Key condition_keys[] = {
    {KEY("type", CHOICE, Condition, type), .required = true,
     .choices = WORDS("wall", "no-slip", "periodic", "outflow", "inflow", "pressure")},
    {GROUP(state_keys, Condition, state)},
    {0},
};

static const Key patch_keys[] = {
    {GROUP(shape_keys, Patch, shape)},
    {GROUP(condition_keys, Patch, condition)},
    {0},
};

static const Key boundary_keys[] = {
    {GROUP(condition_keys, Boundary, condition)},
    {LIST("patches", Boundary, patches, patch_count, Patch), .keys = patch_keys,
     .rule = rule_patch},
    {0},
};

#define BOUNDARY(word, member)                                                                     \
  KEY(word, MAP, Draft, member), .keys = boundary_keys, .rule = rule_boundary, .shorthand = "type"

static const Key boundaries_keys[] = {
    {BOUNDARY("all", all_boundaries), .fallback = "wall"},
    {BOUNDARY("x", axis_boundary[0])},
    {BOUNDARY("x_lower", spec.boundary[0][0])},
    {BOUNDARY("x_upper", spec.boundary[0][1])},
    {BOUNDARY("y", axis_boundary[1])},
    {BOUNDARY("y_lower", spec.boundary[1][0])},
    {BOUNDARY("y_upper", spec.boundary[1][1])},
    {BOUNDARY("z", axis_boundary[2])},
    {BOUNDARY("z_lower", spec.boundary[2][0])},
    {BOUNDARY("z_upper", spec.boundary[2][1])},
    {0},
};

static const Key solid_keys[] = {
    {KEY("name", TEXT, Solid, name), .required = true},
    {GROUP(shape_keys, Solid, shape)},
    {KEY("type", CHOICE, Solid, type), .choices = WORDS("wall", "no-slip"), .fallback = "wall"},
    {0},
};

static const Key probe_keys[] = {
    {KEY("name", TEXT, Probe, name), .required = true},
    {KEY("at", NUMBER, Probe, at), .per_axis = true, .required = true},
    {0},
};

static const Key relaxation_keys[] = {
    {KEY("velocity_time", NUMBER, Case, relaxation.velocity_time), .range = &positive},
    {KEY("temperature_time", NUMBER, Case, relaxation.temperature_time), .range = &positive},
    {0},
};

static const Key time_keys[] = {
    {KEY("end", NUMBER, Case, time.end), .range = &not_negative, .required = true},
    {KEY("max_dt", NUMBER, Case, time.max_dt), .range = &positive},
    {0},
};

static const Key output_keys[] = {
    {KEY("every", NUMBER, Case, output.every), .range = &positive},
    {KEY("history_every", INTEGER, Case, output.history_every), .range = &count, .fallback = "10"},
    {0},
};

static const Key checkpoint_keys[] = {
    {KEY("every_wall", DURATION, Case, checkpoint.every_wall), .fallback = "30m"},
    {KEY("every_steps", INTEGER, Case, checkpoint.every_steps), .range = &count},
    {KEY("keep", INTEGER, Case, checkpoint.keep), .range = &count, .fallback = "2"},
    {0},
};

/* Keys are read in this order, so a rule may rely on the keys above its own. */
static const Key top_keys[] = {
    {KEY("model", CHOICE, Case, model), .choices = model_names, .fallback = "four-equation"},
    {KEY("grid", MAP, Case, mesh), .keys = grid_keys, .rule = rule_grid, .required = true},
    {SECTION("fluids", fluids_keys), .rule = rule_fluids, .required = true},
    {KEY("gravity", NUMBER, Case, gravity), .per_axis = true, .fallback = "0"},
    {KEY("scheme", MAP, Case, scheme), .keys = scheme_keys, .rule = rule_scheme, .fallback = "{}"},
    {LIST("initial", Case, regions, region_count, Region), .keys = region_keys, .rule = rule_region,
     .required = true},
    {KEY("hydrostatic", BOOLEAN, Case, hydrostatic), .fallback = "false"},
    {SECTION("boundaries", boundaries_keys), .rule = rule_boundaries, .shorthand = "all",
     .on_boundary = true, .fallback = "{}"},
    {LIST("solids", Case, solids, solid_count, Solid), .keys = solid_keys, .rule = rule_solid},
    {LIST("probes", Case, probes, probe_count, Probe), .keys = probe_keys},
    {SECTION("relaxation", relaxation_keys), .ignored_by = ALL_BUT_SIX},
    {KEY("interfacial_pressure", NUMBER, Case, interfacial_pressure), .range = &not_negative,
     .fallback = "1.2", .ignored_by = ALL_BUT_SIX},
    {KEY("fick_diffusivity", NUMBER, Case, fick_diffusivity), .range = &not_negative,
     .fallback = "0", .ignored_by = COMPRESSIBLE},
    {SECTION("time", time_keys), .required = true},
    {SECTION("output", output_keys), .fallback = "{}"},
    {SECTION("checkpoint", checkpoint_keys), .fallback = "{}"},
    {0},
};

const Key case_key = {SECTION("", top_keys), .rule = rule_case};

static void add_keys(KeyList *list, const Key *keys, size_t offset) {
  for (const Key *key = keys; key->name; key++)
    if (key->type == KEY_GROUP) {
      add_keys(list, key->keys, offset + key->offset);
    } else {
      list->key[list->count] = key;
      list->group_offset[list->count++] = offset;
    }
}

KeyList keys_of(const Key *map) {
  KeyList list = {0};
  if (map && map->keys)
    add_keys(&list, map->keys, 0);
  return list;
}

const Key *keys_find(const KeyList *keys, const char *name) {
  for (int n = 0; n < keys->count; n++)
    if (same_word(keys->key[n]->name, name))
      return keys->key[n];
  return NULL;
}
