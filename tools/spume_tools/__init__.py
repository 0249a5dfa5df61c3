"""Starts Spume's runs, reads their files and draws them."""

from .launch import launch_command, set_options
from .results import Array, Run, Snapshot, Table, read_table

__all__ = ["Array", "Run", "Snapshot", "Table", "launch_command", "read_table", "set_options"]
