"""Running Snakemake on a study, with short reports."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from insurisk.errors import BuildError
from insurisk.locations import ASSETS, Layout
from insurisk.study import Study
from insurisk.workflow.job import FAILURE
from insurisk.workflow.plan import locked, reference
from insurisk.workflow.steps import choose


def default_root(study: Study) -> Path:
    """Where a build writes: beside the study file, or in the current folder for a bundled study."""
    return Path.cwd() if study.path.parent == ASSETS / "config" else study.path.parent


def build(study: Study, root: Path, options: Sequence[str] = ()) -> Layout:
    """Build ``study`` under ``root``. ``options`` go to Snakemake, whose own output goes to a log."""
    for panel in study.panels:
        choose(study, panel)
    layout = Layout(root.resolve(), study.name)
    # Snakemake takes the lock itself. Trying it first spares the log of a build that is running.
    locked(layout).release()
    log = layout.work / "logs" / "snakemake.log"
    log.parent.mkdir(parents=True, exist_ok=True)
    for old in layout.work.glob(f"*/*/{FAILURE}"):
        old.unlink()
    # A bundled profile can be named without its path.
    bundled = {path.name: str(path) for path in (ASSETS / "profiles").iterdir()}
    options = [
        bundled.get(word, word) if before == "--profile" else word
        for before, word in zip(["", *options], options, strict=False)
    ]
    command = [sys.executable, "-m", "snakemake", *options, "--snakefile", str(ASSETS / "Snakefile")]
    command += ["--directory", str(layout.root), "--config", f"study={reference(study, root)}"]
    if not any(word.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for word in options):
        command += ["--cores", "all"]
    with log.open("w", encoding="utf-8") as file:
        code = subprocess.run(command, stderr=file, stdin=subprocess.DEVNULL, check=False).returncode
    if code:
        causes = [path.read_text(encoding="utf-8") for path in sorted(layout.work.glob(f"*/*/{FAILURE}"))]
        ending = "\n".join(log.read_text(encoding="utf-8", errors="replace").strip().splitlines()[-8:])
        raise BuildError("\n\n".join(causes) or f"Snakemake stopped.\n{ending}\nLog: {log}")
    return layout
