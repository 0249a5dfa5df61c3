"""The paper's shock tube"""

from __future__ import annotations

from .. import Checks, Figure, Lab, at_most, panels
from ..measures import mean_error

QUICK = True

CELLS = (100, 200, 400, 800, 3200)
# Each scheme's settings, and the mean density errors of an independent serial implementation.
SCHEMES: dict[str, tuple[dict[str, object], tuple[float, ...]]] = {
    "default": ({}, (1.18e-2, 6.45e-3, 3.47e-3, 2.04e-3, 6.47e-4)),
    "MinMod, β = 4": ({"limiter": "minmod", "beta": 4},
                      (8.05e-3, 4.67e-3, 2.48e-3, 1.55e-3, 5.10e-4)),
    "first order": ({"reconstruction": "first-order"},
                    (2.86e-2, 1.97e-2, 1.34e-2, 9.36e-3, 4.43e-3)),
    "the paper's": ({"flux": "fvcf-plain", "variables": "conserved", "cfl": 0.8},
                    (1.34e-2, 7.22e-3, 3.93e-3, 2.30e-3, 7.47e-4)),
}
DRAWN_CELLS = 200


def study(lab: Lab, figure: Figure) -> Checks:
    profile, convergence = panels(figure, 2)
    exact = {cells: lab.exact("sod", {"grid.cells": [cells]}) for cells in CELLS}
    for name, (scheme, references) in SCHEMES.items():
        finals = {cells: lab.run("sod", {"grid.cells": [cells], "scheme": scheme}).final
                  for cells in CELLS}
        errors = [mean_error(finals[cells]["density"], exact[cells]["density"]) for cells in CELLS]
        yield at_most(f"{name}: error over the reference's, worst grid",
                      max(error / other for error, other in zip(errors, references)), 1.15)
        line, = convergence.loglog(CELLS, errors, label=name)
        convergence.loglog(CELLS, references, "o", color=line.get_color(), fillstyle="none")
        profile.plot(finals[DRAWN_CELLS].centres(0), finals[DRAWN_CELLS]["density"], linewidth=1)
    profile.plot(exact[CELLS[-1]]["x"], exact[CELLS[-1]]["density"], "k--", linewidth=1,
                 label="exact")
    profile.set(xlabel="x", ylabel="density", title=f"{DRAWN_CELLS} cells")
    convergence.set(xlabel="cells", ylabel="mean density error", title="circles: the reference")
    for panel in profile, convergence:
        panel.legend()
