"""``insurisk verify``: rebuild from nothing in a scratch folder, and compare with the stored tables."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from insurisk.errors import SettingError
from insurisk.locations import Layout
from insurisk.study import Study
from insurisk.workflow.build import build

# Two numbers agree if they differ by no more than this share of their size, or by no more than the floor.
# On one machine a rebuild is exact; the room is for other processors and maths libraries.
RELATIVE, FLOOR = 1e-4, 1e-10
_MOST_SHOWN = 30


def _tables(results: Path) -> set[Path]:
    return {
        path.relative_to(results)
        for pattern in ("claims.csv", "*/tables/*.csv")
        for path in results.glob(pattern)
    }


def _table_differences(stored: Path, rebuilt: Path) -> Iterator[str]:
    old, new = (pd.read_csv(path, dtype=str, keep_default_na=False) for path in (stored, rebuilt))
    if absent := [column for column in old if column not in new]:
        yield f"the rebuild has no column {absent[0]}"
    elif len(old) != len(new):
        yield f"{len(old)} rows are stored and {len(new)} were rebuilt"
    else:
        for column in old:
            before, after = (
                pd.to_numeric(table[column], errors="coerce").to_numpy(float) for table in (old, new)
            )
            # Years, counts, ranks and printed figures have no rounding to forgive.
            exact = column == "published" or new[column].str.fullmatch(r"-?\d*").all()
            near = np.isclose(before, after, rtol=RELATIVE, atol=FLOOR) & (not exact)
            for row in np.flatnonzero((old[column] != new[column]).to_numpy() & ~near):
                yield (
                    f"line {row + 2}, {column}: stored {old[column].iloc[row]!r}, rebuilt "
                    f"{new[column].iloc[row]!r}"
                )


def differences(stored: Path, rebuilt: Path) -> list[str]:
    """Every way in which the tables under two results folders disagree."""
    old, new = _tables(stored), _tables(rebuilt)
    found = [f"{name.as_posix()}: stored, but not rebuilt" for name in sorted(old - new)]
    found += [f"{name.as_posix()}: rebuilt, but not stored" for name in sorted(new - old)]
    for name in sorted(old & new):
        found += [
            f"{name.as_posix()}: {difference}"
            for difference in _table_differences(stored / name, rebuilt / name)
        ]
    return found


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def verify(study: Study, root: Path) -> bool:
    """Print and return whether the stored tables were reproduced. Nothing under ``root`` changes."""
    stored = Layout(root, study.name)
    if not _tables(stored.results):
        raise SettingError(
            f"There are no tables in {stored.results} to verify. Run this where the study was built, or "
            "give --output."
        )
    scratch = Path(tempfile.mkdtemp(prefix="insurisk-verify-")).resolve()
    print(f"Rebuilding {study.name} in {scratch}", flush=True)
    # Downloads are inputs, not results, and pinned ones are checked against their checksums again.
    if stored.raw.is_dir():
        shutil.copytree(stored.raw, Layout(scratch, study.name).raw, copy_function=_link_or_copy)
    rebuilt = build(study, scratch)
    found = differences(stored.results, rebuilt.results)
    if not found:
        names = _tables(stored.results)
        identical = sum(
            (stored.results / name).read_bytes() == (rebuilt.results / name).read_bytes() for name in names
        )
        print(
            f"Verified: all {len(names)} tables agree within a relative {RELATIVE:g}; {identical} are "
            "identical byte for byte."
        )
        shutil.rmtree(scratch, ignore_errors=True)
        return True
    print("\n".join(found[:_MOST_SHOWN]))
    if (stored.results / "manifest.json").is_file():
        old, new = (
            json.loads((layout.results / "manifest.json").read_text(encoding="utf-8"))
            for layout in (stored, rebuilt)
        )
        for part in ("inputs", "settings", "packages"):
            if old.get(part) != new[part]:
                print(f"The manifests differ in their {part}.")
    print(f"Not verified: {len(found)} differences. The rebuild is kept in {scratch}.")
    return False
