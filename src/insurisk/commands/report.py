"""What ``insurisk build`` says at the end."""

import json

from insurisk.locations import WHOLE_STUDY, Layout
from insurisk.study import Study
from insurisk.workflow.steps import STAMP


def report(study: Study, layout: Layout) -> None:
    """The analyses that were left out without being asked to be, and where the results are."""
    manifest = layout.results / "manifest.json"
    if not (layout.step(WHOLE_STUDY, "publish") / STAMP).is_file() or not manifest.is_file():
        return
    for panel, reasons in json.loads(manifest.read_text(encoding="utf-8"))["left_out"].items():
        if panel in study.panels and study.panels[panel].analyses is None:
            for analysis, reason in reasons.items():
                print(f"Left out of {panel}: {analysis} ({reason}).")
    print(f"Paper: {layout.paper}\nIndex: {layout.results / 'index.html'}")
