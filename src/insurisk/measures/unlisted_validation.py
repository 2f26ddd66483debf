"""Tests of the unlisted-firm methods on listed firms that they have not seen."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from insurisk.measures.unlisted import MIN_ROWS, Recipe

METHODS = ("psm", "svr", "mean")
SCHEMES = ("in_sample", "leave_firm_out", "forward")


def folds(index: pd.MultiIndex) -> Iterator[tuple[str, str, np.ndarray, np.ndarray]]:
    """(scheme, fold, training rows, test rows), for every fold with enough rows to train on."""
    firms, years = index.get_level_values("firm"), index.get_level_values("year")
    everything = np.ones(len(index), bool)
    candidates = [("in_sample", "all", everything, everything)]
    candidates += [("leave_firm_out", str(firm), firms != firm, firms == firm) for firm in firms.unique()]
    candidates += [("forward", str(year), years < year, years == year) for year in sorted(years.unique())]
    return (fold for fold in candidates if fold[2].sum() >= MIN_ROWS)


def held_out_predictions(listed: pd.DataFrame, recipe: Recipe) -> pd.DataFrame:
    """Every method's ``predicted`` and the ``actual`` LRMES, by scheme, fold, firm and year.

    A fit receives the training rows alone, and a prediction the test rows' indicators alone. In sample,
    a firm-year may not be matched with itself, which would be exact by construction.
    """
    parts = []
    for scheme, fold, train, test in folds(listed.index):
        matcher, regressor = recipe.fit(listed[train])
        unseen = listed.loc[test, recipe.indicators]
        predictions = {
            "psm": matcher.match(unseen, skip_self=scheme == "in_sample")["lrmes"],
            "svr": regressor.predict(unseen),
            "mean": listed.loc[train, "lrmes"].mean(),
        }
        for method, predicted in predictions.items():
            columns = {"method": method, "scheme": scheme, "fold": fold, "predicted": predicted}
            parts.append(pd.DataFrame(columns | {"actual": listed.loc[test, "lrmes"]}).reset_index())
    return pd.concat(parts, ignore_index=True)


def score(predictions: pd.DataFrame, exposure: pd.Series) -> pd.DataFrame:
    """Errors by method and scheme. ``exposure``, by (firm, year), is (1 - k) W: SRISK per unit of LRMES.

    ``p_value`` is from a one-sided paired t test, across folds, that the method's squared error is below
    that of the mean. Folds share training rows, so it is a guide and no more.
    """
    from scipy import stats

    misses = predictions.assign(square=(predictions["predicted"] - predictions["actual"]) ** 2)
    misses["srisk_square"] = (
        misses["square"] * exposure.loc[pd.MultiIndex.from_frame(misses[["firm", "year"]])].to_numpy() ** 2
    )
    rows = []
    for scheme, part in misses.groupby("scheme", sort=False):
        by_fold = part.pivot_table("square", "fold", "method")
        rmse = np.sqrt(part.groupby("method")[["square", "srisk_square"]].mean())
        for method in METHODS:
            gain = by_fold["mean"] - by_fold[method]
            testable = len(gain) >= 3 and gain.std() > 0
            rows.append(
                {
                    "method": method,
                    "scheme": scheme,
                    "rmse": rmse.loc[method, "square"],
                    "rmse_srisk": rmse.loc[method, "srisk_square"],
                    "ratio_to_mean": rmse.loc[method, "square"] / rmse.loc["mean", "square"],
                    "firm_years": len(part) // len(METHODS),
                    "folds": len(gain),
                    "folds_won": int((gain > 0).sum()),
                    "p_value": stats.ttest_1samp(gain, 0, alternative="greater").pvalue
                    if testable
                    else np.nan,
                }
            )
    return pd.DataFrame(rows)


def error_band(predictions: pd.DataFrame, method: str, coverage: float = 0.90) -> float:
    """The distance from a prediction within which ``coverage`` of held-out firms' true LRMES fell."""
    rows = predictions[(predictions["method"] == method) & (predictions["scheme"] == "leave_firm_out")]
    misses = (rows["actual"] - rows["predicted"]).abs()
    return float(misses.quantile(coverage, interpolation="higher")) if len(misses) else np.nan
