/* The closed form of sign(A), against the eigen-decomposition of a finite-difference Jacobian. */
#include "physics/fvcf.h"
#include "samples.h"
#include "unit.h"

/* matrix[column][row], in the natural scales of the state. */
typedef double Matrix[ENTRIES][ENTRIES];

static Conserved flux_at(const Fluids *fluids, Conserved w, int n, double change) {
  *entry(&w, n) += change;
  return physical_flux(side_of(fluids, primitive_of(fluids, w)));
}

/* Central differences of fourth order. */
static void jacobian_of(const Fluids *fluids, Side side, Matrix jacobian) {
  const Conserved w = conserved_of(side.state, side.mixture);
  Conserved scales = natural_scales(side);
  const double step = 1e-3 * (side.state.pressure + fluids->min_p_inf) / side.mixture.stiffness;
  for (int column = 0; column < ENTRIES; column++) {
    const double h = step * *entry(&scales, column);
    const Conserved near =
        add_scaled(flux_at(fluids, w, column, h), -1, flux_at(fluids, w, column, -h));
    const Conserved far =
        add_scaled(flux_at(fluids, w, column, 2 * h), -1, flux_at(fluids, w, column, -2 * h));
    Conserved slope = add_scaled(scaled(8, near), -1, far);
    for (int row = 0; row < ENTRIES; row++)
      jacobian[column][row] = *entry(&slope, row) / (12 * step * *entry(&scales, row));
  }
}

/* v <- (A - shift) v / scale */
static void apply(Matrix jacobian, double shift, double scale, double v[ENTRIES]) {
  double result[ENTRIES];
  for (int row = 0; row < ENTRIES; row++) {
    result[row] = -shift * v[row];
    for (int column = 0; column < ENTRIES; column++)
      result[row] += jacobian[column][row] * v[column];
  }
  for (int row = 0; row < ENTRIES; row++)
    v[row] = result[row] / scale;
}

/* Sylvester's projectors split a unit vector into three parts that add up to it. Each is checked to
 * be an eigenvector of A, and sign(A) must then scale it by its eigenvalue's sign. */
static void check_part(const Fluids *fluids, Side side, Matrix jacobian, int unit, int wave) {
  const double u = side.state.velocity[0], c = sound_speed(side.mixture),
               speeds[3] = {u - c, u, u + c};
  double part[ENTRIES] = {0};
  part[unit] = 1;
  for (int other = 0; other < 3; other++)
    if (other != wave)
      apply(jacobian, speeds[other], speeds[wave] - speeds[other], part);

  Conserved scales = natural_scales(side), vector;
  double residual[ENTRIES], size = 1;
  for (int n = 0; n < ENTRIES; n++) {
    *entry(&vector, n) = part[n] * *entry(&scales, n);
    residual[n] = part[n];
    size = fmax(size, fabs(part[n]));
  }
  apply(jacobian, speeds[wave], c, residual);
  Conserved image = apply_sign_matrix(side.state, linearise(fluids, side.state), vector);
  for (int n = 0; n < ENTRIES; n++) {
    ck_assert_double_eq_tol(residual[n], 0, 1e-6 * size);
    ck_assert_double_eq_tol(*entry(&image, n) / *entry(&scales, n),
                            copysign(1, speeds[wave]) * part[n], 1e-6 * size);
  }
}

START_TEST(each_eigenvector_is_scaled_by_its_eigenvalues_sign) {
  const Fluids fluids = seeded_pair(_i);
  for (int sample = 0; sample < 200; sample++) {
    const Side side = side_of(&fluids, random_state(&fluids, 1e-2));
    Matrix jacobian;
    jacobian_of(&fluids, side, jacobian);
    for (int n = 0; n < 3 * ENTRIES; n++)
      check_part(&fluids, side, jacobian, n / 3, n % 3);
  }
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, each_eigenvector_is_scaled_by_its_eigenvalues_sign, 0, FLUID_PAIRS);
}
