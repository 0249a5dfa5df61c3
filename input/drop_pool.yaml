# A round drop of real water, 0.2 m across, falls at 4 m/s into a pool and opens a crater.
grid: {cells: [100, 80], lower: [0, 0], upper: [1, 0.8]}
fluids: {heavy: water, light: air}
gravity: [0, -9.81]
initial:
  - {alpha: 0, pressure: 1e5, temperature: 300}
  - box: {lower: [0, 0], upper: [1, 0.3]}
    alpha: 1
    pressure: 1e5
    temperature: 300
  - sphere: {center: [0.5, 0.48], radius: 0.1}
    alpha: 1
    pressure: 1e5
    temperature: 300
    velocity: [0, -4]
hydrostatic: true
boundaries:
  all: wall
  y_upper: {type: pressure, pressure: 1e5}
probes:
  - {name: floor, at: [0.505, 0.005]}
scheme: {low_mach: true}
time: {end: 0.16}
output: {every: 0.02}
