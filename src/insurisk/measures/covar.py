"""Delta-CoVaR and component expected shortfall: a firm's contribution to the market's risk."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from insurisk.errors import ConvergenceError
from insurisk.models.dcc import Origin
from insurisk.series import checked_pair


def delta_covar_regression(firm: pd.Series, market: pd.Series, alpha: float = 0.05) -> float:
    """How much further the market's daily VaR lies when the firm is at its own VaR than at its median.

    It is the slope of the market's ``alpha`` quantile on the firm's return, times that distance.
    The regression is solved exactly, as a linear programme. Reweighted least squares, which statsmodels
    uses, can stop 1% away from the slope, and at a point that depends on the processor.

    References
    ----------
    Adrian and Brunnermeier (2016), American Economic Review 106, 1705-1741.
    """
    from scipy.optimize import linprog

    pair = pd.concat([firm, market], axis=1, sort=True).dropna()
    x, y = checked_pair(pair.iloc[:, 0], pair.iloc[:, 1], ("firm", "market"), int(np.ceil(5 / alpha)))
    design = np.column_stack([np.ones(len(x)), x / x.std()])
    # The dual problem: the multipliers of its two constraints are the coefficients, with signs reversed.
    dual = linprog(-y.to_numpy() / y.std(), A_eq=design.T, b_eq=[0, 0], bounds=(alpha - 1, alpha))
    if not dual.success:
        raise ConvergenceError(f"{x.name}: the quantile regression did not converge ({dual.message})")
    return float(-dual.eqlin.marginals[1] * y.std() / x.std() * (x.median() - x.quantile(alpha)))


def delta_covar_dcc(origin: Origin, alpha: float = 0.05) -> pd.Series:
    """The next day's Delta-CoVaR by date under conditional normality: ``-rho sigma_m Phi^-1(alpha)``."""
    return -origin.correlation * np.sqrt(origin.state["market"]) * ndtri(alpha)


def component_shortfall(mes: pd.DataFrame, capitalisation: pd.DataFrame) -> pd.DataFrame:
    """CES by date and firm: MES times the firm's share of the capitalisation of the firms that have one."""
    size = capitalisation.reindex_like(mes).where(mes.notna())
    return mes * size.div(size.sum(axis=1), axis=0)
