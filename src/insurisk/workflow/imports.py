"""Which of the package's modules a notebook or module uses. Snakemake cannot see imports for itself."""

import ast
import json
from functools import cache
from pathlib import Path

from insurisk.locations import PACKAGE


def _file(module: str) -> Path | None:
    first, *rest = module.split(".")
    base = PACKAGE.joinpath(*rest)
    # The top level only forwards names, lazily; following it would tie every step to every module.
    if first != "insurisk" or not rest:
        return None
    return next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)


@cache
def _imported_by(path: Path) -> frozenset[Path]:
    code = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        cells = ["".join(cell["source"]) for cell in json.loads(code)["cells"] if cell["cell_type"] == "code"]
        code = "\n".join(
            line for cell in cells for line in cell.splitlines() if not line.startswith(("%", "!"))
        )
    names = []
    for node in ast.walk(ast.parse(code, path.name)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module == "insurisk":
            from insurisk import _HOMES

            names += [f"insurisk.{_HOMES.get(alias.name, alias.name)}" for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return frozenset(filter(None, map(_file, names)))


def with_imports(*paths: Path) -> list[Path]:
    """The given files, and every module of the package that they import, directly or not."""
    found, waiting = set(), list(paths)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path)
    return sorted(found)
