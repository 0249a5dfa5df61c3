"""Incompressible: sloshing"""

from __future__ import annotations

from .. import Checks, Figure, Lab
from . import sloshing

QUICK = True


def study(lab: Lab, figure: Figure) -> Checks:
    yield from sloshing.study(lab.using({"model": "incompressible"}), figure)
