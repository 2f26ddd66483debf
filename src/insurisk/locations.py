"""Where the project's own files are, and where a build puts what it makes."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# The workflow, notebooks, paper sources and printed tables: inside an installed wheel, or the checkout.
ASSETS = PACKAGE / "_assets" if (PACKAGE / "_assets").is_dir() else PACKAGE.parents[1]
# The folder name for steps that belong to a whole study. No panel may begin with an underscore.
WHOLE_STUDY = "_study"


@dataclass(frozen=True)
class Layout:
    """The folders of one study's build under ``root``."""

    root: Path
    study: str

    @property
    def raw(self) -> Path:
        return self.root / "data" / "raw"

    @property
    def work(self) -> Path:
        return self.root / "build" / self.study

    @property
    def results(self) -> Path:
        return self.root / "results" / self.study

    @property
    def figures(self) -> Path:
        return self.root / "figures" / self.study

    @property
    def paper(self) -> Path:
        return self.root / "paper" / f"{self.study}.pdf"

    def prepared(self, panel: str) -> Path:
        return self.root / "data" / "prepared" / self.study / panel

    def step(self, panel: str, step: str, batch: int | None = None) -> Path:
        return self.work / panel / (step if batch is None else f"{step}.{batch}")

    def log(self, panel: str, step: str, batch: int | None = None) -> Path:
        return self.work / "logs" / f"{panel}.{self.step(panel, step, batch).name}.log"


@contextmanager
def atomically(path: Path) -> Iterator[Path]:
    """A scratch path that replaces ``path`` only if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
        scratch = Path(folder) / path.name
        yield scratch
        scratch.replace(path)
