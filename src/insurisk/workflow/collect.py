"""What the notebooks of a finished build recorded, for the paper, the site and publication."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from insurisk.locations import WHOLE_STUDY, Layout
from insurisk.study import Study
from insurisk.workflow.context import read_stamp
from insurisk.workflow.steps import STEPS, Step, choose, study_notebooks


@dataclass(frozen=True)
class Executed:
    """One notebook that ran, and its findings, exhibits and facts."""

    panel: str
    step: Step
    folder: Path
    contents: dict[str, Any]

    @property
    def place(self) -> str:
        """Its folder within the study's results and figures. Those about the source papers share one."""
        return "_published" if self.panel == WHOLE_STUDY else self.panel


def executed(study: Study, layout: Layout, before: str | None = None) -> list[Executed]:
    """The notebooks that ran, in the order of the build, up to the study-wide one ``before``."""
    planned = [
        (panel, step) for panel in study.panels for step in choose(study, panel)[0] if step.kind == "notebook"
    ]
    found = []
    for panel, step in [*planned, *((WHOLE_STUDY, step) for step in study_notebooks(study))]:
        folder = layout.step(panel, step.name)
        if step.name == before:
            break
        if not read_stamp(folder)["left_out"]:
            found.append(
                Executed(
                    panel, step, folder, json.loads((folder / "contents.json").read_text(encoding="utf-8"))
                )
            )
    return found


def left_out(study: Study, layout: Layout, panel: str) -> dict[str, str]:
    """Why each analysis that a panel lacks is missing, whether known beforehand or found on the way."""
    steps, reasons = choose(study, panel)
    for step in steps:
        if step.kind == "notebook" and (reason := read_stamp(layout.step(panel, step.name))["left_out"]):
            reasons[step.name] = reason
    return {name: reasons[name].rstrip(".") for name in STEPS if name in reasons}


def is_simulated(study: Study, panel: str) -> bool:
    data = study.panels[panel].data
    return data.source == "simulated" or getattr(data, "simulated", False)
