"""Viscosity"""

from __future__ import annotations

from math import pi
from typing import Any

import numpy as np

from .. import Checks, Figure, Lab, at_most, panels
from ..decay import check_decay, sine, wave_grid
from ..measures import largest

QUICK = True

# The mixture's viscosity over its density in input/shear_wave.yaml.
DIFFUSIVITY = 0.02
# Waves along each axis, and the direction of the velocity.
SHEAR_WAVES = {
    "shear wave": ((1, 0), (0, 1)),
    "oblique shear wave": ((1, 1), (1, -1)),
    "oblique shear wave in 3D": ((0, 1, -1), (1, 1, 1)),
}
# Those of input/couette.yaml.
WALL_SPEED, LOWER_VISCOSITY, UPPER_VISCOSITY = 0.01, 0.4, 0.1


def shear_waves(lab: Lab, panel: Any) -> Checks:
    for name, (waves, direction) in SHEAR_WAVES.items():
        state = {"alpha": 0.5, "pressure": 1, "density": 1,
                 "velocity": [f"{1e-3 * part}*{sine(waves)}" for part in direction]}
        run = lab.run("shear_wave", {"grid": wave_grid(waves), "initial": [state]})
        rate = DIFFUSIVITY * (2 * pi) ** 2 * float(np.dot(waves, waves))
        yield check_decay(name, run, lambda each: each["velocity_y"], waves, rate, panel)


def couette_flow(lab: Lab, panel: Any) -> Checks:
    kink = UPPER_VISCOSITY / (LOWER_VISCOSITY + UPPER_VISCOSITY)
    line = (0, 0.5, 1), (0, kink, 1)
    panel.plot(*line, "k", linewidth=0.8, label="theory")
    for cells in 8, 32:
        final = lab.run("couette", {"grid.cells": [4, cells]}).final
        y, velocity = final.centres(1), final["velocity_x"][:, 0] / WALL_SPEED
        yield at_most(f"Couette flow, {cells} cells: largest error over the wall's speed",
                      largest(velocity - np.interp(y, *line)), 1e-3)
        panel.plot(y, velocity, "o", fillstyle="none", label=f"{cells} cells")
    panel.set(xlabel="y", ylabel="u over the wall's speed", title="two-layer Couette flow")
    panel.legend()


def study(lab: Lab, figure: Figure) -> Checks:
    waves, layers = panels(figure, 2)
    yield from shear_waves(lab, waves)
    yield from couette_flow(lab, layers)
