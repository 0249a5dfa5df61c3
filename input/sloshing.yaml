# The first standing wave of a half-full tank 10 m wide. Linear theory gives a period of 3.742 s.
grid: {cells: [32, 32], lower: [0, 0], upper: [10, 10]}
fluids: {heavy: water, light: air}
gravity: [0, -9.81]
initial:
  - {alpha: 0, pressure: 1e5, temperature: 300}
  - {where: "y < 5 + 0.2*cos(pi*x/10)", alpha: 1, pressure: 1e5, temperature: 300}
hydrostatic: true
boundaries: {all: wall}
scheme: {low_mach: true}
time: {end: 7.5}
output: {every: 0.125}
