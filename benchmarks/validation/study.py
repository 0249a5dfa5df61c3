"""Finds the studies. Each is a module of validation.studies with a one-line title at the top of its
docstring and a generator `study(lab, figure)` that draws on the figure and yields its checks. One
that sets QUICK = True is also an end-to-end test."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from .checks import Checks
from .lab import Lab
from .plots import Figure


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    quick: bool
    perform: Callable[[Lab, Figure], Checks]


def find_studies() -> dict[str, Study]:
    package = importlib.import_module(".studies", __package__)
    found = {}
    for _, name, _ in pkgutil.iter_modules(package.__path__):
        module = importlib.import_module(f"{package.__name__}.{name}")
        title = (module.__doc__ or name).splitlines()[0]
        found[name] = Study(name, title, getattr(module, "QUICK", False), module.study)
    return found
