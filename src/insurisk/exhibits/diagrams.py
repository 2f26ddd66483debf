"""Diagrams of boxes and arrows."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from insurisk.exhibits.figures import COLOURS

Place = tuple[float, float]


def _draw(
    ax: Axes,
    nodes: Mapping[Any, tuple[str, Place]],
    links: Iterable[tuple[Any, Any]],
    bend: float,
    shaded: Any = None,
) -> None:
    boxes: dict[Any, Any] = {}
    for key, (label, place) in nodes.items():
        box = {
            "boxstyle": "round,pad=0.35",
            "facecolor": "#DDE9F2" if key == shaded else "white",
            "linewidth": 0.6,
        }
        boxes[key] = ax.text(
            *place, label, ha="center", va="center", bbox=box, zorder=3, fontsize=7
        ).get_bbox_patch()
    style: dict[str, Any] = {
        "arrowstyle": "-|>",
        "mutation_scale": 8,
        "connectionstyle": f"arc3,rad={bend}",
        "linewidth": 0.7,
    }
    for start, end in links:
        # Drawn after the boxes, whose outlines are known only then.
        ends = {"patchA": boxes[start], "patchB": boxes[end]}
        ax.add_patch(
            FancyArrowPatch(nodes[start][1], nodes[end][1], color=COLOURS[0], zorder=4, **ends, **style)
        ).set_in_layout(False)
    ax.set_axis_off()


def arrows(ax: Axes, labels: Sequence[str], links: Iterable[tuple[int, int]], *, hub: bool) -> None:
    """Labels on a ring, with an arrow for each (from, to). With ``hub``, the first label is the centre."""
    ring = len(labels) - hub
    angles = np.pi / 2 + np.pi / ring * (ring == 4) - 2 * np.pi * np.arange(ring) / ring
    places = [(0.0, 0.0)] * hub + [(float(np.cos(angle)), float(np.sin(angle))) for angle in angles]
    _draw(ax, dict(enumerate(zip(labels, places, strict=True))), links, 0.15, 0 if hub else None)
    reach = 1.15 * max(abs(y) for _, y in places) + 0.05
    ax.set(xlim=(-1.3, 1.3), ylim=(-reach, reach))


def link_matrix(ax: Axes, labels: Sequence[str], links: Sequence[tuple[int, int]]) -> None:
    """A mark for each (from, to), in the row of the one and the column of the other."""
    ax.plot([end for _, end in links], [start for start, _ in links], "s", markersize=5)
    ax.set_xticks(range(len(labels)), labels, rotation=40, ha="right", rotation_mode="anchor", fontsize=7)
    ax.set_yticks(range(len(labels)), labels, fontsize=7)
    ax.set(xlim=(-0.6, len(labels) - 0.4), ylim=(len(labels) - 0.4, -0.6), xlabel="Effect", ylabel="Cause")


def flow_chart(
    ax: Axes, columns: Sequence[Sequence[str]], links: Iterable[tuple[tuple[int, int], tuple[int, int]]]
) -> None:
    """Boxes by column and row, with arrows between (column, row) pairs. An empty label leaves a gap."""
    nodes = {
        (i, j): (label, (float(i), -float(j)))
        for i, column in enumerate(columns)
        for j, label in enumerate(column)
        if label
    }
    _draw(ax, nodes, links, 0)
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(0.5 - len(columns[0]), 0.5))
