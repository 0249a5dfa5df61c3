"""Starts Spume's runs, reads their files and draws them. Scripts import this package first."""

from . import interpreter  # noqa: F401
from .launch import RunFailed, exact_solution, launch_command, output_of, set_options
from .results import Array, Run, Snapshot, Table, read_case, read_table

__all__ = ["Array", "Run", "RunFailed", "Snapshot", "Table", "exact_solution", "launch_command",
           "output_of", "read_case", "read_table", "set_options"]
