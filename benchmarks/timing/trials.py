"""Short timed runs, on this machine or through Slurm."""

from __future__ import annotations

import argparse
import math
import os
import shlex
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spume_tools import Run, RunFailed, launch_command, output_of, set_options

ROOT = Path(__file__).resolve().parents[2]
STOPPED_EARLY = 75
# About two seconds of one core.
DEFAULT_CELL_STEPS = 2e7


@dataclass(frozen=True)
class Trial:
    """`case` is a file, or the stem of one in input/, to which a 3D grid adds "3d"."""

    case: str
    cells: Sequence[int]
    steps: int
    ranks: int = 1
    options: Sequence[str] = ()
    settings: Mapping[str, object] = field(default_factory=dict)

    def case_file(self) -> Path:
        stems = [self.case + "3d", self.case] if len(self.cells) == 3 else [self.case]
        for path in [Path(self.case), *(ROOT / "input" / f"{stem}.yaml" for stem in stems)]:
            if path.is_file():
                return path
        raise RunFailed(f"'{self.case}' is neither a file nor a case in {ROOT / 'input'}")

    def arguments(self, out: Path) -> list[str]:
        """No snapshot falls due after the first, whatever the case asks for."""
        settings = set_options({"grid.cells": self.cells, "output.every": 1e30, **self.settings})
        return [str(self.case_file()), *settings, *self.options, "--max-steps", str(self.steps),
                "--out", str(out), "--overwrite"]


def default_steps(cells: Sequence[int], ranks: int = 1) -> int:
    return max(5, round(DEFAULT_CELL_STEPS * ranks / math.prod(cells)))


def run_here(trial: Trial, out: Path, settings: Sequence[str]) -> Run:
    os.environ.setdefault("OMPI_MCA_rmaps_base_oversubscribe", "1")
    os.environ.setdefault("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe")
    output_of([*launch_command(trial.ranks), "run", *trial.arguments(out), *settings],
              statuses=(0, STOPPED_EARLY))
    return Run(out)


def run_in_slurm(trial: Trial, out: Path, settings: Sequence[str], sbatch_options: str) -> Run:
    """Each job has its nodes to itself, and sbatch returns when the job has ended."""
    log = f"{out}.log"
    try:
        output_of(["sbatch", "--wait", "--no-requeue", "--exclusive", f"--ntasks={trial.ranks}",
                   f"--output={log.replace('%', '%%')}", *shlex.split(sbatch_options),
                   str(ROOT / "jobs/run.sbatch"), *trial.arguments(out), *settings])
    except RunFailed as failure:
        raise RunFailed(f"{failure}the job's log, if it started, is {log}") from None
    return Run(out)


def discard_fields(run: Run) -> None:
    for path in run.folder.glob("*.h5"):
        path.unlink()


def run_trials(trials: Sequence[Trial], how: argparse.Namespace) -> list[list[Any]]:
    """The summaries of each trial's repeats. The repeats are interleaved, so that a slow spell of
    the machine falls on all trials alike."""
    queue = list(trials) * how.repeats

    def measure(number: int) -> Any:
        trial, run = queue[number], Run(how.out / "runs" / str(number))
        if not how.collect:
            if how.slurm is None:
                run_here(trial, run.folder, how.settings)
            else:
                run_in_slurm(trial, run.folder, how.settings, how.slurm)
            discard_fields(run)
        summary = run.summary
        if (summary["ranks"], summary["grid"]) != (trial.ranks, list(trial.cells)):
            raise RunFailed(f"{run.folder} holds a run of another grid or number of ranks")
        print(f"run {number + 1} of {len(queue)}: {summary['ns_per_cell_stage']:.1f} ns a cell "
              "and stage", file=sys.stderr)
        return summary

    (how.out / "runs").mkdir(parents=True, exist_ok=True)
    numbers = range(len(queue))
    with ThreadPoolExecutor(len(queue)) as pool:
        summaries = list(map(measure, numbers) if how.slurm is None else pool.map(measure, numbers))
    return [summaries[first::len(trials)] for first in range(len(trials))]


def fastest(summaries: Sequence[Any]) -> Any:
    return min(summaries, key=lambda summary: float(summary["ns_per_cell_stage"]))
