# A closed tank half full of water, in hydrostatic balance. Nothing may move, and the floor carries
# the weight of what the tank holds (loads.csv).
grid: {cells: [40, 40], lower: [0, 0], upper: [1, 1]}
fluids: {heavy: water, light: air}
gravity: [0, -9.81]
initial:
  - {alpha: 0, pressure: 1e5, temperature: 300}
  - {where: "y < 0.5", alpha: 1, pressure: 1e5, temperature: 300}
hydrostatic: true  # keeps the pressure of each column's top cell and integrates downward
boundaries: {all: wall}
time: {end: 0.02}  # 1500 steps
