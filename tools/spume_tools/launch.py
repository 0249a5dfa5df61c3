"""Command lines for the solver."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Mapping
from pathlib import Path


def find_solver() -> Path:
    """$SPUME, else this checkout's build, else the one on PATH."""
    built = Path(__file__).resolve().parents[2] / "build/spume"
    name = os.environ.get("SPUME", str(built) if built.is_file() else "spume")
    found = shutil.which(name)
    if found is None:
        raise FileNotFoundError(f"cannot find the solver '{name}': build it, or set SPUME")
    return Path(found).absolute()


def launch_command(ranks: int = 1) -> list[str]:
    """What starts the solver on this machine; its own arguments follow."""
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, str(find_solver())]


def set_options(settings: Mapping[str, object]) -> list[str]:
    """{"grid.cells": [8, 8]} as --set options. A string is passed as it stands, as YAML."""
    options = []
    for key, value in settings.items():
        options += ["--set", f"{key}={value if isinstance(value, str) else json.dumps(value)}"]
    return options
