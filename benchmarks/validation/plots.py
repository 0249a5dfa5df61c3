"""What the studies' figures share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spume_tools import Snapshot

__all__ = ["Figure", "draw_frames", "panels"]


def panels(figure: Figure, columns: int, rows: int = 1, height: float = 2.8) -> list[Any]:
    """Sizes the figure and returns its axes, row by row. `height` is a row's, in inches."""
    figure.set_layout_engine("constrained")
    figure.set_size_inches(min(10, 4.5 * columns), height * rows)
    return list(figure.subplots(rows, columns, squeeze=False).flat)


def draw_frames(axes: Sequence[Any], snapshots: Sequence[Snapshot]) -> None:
    """The heavy fluid's volume fraction in a 2D snapshot on each of the axes."""
    for panel, snapshot in zip(axes, snapshots):
        panel.imshow(snapshot["alpha"], origin="lower", cmap="Blues", vmin=0, vmax=1,
                     extent=np.column_stack([snapshot.lower, snapshot.upper]).ravel())
        panel.set(title=f"α at t = {snapshot.time:g}", xlabel="x", ylabel="y")
