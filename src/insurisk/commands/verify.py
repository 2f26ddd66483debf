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
from insurisk.exhibits.words import count
from insurisk.locations import Layout
from insurisk.study import Study
from insurisk.workflow.build import build

# Relative tolerances. With the same arithmetic and packages a rebuild is exact. Elsewhere optimisers stop
# at slightly different points, which matters most where a result is a choice, a quantile or a difference.
SAME_PLATFORM, OTHER_PLATFORM, SENSITIVE = 1e-9, 0.005, 0.10
SENSITIVE_TABLES = (
    "claims", "copula_margins", "copula_mixtures", "granger_nonlinear",
    "srisk_changes", "svr_fit", "uncertainty", "unlisted_validation",
)  # fmt: skip
# On another platform, a value under this share of its column's median size counts as being that large.
_SMALL = 0.05
_MOST_SHOWN = 30


def _tables(results: Path) -> set[Path]:
    return {
        path.relative_to(results)
        for pattern in ("claims.csv", "*/tables/*.csv")
        for path in results.glob(pattern)
    }


def _table_differences(stored: Path, rebuilt: Path, same_platform: bool) -> Iterator[str]:
    old, new = (pd.read_csv(path, dtype=str, keep_default_na=False) for path in (stored, rebuilt))
    if absent := [column for column in old if column not in new]:
        yield f"the rebuild has no column {absent[0]}"
        return
    if len(old) != len(new):
        yield f"{len(old)} rows are stored and {len(new)} were rebuilt"
        return
    tolerance = (
        SAME_PLATFORM if same_platform else SENSITIVE if stored.stem in SENSITIVE_TABLES else OTHER_PLATFORM
    )
    for column in old:
        before, after = (pd.to_numeric(table[column], errors="coerce") for table in (old, new))
        size = after.abs() if same_platform else after.abs().clip(lower=_SMALL * after.abs().median())
        # Years and printed figures are labels, with no rounding to forgive.
        label = column == "published" or column.endswith("year")
        near = ((before - after).abs() <= tolerance * size + 1e-12) & (not label)
        if not same_platform and column in ("value", "ours"):
            # A solver's count of iterations is no result.
            near |= (new == "iterations").any(axis=1)
        for row in np.flatnonzero((old[column] != new[column]) & ~near):
            yield (
                f"line {row + 2}, {column}: stored {old[column].iloc[row]!r}, rebuilt "
                f"{new[column].iloc[row]!r}"
            )


def differences(stored: Path, rebuilt: Path, same_platform: bool) -> list[str]:
    """Every way in which the tables under two results folders disagree."""
    old, new = _tables(stored), _tables(rebuilt)
    found = [f"{name.as_posix()}: stored, but not rebuilt" for name in sorted(old - new)]
    found += [f"{name.as_posix()}: rebuilt, but not stored" for name in sorted(new - old)]
    for name in sorted(old & new):
        found += [
            f"{name.as_posix()}: {line}"
            for line in _table_differences(stored / name, rebuilt / name, same_platform)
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
    if not (stored.results / "manifest.json").is_file():
        raise SettingError(
            f"There are no results in {stored.results} to verify. Run this where the study was built, or "
            "give --output."
        )
    scratch = Path(tempfile.mkdtemp(prefix="insurisk-verify-")).resolve()
    print(f"Rebuilding {study.name} in {scratch}", flush=True)
    # Downloads are inputs, not results, and pinned ones are checked against their checksums again.
    if stored.raw.is_dir():
        shutil.copytree(stored.raw, Layout(scratch, study.name).raw, copy_function=_link_or_copy)
    rebuilt = build(study, scratch)
    old, new = (
        json.loads((layout.results / "manifest.json").read_text(encoding="utf-8"))
        for layout in (stored, rebuilt)
    )
    changed = [
        part for part in ("inputs", "settings", "packages", "arithmetic") if old.get(part) != new[part]
    ]
    same_platform = not {"packages", "arithmetic"} & set(changed)
    if changed:
        print(f"The stored results were built with other {' and '.join(changed)}.")
    if found := differences(stored.results, rebuilt.results, same_platform):
        print("\n".join(found[:_MOST_SHOWN]))
        print(f"Not verified: {count(len(found), 'difference')}. The rebuild is kept in {scratch}.")
        return False
    names = _tables(stored.results)
    identical = sum(
        (stored.results / name).read_bytes() == (rebuilt.results / name).read_bytes() for name in names
    )
    tolerance = (
        f"{SAME_PLATFORM:g}" if same_platform else f"{OTHER_PLATFORM:g} ({SENSITIVE:g} in sensitive tables)"
    )
    print(
        f"Verified: all {len(names)} tables agree within a relative {tolerance}; {identical} are identical "
        "byte for byte."
    )
    shutil.rmtree(scratch, ignore_errors=True)
    return True
