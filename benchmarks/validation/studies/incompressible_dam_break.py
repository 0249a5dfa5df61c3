"""Incompressible: dam break"""

from __future__ import annotations

from .. import Checks, Figure, Lab
from . import dam_break


def study(lab: Lab, figure: Figure) -> Checks:
    yield from dam_break.study(lab.using({"model": "incompressible"}), figure)
