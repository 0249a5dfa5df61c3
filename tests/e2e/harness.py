"""Runs the binary for the end-to-end tests. $SPUME names it; the default is build/spume."""

import itertools
import subprocess
from pathlib import Path

import numpy as np
import yaml

from spume_tools import Run, launch_command, read_table, set_options

ROOT = Path(__file__).resolve().parents[2]
INPUT = ROOT / "input"


class Outcome(Run):
    """What a command printed and, after `run`, its folder."""

    def __init__(self, folder, process):
        super().__init__(folder)
        self.status, self.stdout, self.stderr = process.returncode, process.stdout, process.stderr


class Spume:
    """Works in one scratch folder. A case is a dict, YAML as text or bytes, or a Path."""

    def __init__(self, folder):
        self.folder = folder
        self._numbers = itertools.count()

    def case_file(self, case):
        if isinstance(case, Path):
            return case
        text = yaml.safe_dump(case, sort_keys=False) if isinstance(case, dict) else case
        path = self.folder / f"case{next(self._numbers)}.yaml"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    def __call__(self, *arguments, ranks=1, status=0, out=".", timeout=120, **popen):
        """Any command line. It must exit with `status`, unless that is None."""
        command = [*launch_command(ranks), *map(str, arguments)]
        process = execute(command, status=status, timeout=timeout, cwd=self.folder, **popen)
        return Outcome(self.folder / out, process)

    def run(self, case, *options, set=None, out=None, **how):
        """`spume run`, into a new folder unless `out` names one."""
        out = out or f"run{next(self._numbers)}"
        return self(*self._arguments("run", case, set, "--out", out, *options), out=out, **how)

    def check(self, case, *options, set=None, **how):
        return self(*self._arguments("check", case, set, *options), **how)

    def exact(self, case, set=None):
        return read_table(self(*self._arguments("exact", case, set)).stdout.splitlines(True))

    def start(self, case, *options, out, set=None, ranks=1, **popen):
        """`spume run` in the background, as a Popen that the caller ends."""
        arguments = self._arguments("run", case, set, "--out", out, *options)
        return subprocess.Popen([*launch_command(ranks), *map(str, arguments)], cwd=self.folder,
                                **(CAPTURED | popen))

    def _arguments(self, subcommand, case, settings, *options):
        return [subcommand, self.case_file(case), *set_options(settings or {}), *options]


CAPTURED = dict(stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                text=True, errors="replace")


def execute(command, status=0, timeout=120, **popen):
    """Runs any program. One that hangs gets SIGTERM first, so that mpirun ends its ranks."""
    with subprocess.Popen(command, **(CAPTURED | popen)) as process:
        try:
            stdout, stderr = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            process.terminate()
            try:
                process.wait(5)
            finally:
                process.kill()
            raise
    assert status in (None, process.returncode), (
        f"{command} exited {process.returncode}, not {status}\n{stdout}\n{stderr}")
    return subprocess.CompletedProcess(command, process.returncode, stdout, stderr)


def assert_same_bits(first, second, what="values"):
    np.testing.assert_array_equal(first, second, err_msg=what)
    assert first.tobytes() == second.tobytes(), f"{what} differ in the sign of a zero"


def assert_identical(first, second, tables=("history", "probes", "loads")):
    """Two runs hold the same bits in every snapshot, and in each of `tables` that they have."""
    ours, theirs = first.snapshots, second.snapshots
    assert ours, f"{first.folder} has no snapshot"
    assert [(s.time, s.step, s.fields) for s in ours] == [
        (s.time, s.step, s.fields) for s in theirs]
    for one, other in zip(ours, theirs):
        for field in one.fields:
            assert_same_bits(one[field], other[field], f"{field} in {one.path.name}")
    for name in tables:
        paths = [run.folder / f"{name}.csv" for run in (first, second)]
        if any(path.exists() for path in paths):
            assert paths[0].read_text().splitlines() == paths[1].read_text().splitlines()
