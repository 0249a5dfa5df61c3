# A dam breaks in a tank 3 m long and its wave strikes a block. loads.csv has the force, impulse and
# peak pressure on the block, and probes.csv the pressure on its face at every step.
grid: {cells: [60, 20, 20], lower: [0, 0, 0], upper: [3, 1, 1]}
fluids: {heavy: water, light: air}
gravity: [0, -9.81, 0]
initial:
  - {alpha: 0, pressure: 1e5, temperature: 300}
  - box: {lower: [0, 0, 0], upper: [1.2, 0.6, 1]}
    alpha: 1
    pressure: 1e5
    temperature: 300
hydrostatic: true
solids:
  - {name: block, box: {lower: [2, 0, 0.3], upper: [2.3, 0.3, 0.7]}}
boundaries:
  all: wall
  y_upper: {type: pressure, pressure: 1e5}
probes:
  - {name: face_low, at: [1.975, 0.025, 0.525]}
  - {name: face_high, at: [1.975, 0.225, 0.525]}
scheme: {low_mach: true}
time: {end: 0.8}
output: {every: 0.1}
