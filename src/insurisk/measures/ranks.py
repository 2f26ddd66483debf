"""Agreement between rankings of firms."""

import numpy as np
import pandas as pd

MIN_FIRMS_FOR_RANK_TEST = 6


def rank_agreement(first: pd.Series, second: pd.Series) -> tuple[float, float]:
    """Spearman's correlation and its p-value. With fewer than six firms there is no p-value."""
    from scipy import stats

    pair = pd.concat([first, second], axis=1).dropna()
    if len(pair) < 3 or (pair.nunique() < 2).any():
        return np.nan, np.nan
    result = stats.spearmanr(pair.iloc[:, 0], pair.iloc[:, 1])
    return float(result.statistic), float(result.pvalue) if len(pair) >= MIN_FIRMS_FOR_RANK_TEST else np.nan


def ranking_skill(
    measures: pd.DataFrame, outcome: pd.Series, rivals: list[str], draws: int = 2000, seed: int = 0
) -> pd.DataFrame:
    """How well each column of ``measures`` ranks ``outcome`` across firms, and whether it beats ``rivals``.

    Gives Spearman's correlation with a 90% interval from resampling firms and, for each rival column r,
    the difference ``over_r`` with an interval from the same resamples. A rival counts with
    whichever sign suits it, so that a measure cannot win because the rival works in reverse. Only complete
    rows are used.
    """
    from scipy.stats import rankdata

    table = pd.concat([measures, outcome], axis=1).dropna()
    picks = np.random.default_rng(seed).integers(len(table), size=(draws, len(table)))
    ranks = rankdata(table.to_numpy()[picks], axis=1)
    ranks -= ranks.mean(axis=1, keepdims=True)
    with np.errstate(invalid="ignore"):
        ranks /= np.linalg.norm(ranks, axis=1, keepdims=True)
    resampled = pd.DataFrame((ranks[:, :, :-1] * ranks[:, :, -1:]).sum(axis=1), columns=measures.columns)
    found = {name: rank_agreement(table[name], table.iloc[:, -1]) for name in measures}
    rows = []
    for name, (rho, p_value) in found.items():
        row = {"measure": name, "firms": len(table), "spearman": rho, "p_value": p_value}
        row["lower"], row["upper"] = resampled[name].quantile([0.05, 0.95])
        for rival in rivals:
            sign = np.copysign(1, found[rival][0])
            row[f"over_{rival}"] = rho - sign * found[rival][0]
            gaps = (resampled[name] - sign * resampled[rival]).quantile([0.05, 0.95])
            row[f"over_{rival}_lower"], row[f"over_{rival}_upper"] = gaps
        rows.append(row)
    return pd.DataFrame(rows)
