"""Runs the solver for a study."""

from __future__ import annotations

import hashlib
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Union

import yaml

from spume_tools import Run, Table, launch_command, read_table, set_options

ROOT = Path(__file__).resolve().parents[2]

# A case is the stem of a file in input/, or the mapping that such a file would hold.
Case = Union[str, Mapping[str, Any]]
Settings = Mapping[str, object]


class RunFailed(Exception):
    """The solver did not reach the end time."""


def shipped_case(name: str) -> Any:
    """What input/NAME.yaml holds. PyYAML leaves a number such as 1e5 as text."""
    return yaml.safe_load((ROOT / "input" / f"{name}.yaml").read_bytes())


@dataclass(frozen=True)
class Lab:
    """Keeps each run in a subfolder of `folder` that is named after its case and settings."""

    folder: Path
    resume: bool = False
    overrides: Settings = field(default_factory=dict)

    def using(self, overrides: Settings) -> Lab:
        """A lab that changes every case last of all, such as by {"model": "five-equation"}."""
        return replace(self, overrides={**self.overrides, **overrides})

    def run(self, case: Case, settings: Settings | None = None, ranks: int = 1) -> Run:
        path, options = self._prepare(case, {**(settings or {}), **self.overrides})
        out = path.with_suffix("")
        _call(*launch_command(ranks), "run", str(path), *options, "--out", str(out),
              "--resume" if self.resume else "--overwrite")
        return Run(out)

    def exact(self, case: Case, settings: Settings | None = None) -> Table:
        """The columns that `spume exact` prints."""
        path, options = self._prepare(case, {**(settings or {}), **self.overrides})
        return read_table(_call(*launch_command(), "exact", str(path), *options).splitlines(True))

    def _prepare(self, case: Case, settings: Settings) -> tuple[Path, list[str]]:
        name, content = (case, shipped_case(case)) if isinstance(case, str) else ("case", case)
        text, options = yaml.safe_dump(content, sort_keys=False), set_options(settings)
        digest = hashlib.sha256(repr((text, options)).encode()).hexdigest()[:8]
        path = self.folder / f"{name}-{digest}.yaml"
        self.folder.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path, options


def _call(*command: str) -> str:
    process = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if process.returncode != 0:
        raise RunFailed(f"{' '.join(command)} exited {process.returncode}: {process.stderr}")
    return process.stdout
