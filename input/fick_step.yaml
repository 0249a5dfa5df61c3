# Water under air, mixed by Fick's law. The step in alpha spreads as an error function, and the
# layers stay at rest.
model: incompressible
grid: {cells: [4, 64], lower: [0, 0], upper: [0.0625, 1]}
fluids: {heavy: water, light: air}
gravity: [0, -9.81]
fick_diffusivity: 1e-3
initial:
  - {alpha: 0, pressure: 1e5, temperature: 300}
  - {where: "y < 0.5", alpha: 1, pressure: 1e5, temperature: 300}
time: {end: 4}
output: {every: 1}
