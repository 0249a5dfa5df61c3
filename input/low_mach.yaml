# The drop at a Mach number near 0.01. Both phases have gamma 1.4, and T = p / 0.4 makes their
# densities 5 and 1 at any pressure. As p rises the flow should stop changing; without low_mach it
# is damped more and more.
grid: {cells: [40, 40], lower: [0, 0], upper: [1, 1]}
fluids:
  heavy: {gamma: 1.4, p_inf: 0, cv: 0.2}
  light: {gamma: 1.4, p_inf: 0, cv: 1}
gravity: [0, -10]
initial:
  - {alpha: 0.01, pressure: 1e4, temperature: 2.5e4}
  - box: {lower: [0.35, 0.55], upper: [0.65, 0.85]}
    alpha: 0.99
    pressure: 1e4
    temperature: 2.5e4
boundaries: {all: wall}
scheme: {low_mach: true}
time: {end: 0.2}
