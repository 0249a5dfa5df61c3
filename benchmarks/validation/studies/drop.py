"""The paper's drop"""

from __future__ import annotations

import numpy as np

from spume_tools import Run

from .. import Checks, Figure, Lab, at_most, draw_frames, panels
from ..measures import drift, largest, positions

QUICK = True

# From an independent serial implementation: the height of the heavy fluid's centroid, and the
# kinetic energy.
TIMES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
HEIGHTS = (0.6482, 0.5169, 0.3530, 0.2169, 0.1509, 0.1452)
ENERGIES = (0.4266, 0.7330, 0.9139, 1.5695, 1.6118, 1.3284)


def invariants(run: Run, prefix: str = "") -> Checks:
    history = run.history
    yield at_most(f"{prefix}drift of either mass",
                  max(drift(history["mass_heavy"]), drift(history["mass_light"])), 1e-12)
    yield at_most(f"{prefix}drift of total plus potential energy",
                  drift(history["energy"] + history["potential_energy"]), 1e-12)
    yield at_most(f"{prefix}departure of the density from mirror symmetry",
                  max(largest(each["density"] - each["density"][:, ::-1])
                      for each in run.snapshots), 1e-9)


def study(lab: Lab, figure: Figure) -> Checks:
    run = lab.run("drop")
    snapshots, history = run.snapshots, run.history
    times = [each.time for each in snapshots]
    heights = [np.average(positions(each)[1], weights=each["mass_heavy"]) for each in snapshots]
    energies = np.interp(TIMES, history["time"], history["kinetic_energy"])
    yield at_most("centroid's height, largest difference",
                  largest(np.interp(TIMES, times, heights) - HEIGHTS), 0.003)
    yield at_most("kinetic energy, largest difference, %",
                  100 * largest(energies / ENERGIES - 1), 2)
    yield from invariants(run)

    *frames, height, energy = panels(figure, 3, 2)
    draw_frames(frames, snapshots[2::2])
    height.plot(times, heights, label="Spume")
    energy.plot(history["time"], history["kinetic_energy"], label="Spume")
    for panel, name, reference in ((height, "centroid's height", HEIGHTS),
                                   (energy, "kinetic energy", ENERGIES)):
        panel.plot(TIMES, reference, "ko", fillstyle="none", label="reference")
        panel.set(xlabel="t", ylabel=name)
        panel.legend()
