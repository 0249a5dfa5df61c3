"""Sound at open boundaries"""

from __future__ import annotations

from typing import Any

from .. import Checks, Figure, Lab, at_most, close_to, panels, reported
from ..measures import largest
from ..tubes import WATER_AND_AIR, ring
from .sound_speed import ALPHAS, DENSITIES, SPEEDS

QUICK = True

AMBIENT, HEIGHT = 1e5, 10
# Density and sound speed by alpha.
MEDIA = dict(zip(ALPHAS, zip(DENSITIES, SPEEDS["four-equation"])))


def echo(lab: Lab, alpha: float, boundary: object, panel: Any, label: str) -> float:
    """What comes back of a pulse that meets x = 1 head on, as a signed fraction of its height."""
    density, speed = MEDIA[alpha]
    pulse = f"{HEIGHT}*exp(-((x - 0.5)/0.08)^2)"
    heat_capacity = alpha * 996.8929 * 2.8 * 1490 + (1 - alpha) * 1.16144 * 1.4 * 717.5
    state = {"alpha": alpha, "pressure": f"{AMBIENT} + {pulse}",
             "temperature": f"300 + {pulse}/{heat_capacity}",
             "velocity": [f"{pulse}/{density * speed}"]}
    final = lab.run(ring(WATER_AND_AIR, state, 1 / speed, 800),
                    {"boundaries": {"x_lower": "outflow", "x_upper": boundary}}).final
    left = (final["pressure"] - AMBIENT) / HEIGHT
    panel.plot(final.centres(0), left, label=label)
    return float(max(left, key=abs))


def oblique_echo(lab: Lab) -> float:
    """A ring of sound in air leaves a square. Its echo is the difference from a square twice as
    wide, over the ring's height on reaching the boundary."""
    def pressures(half_width: int) -> list[Any]:
        state = {"alpha": 0, "pressure": f"{AMBIENT} + {HEIGHT}*exp(-(x^2 + y^2)/0.15^2)",
                 "temperature": 300}
        run = lab.run(ring(WATER_AND_AIR, state, 1.75 / MEDIA[0][1], 0), {
            "grid": {"cells": [50 * half_width] * 2, "lower": [0, 0], "upper": [half_width] * 2},
            "boundaries": {"all": "outflow", "x_lower": "wall", "y_lower": "wall"},
            "output.every": 0.25 / MEDIA[0][1]})
        return [each["pressure"][:50, :50] - AMBIENT for each in run.snapshots]

    cut, whole = pressures(1), pressures(2)
    return max(largest(a - b) for a, b in zip(cut, whole)) / largest(whole[4])


def study(lab: Lab, figure: Figure) -> Checks:
    absorbed, reflected = panels(figure, 2)
    for name, alpha in ("air", 0), ("aerated water", 0.99), ("water", 1):
        yield at_most(f"`outflow`, head on, {name}: echo, %",
                      100 * abs(echo(lab, alpha, "outflow", absorbed, name)), 1)
    yield reported("`outflow`, a ring leaving a square: echo, %", 100 * oblique_echo(lab))
    held = {"type": "pressure", "pressure": AMBIENT}
    yield close_to("`pressure`: echo", echo(lab, 0, held, reflected, "pressure"), -1, 0.03)
    yield close_to("`wall`: echo", echo(lab, 0, "wall", reflected, "wall"), 1, 0.03)
    for panel, title in (absorbed, "outflow"), (reflected, "air"):
        panel.set(xlabel="x, m", ylabel="echo over the pulse's height", title=title)
        panel.legend()
