"""Mixtures of a copula and its rotation, with constant or score-driven parameters."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from insurisk.errors import ConvergenceError, SettingError
from insurisk.models.copulas import PSI_HIGH, PSI_LOW, Copula, Family, checked_uniforms, criteria, fit_copula
from insurisk.models.gas import arguments, gas_filter
from insurisk.series import Array

PARAMETERS = ("weight", "omega_1", "omega_2", "a_1", "a_2", "b_1", "b_2")
# The search runs over the filter's point, but with 10 A and artanh B, which evens out the curvature.
# A may not be negative: such a filter moves away from the data and need not forget its start.
_BOUNDS = np.array([(-7, 7), *[(PSI_LOW, PSI_HIGH)] * 2, *[(0, 30)] * 2, *[(-4.5, 4.5)] * 2], dtype=float)
# Starting values of (A, B), in the order tried.
_STARTS = (
    (0.05, 0.97),
    (0.15, 0.7),
    (0.02, 0.997),
    (0.1, 0.92),
    (0.3, 0.2),
    (0.01, 0.99),
    (0.4, 0.85),
    (0.1, -0.3),
)


def _point(search: Array) -> Array:
    return np.concatenate([search[:3], search[3:5] / 10, np.tanh(search[5:])])


def _reported(search: Array) -> Array:
    point = _point(search)
    return np.concatenate([[1 / (1 + np.exp(-point[0]))], point[1:3] * (1 - point[5:]), point[3:]])


@dataclass(frozen=True, eq=False)
class MixtureFit:
    """The result of :func:`fit_mixture_copula`. Component 1 is the rotated one, and has the weight.

    Attributes
    ----------
    params, std_errors
        Series over weight, omega_1, omega_2, a_1, a_2, b_1 and b_2. Errors are sandwich errors that take
        the margins as known; they are missing for a parameter on a boundary or not identified.
    theta
        By observation, the parameters of the ``rotated`` and the ``unrotated`` component.
    loglikelihood, static_loglikelihood
        Of this model, and of the constant mixture that it nests.
    boundary
        The parameters that ended on a bound of the search.
    """

    family: Family
    params: pd.Series
    std_errors: pd.Series
    theta: pd.DataFrame
    loglikelihood: float
    static_loglikelihood: float
    boundary: tuple[str, ...]
    point: Array

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.4g}" for name, value in self.params.items())
        return f"MixtureFit({self.family}, loglikelihood={self.loglikelihood:.2f}: {values})"

    @property
    def components(self) -> list[tuple[str, Copula, float]]:
        """Each component's column in ``theta``, its copula and its weight."""
        weight = float(self.params["weight"])
        return [
            ("rotated", Copula(self.family, True), weight),
            ("unrotated", Copula(self.family), 1 - weight),
        ]

    @property
    def tail_dependence(self) -> pd.DataFrame:
        """The ``lower`` and ``upper`` tail-dependence coefficients by observation."""
        tails = {
            "lower" if copula.lower_tailed else "upper": weight * copula.tail_dependence(self.theta[column])
            for column, copula, weight in self.components
        }
        return pd.DataFrame(tails)[["lower", "upper"]]

    @property
    def information(self) -> dict[str, float]:
        """AIC and BIC of this model and of the constant mixture."""
        dynamic = criteria(self.loglikelihood, 7, len(self.theta))
        static = criteria(self.static_loglikelihood, 3, len(self.theta))
        return dict(zip(("aic", "bic", "static_aic", "static_bic"), dynamic + static, strict=True))

    def filter(self, u: pd.Series, v: pd.Series) -> pd.DataFrame:
        """``theta`` on other uniforms under these parameters; each row uses only the rows before it."""
        return _theta(self.point, *checked_uniforms(u, v), self.family)


def _theta(point: Array, u: pd.Series, v: pd.Series, family: Family) -> pd.DataFrame:
    psi = gas_filter(point, arguments(u.to_numpy(), v.to_numpy(), family), family == "gumbel", False)[1]
    return pd.DataFrame(Copula(family).independence + np.exp(psi), u.index, ["rotated", "unrotated"])


class _Likelihood:
    def __init__(self, u: Array, v: Array, family: Family) -> None:
        self.days, self.gumbel = arguments(u, v, family), family == "gumbel"

    def scores(self, search: Array) -> tuple[float, Array]:
        point = _point(search)
        total, _, scores = gas_filter(point, self.days, self.gumbel, True)
        return total, scores * np.concatenate([[1, 1, 1, 0.1, 0.1], 1 - point[5:] ** 2])

    def climb(self, start: Array, free: int) -> tuple[float, Array] | None:
        """The maximum over the first ``free`` entries, or None if the search ends anywhere else."""
        from scipy.optimize import minimize

        def objective(part: Array) -> tuple[float, Array]:
            total, scores = self.scores(np.concatenate([part, start[free:]]))
            slope = np.ones(len(scores)) @ scores[:, :free]
            return (-total / 10, -slope / 10) if np.isfinite(total + slope.sum()) else (1e12, np.zeros(free))

        low, high = _BOUNDS[:free].T
        options = {"maxiter": 400, "ftol": 1e-14, "gtol": 1e-6, "maxcor": 20}
        found = minimize(
            objective, start[:free], jac=True, method="L-BFGS-B", bounds=_BOUNDS[:free], options=options
        )
        # The optimiser's own flag is not enough: it also reports success when it stalls on a cliff.
        value, slope = objective(found.x)
        stalled = np.abs(np.clip(found.x - slope, low, high) - found.x).max() > 1e-3
        return None if stalled or value >= 1e12 else (-10 * value, np.concatenate([found.x, start[free:]]))

    def std_errors(self, search: Array, free: np.ndarray) -> Array:
        steps = 1e-5 * np.eye(7)[free]
        errors = np.full(7, np.nan)
        if not len(steps):
            return errors
        hessian = np.array([(self.scores(search + d)[1] - self.scores(search - d)[1]).sum(0) for d in steps])
        hessian = hessian[:, free] / 2e-5
        if np.linalg.eigvalsh(hessian + hessian.T).max() < 0:
            change = np.array([_reported(search + d) - _reported(search - d) for d in steps]) / 2e-5
            influence = self.scores(search)[1][:, free] @ np.linalg.solve(hessian, change)
            errors[free] = np.linalg.norm(influence, axis=0)[free]
        return errors


def fit_mixture_copula(u: Any, v: Any, family: Family = "gumbel", *, starts: int = 5) -> MixtureFit:
    r"""Fit a mixture of a rotated and an unrotated copula whose parameters follow a GAS(1,1).

    .. math:: c_t = w\, c^{180}(u_t, v_t; \theta_{1,t}) + (1 - w)\, c(u_t, v_t; \theta_{2,t}), \quad
              \psi_{k,t+1} = \omega_k + A_k \, \partial \log c_t / \partial \psi_{k,t} + B_k \psi_{k,t},

    with :math:`\theta = e^\psi` for Clayton and :math:`1 + e^\psi` for Gumbel, :math:`A \ge 0` and
    :math:`|B| < 1`. The constant mixture (A = 0) is fitted first and is among the candidates, so the
    likelihood is never below it.

    Parameters
    ----------
    u, v
        Aligned uniforms, strictly between 0 and 1: series or arrays.
    family
        "gumbel" or "clayton".
    starts
        How many of eight fixed starting points to search from.

    References
    ----------
    Creal, Koopman and Lucas (2013), Journal of Applied Econometrics 28, 777-795.
    Eckernkemper (2018), Journal of Financial Econometrics 16, 63-117.
    """
    if not 1 <= starts <= len(_STARTS):
        raise SettingError(f"starts is {starts}; give a number from 1 to {len(_STARTS)}.")
    copulas = (Copula(family, rotated=True), Copula(family))
    first, second = checked_uniforms(u, v)
    likelihood = _Likelihood(first.to_numpy(), second.to_numpy(), family)

    def best(candidates: list[tuple[float, Array] | None], model: str) -> tuple[float, Array]:
        if not (converged := [candidate for candidate in candidates if candidate is not None]):
            raise ConvergenceError(
                f"{first.name}: the {model} {family} mixture with {second.name} did not converge from any "
                "start. Raise starts, or check that both series are uniform."
            )
        return max(converged, key=lambda candidate: candidate[0])

    alone = [np.log(fit_copula(first, second, c).theta - c.independence) for c in copulas]
    offsets = ((0, 0, 0), (1, -0.5, 1), (-1, 1, -0.5))
    origins = [np.clip(np.r_[np.add([0, *alone], offset), 0, 0, 0, 0], *_BOUNDS.T) for offset in offsets]
    static = best([likelihood.climb(origin, 3) for origin in origins], "constant")
    origins = [np.r_[static[1][:3], [10 * a] * 2, [np.arctanh(b)] * 2] for a, b in _STARTS[:starts]]
    dynamic = best([likelihood.climb(origin, 7) for origin in origins], "dynamic")
    total, search = best([static, dynamic], "dynamic")

    edge = np.abs(search[:, None] - _BOUNDS).min(axis=1) < 1e-6
    # Without A, B means nothing; without weight, neither does the rest of a component.
    idle = np.zeros(7, bool)
    idle[5:] = search[3:5] < 1e-6
    search = np.where(idle, 0.0, search)
    if edge[0]:
        idle[2 if search[0] > 0 else 1 :: 2] = True
    return MixtureFit(
        family=family,
        params=pd.Series(_reported(search), PARAMETERS),
        std_errors=pd.Series(likelihood.std_errors(search, ~edge & ~idle), PARAMETERS),
        theta=_theta(_point(search), first, second, family),
        loglikelihood=total,
        static_loglikelihood=static[0],
        boundary=tuple(name for name, flag in zip(PARAMETERS, edge & ~idle, strict=True) if flag),
        point=_point(search),
    )
