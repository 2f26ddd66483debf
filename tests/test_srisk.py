import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from insurisk.measures.srisk import as_known, prudent_leverage, shares, split_change, srisk

ratios = st.floats(0.01, 0.5)


def test_worked_case():
    # Equity of 100 falls to 60; 8% of assets of 960 is 76.8.
    assert srisk(900, 100, 0.4, 0.08) == pytest.approx(76.8 - 60)


def test_shares_ignore_surpluses():
    assert shares(pd.Series([30.0, -50, 10])).tolist() == [0.75, 0, 0.25]
    assert shares(pd.Series([-1.0, -2])).tolist() == [0, 0]


@given(st.floats(0, 0.9), ratios)
def test_srisk_is_zero_at_the_prudent_leverage(lrmes, k):
    assert srisk(prudent_leverage(lrmes, k) - 1, 1, lrmes, k) == pytest.approx(0, abs=1e-12)


@given(st.integers(0, 999), ratios)
def test_parts_of_a_change_sum_to_the_whole(seed, k):
    debt, equity, lrmes = (
        pd.Series(row) for row in np.random.default_rng(seed).uniform(size=(3, 8)) * [[1e3], [1e2], [1]]
    )
    parts = split_change(debt, equity, lrmes, k)
    np.testing.assert_allclose(
        parts[["debt", "equity", "risk"]].sum(axis=1), np.diff(srisk(debt, equity, lrmes, k)), atol=1e-9
    )
    assert (split_change(debt, equity, 0 * lrmes + 0.3, k)["risk"] == 0).all()


def test_a_statement_counts_after_its_lag_and_not_for_ever():
    values = pd.Series([1.0, 2.0], pd.to_datetime(["2014-12-31", "2015-12-31"]))
    dates = pd.to_datetime(["2015-03-30", "2015-03-31", "2016-03-29", "2016-03-30", "2019-01-01"])
    np.testing.assert_array_equal(as_known(values, dates, 90), [np.nan, 1, 1, 2, np.nan])
