# Water with 10% of air runs into water with 0.08%, at 18 m/s. Sound goes more than ten times faster
# behind the shock than ahead of it, which makes the peak pressure hard to get right. Compare
# max_pressure in the last snapshot with `spume exact input/aerated_impact.yaml`.
grid: {cells: [200], lower: [0], upper: [1]}
fluids: {heavy: water, light: air}
initial:
  - {alpha: 0.9015, pressure: 1.32e5, temperature: 338, velocity: [-16]}
  - box: {lower: [0.5], upper: [1]}
    alpha: 0.9992
    pressure: 1.78e5
    temperature: 292
    velocity: [-34.3]
boundaries: {all: outflow}
time: {end: 4e-4}
