# A ball of real water thrown down at 10 m/s through air. It meets the floor at t = 0.055.
grid: {cells: [64, 64, 64], lower: [0, 0, 0], upper: [1, 1, 1]}
fluids: {heavy: water, light: air}
gravity: [0, -9.81, 0]
initial:
  - {alpha: 0, pressure: 1e5, temperature: 300}
  - sphere: {center: [0.5, 0.7, 0.5], radius: 0.15}
    alpha: 1
    pressure: 1e5
    temperature: 300
    velocity: [0, -10, 0]
boundaries: {all: wall}
time: {end: 0.08}
output: {every: 0.01}
