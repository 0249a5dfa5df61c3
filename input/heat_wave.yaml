# Conduction: an oblique temperature wave at uniform pressure decays as exp(-(k.Kk) t / C), where C
# is the heat capacity of a unit volume. Each fluid's conductivity K is a number or a matrix.
grid: {cells: [48, 48], lower: [0, 0], upper: [1, 1]}
fluids:
  heavy: {gamma: 1.6, p_inf: 0, cv: 1, conductivity: [[0.03, 0.01], [0.01, 0.02]]}
  light: {gamma: 1.4, p_inf: 0, cv: 1, conductivity: 0.01}
initial:
  - {alpha: 0.5, pressure: 10, temperature: "20 + 0.02*sin(2*pi*(x + y))"}
boundaries: {all: periodic}
time: {end: 0.8}
output: {every: 0.1}
