"""Incompressible: dam break"""

from __future__ import annotations

from .. import Checks, Figure, Lab, reported
from ..measures import largest
from .dam_break import TIMES, collapse, compare, leads


def study(lab: Lab, figure: Figure) -> Checks:
    lab = lab.using({"model": "incompressible"})
    yield from compare(lab, figure)
    fine = leads(collapse(lab.using({"grid.cells": [200, 96]})), figure.axes[-1], "twice as fine")
    yield reported("the same at 40 cells a width, %", largest(fine))
    yield reported("the same at 40 cells a width, from T = 1.98 on, %",
                   largest(fine[TIMES.index(1.98):]))
