"""history.csv, probes.csv and loads.csv against time."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from matplotlib.figure import Figure

from ..results import Table
from .style import label, panels, plain, total_label

# The columns of history.csv that share a panel, by the quantity on its axis.
HISTORY_PANELS = {
    "mass": ["mass_heavy", "mass_light"],
    "kinetic_energy": ["kinetic_energy"],
    "energy_change": ["energy", "potential_energy"],
    "pressure": ["min_pressure", "max_pressure"],
    "alpha": ["min_alpha", "max_alpha"],
    "largest_Mach_number": ["max_mach"],
    "dt": ["dt"],
    "repaired_cells": ["repaired_cells"],
}
LINE_STYLES = ("-", "--", ":", "-.")
MOST_IN_A_LEGEND = 16

# For each panel, the name of each curve and its column.
Layout = dict[str, dict[str, str]]


def draw_columns(tables: Sequence[Table], names: Sequence[str], layout: Layout,
                 axis_label: Callable[[str], str]) -> Figure:
    """A colour for each column and a line style for each run."""
    figure, axes = panels(len(layout), 2 if len(layout) == 4 else 3)
    for panel, (quantity, curves) in zip(axes, layout.items()):
        for number, (table, name) in enumerate(zip(tables, names)):
            for colour, (curve, column) in enumerate(curves.items()):
                if column in table:
                    text = ", ".join(filter(None, [name, plain(curve)]))
                    panel.plot(table["time"], table[column], linewidth=1.2, label=text,
                               color=f"C{colour if len(curves) > 1 else number}",
                               linestyle=LINE_STYLES[number % len(LINE_STYLES)])
        panel.set(xlabel=label("time"), ylabel=axis_label(quantity))
        panel.grid(alpha=0.3)
        if 0 < len(panel.get_legend_handles_labels()[0]) <= MOST_IN_A_LEGEND:
            panel.legend(fontsize="small")
    return figure


def draw_history(tables: Sequence[Table], names: Sequence[str], dimensions: int) -> Figure:
    changes = [table | {column: table[column] - table[column][:1]
                        for column in HISTORY_PANELS["energy_change"]} for table in tables]
    layout = {quantity: {column.replace("_", " ") if len(columns) > 1 else "": column
                         for column in columns} for quantity, columns in HISTORY_PANELS.items()}
    return draw_columns(changes, names, layout, lambda name: total_label(name, dimensions))


def layout_by_quantity(tables: Sequence[Table]) -> Layout:
    """Columns are named <place>.<quantity>."""
    layout: Layout = {}
    for column in (column for table in tables for column in table):
        place, _, quantity = column.rpartition(".")
        if place:
            layout.setdefault(quantity, {})[place] = column
    return layout


def draw_probes(tables: Sequence[Table], names: Sequence[str], _dimensions: int) -> Figure:
    return draw_columns(tables, names, layout_by_quantity(tables), label)


def draw_loads(tables: Sequence[Table], names: Sequence[str], dimensions: int) -> Figure:
    return draw_columns(tables, names, layout_by_quantity(tables),
                        lambda name: total_label(name, dimensions))
