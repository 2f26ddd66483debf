"""How near our figure must be to a printed one to count as close. This is the only place that says.

A kind's tolerance is the larger of its absolute part and its relative part times the printed value.
"""

from typing import NamedTuple


class Tolerance(NamedTuple):
    absolute: float
    relative: float
    reason: str


TOLERANCES = {
    "dynamics": Tolerance(0.015, 0, "About one printed standard error of a GARCH or DCC coefficient."),
    "coefficient": Tolerance(
        0, 0.25, "Constants and slopes whose printed standard errors are a quarter or more of their size."
    ),
    "statistic": Tolerance(
        0, 0.25, "Test statistics and standard errors depend on choices that the sources do not state."
    ),
    "p_value": Tolerance(0.005, 0.5, "A p-value moves by half when its statistic moves by a few tenths."),
    "level": Tolerance(
        0, 0.10, "Variances, moments, quantiles and amounts, from another vendor's copy of the data."
    ),
    "mean": Tolerance(
        0.02, 0, "Percentage points a day: under half the standard error of a ten-year mean return."
    ),
    "proportion": Tolerance(
        0.02, 0, "Two points of a correlation, an LRMES or a share leave its reading unchanged."
    ),
    "tail": Tolerance(2 / 73, 0, "Two of the 73 tail days."),
    "count": Tolerance(0, 0.01, "Trading calendars differ by a few days between vendors."),
    "rank": Tolerance(0, 0, "A rank is right or it is not."),
}
