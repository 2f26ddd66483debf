"""The score-driven filter of a two-component copula mixture: compiled, and its plain twin.

A point is (logit of the rotated component's weight, mean of psi, A, B), the last three as pairs with
the rotated component first. Each psi starts at its mean and is held inside the copulas' range.
"""

import numpy as np
from numba import njit

from insurisk.models.copulas import PSI_HIGH, PSI_LOW, Copula, Family
from insurisk.series import Array

_compiled = njit(cache=True, nogil=True, error_model="numpy")


def arguments(u: Array, v: Array, family: Family) -> Array:
    """What the filter needs of each day, by component: the larger and smaller of -log u and -log v.

    For Gumbel these are given as logs, followed by their sum.
    """
    parts = []
    for rotated in (True, False):
        x, y = (Copula(family, rotated).exponential(w) for w in (u, v))
        high, low = np.maximum(x, y), np.minimum(x, y)
        parts.append([np.log(high), np.log(low), x + y] if family == "gumbel" else [high, low, x + y])
    return np.ascontiguousarray(np.transpose(parts, (2, 0, 1)))


@_compiled
def _clayton(psi: float, high: float, low: float, both: float) -> tuple[float, float, float]:
    """The log density and its first two derivatives with respect to psi."""
    theta = np.exp(psi)
    ratio = np.exp(theta * (low - high))
    extra = -ratio * np.expm1(-theta * low)
    total = theta * high + np.log1p(extra)
    slope = (high + low * ratio) / (1 + extra)
    bend = (high * high + low * low * ratio) / (1 + extra) - slope * slope
    share = theta / (1 + theta)
    first = share + theta * both + total / theta - (2 * theta + 1) * slope
    second = first - share * share + 2 * (slope - total / theta) - theta * (2 * theta + 1) * bend
    return np.log1p(theta) + (1 + theta) * both - (2 + 1 / theta) * total, first, second


@_compiled
def _gumbel(psi: float, high: float, low: float, both: float) -> tuple[float, float, float]:
    """The log density and its first two derivatives with respect to psi."""
    excess = np.exp(psi)
    theta = 1 + excess
    ratio = np.exp(theta * (low - high))
    total = theta * high + np.log(1 + ratio)
    slope = (high + low * ratio) / (1 + ratio)
    bend = ratio * ((high - low) / (1 + ratio)) ** 2
    root, rate = np.exp(total / theta), (slope - total / theta) / theta
    turn = (bend - 2 * rate) / theta
    pull, root_bend = (root * rate + 1) / (root + excess), root * (rate * rate + turn)
    first = excess * (high + low + rate - root * rate - 2 * slope + pull)
    second = first + excess**2 * (turn - root_bend - 2 * bend + root_bend / (root + excess) - pull * pull)
    return (
        both - root + excess * (high + low) + (1 / theta - 2) * total + np.log(root + excess),
        first,
        second,
    )


@_compiled
def gas_filter(point: Array, days: Array, gumbel: bool, gradient: bool) -> tuple[float, Array, Array]:
    """The log-likelihood, psi by day, and (if asked) each day's derivative with respect to the point."""
    n = len(days)
    logit, mean, a, b = point[0], point[1:3], point[3:5], point[5:7]
    weight, log_other = 1 / (1 + np.exp(-logit)), -np.log1p(np.exp(logit))
    psi = np.empty((n + 1, 2))
    psi[0] = mean
    scores = np.zeros((n if gradient else 0, 7))
    # How today's psi responds to each entry of the point.
    response = np.zeros((2, 7))
    response[0, 1] = response[1, 2] = 1.0
    total = 0.0
    for t in range(n):
        if gumbel:
            log1, g1, h1 = _gumbel(psi[t, 0], days[t, 0, 0], days[t, 0, 1], days[t, 0, 2])
            log2, g2, h2 = _gumbel(psi[t, 1], days[t, 1, 0], days[t, 1, 1], days[t, 1, 2])
        else:
            log1, g1, h1 = _clayton(psi[t, 0], days[t, 0, 0], days[t, 0, 1], days[t, 0, 2])
            log2, g2, h2 = _clayton(psi[t, 1], days[t, 1, 0], days[t, 1, 1], days[t, 1, 2])
        log1 += logit
        odds = np.exp(-abs(log1 - log2))
        total += log_other + max(log1, log2) + np.log(1 + odds)
        posterior = (1.0 if log1 > log2 else odds) / (1 + odds)
        score = (posterior * g1, (1 - posterior) * g2)
        if gradient:
            for i in range(7):
                own = 1.0 if i == 0 else 0.0
                d1, d2 = response[0, i], response[1, i]
                scores[t, i] = score[0] * d1 + score[1] * d2 + own * (posterior - weight)
                shift = posterior * (1 - posterior) * (own + g1 * d1 - g2 * d2)
                response[0, i] = b[0] * d1 + a[0] * (posterior * h1 * d1 + shift * g1)
                response[1, i] = b[1] * d2 + a[1] * ((1 - posterior) * h2 * d2 - shift * g2)
        for k in range(2):
            free = mean[k] + a[k] * score[k] + b[k] * (psi[t, k] - mean[k])
            psi[t + 1, k] = min(max(free, PSI_LOW), PSI_HIGH)
            if gradient:
                response[k, 1 + k] += 1 - b[k]
                response[k, 3 + k] += score[k]
                response[k, 5 + k] += psi[t, k] - mean[k]
                if free != psi[t + 1, k]:
                    response[k] = 0.0
    return total, psi[:n], scores


def gas_filter_plain(point: Array, u: Array, v: Array, family: Family) -> tuple[float, Array]:
    """The twin: the same likelihood and psi, from the copulas' own densities and scores."""
    weight = 1 / (1 + np.exp(-point[0]))
    mean, a, b = point[1:3], point[3:5], point[5:7]
    copulas = (Copula(family, rotated=True), Copula(family))
    psi, path, total = mean, [], 0.0
    for pair in zip(u, v, strict=True):
        path.append(psi)
        theta = copulas[0].independence + np.exp(psi)
        logs = np.log([weight, 1 - weight]) + [c.log_density(*pair, theta[k]) for k, c in enumerate(copulas)]
        mixture = np.logaddexp(*logs)
        total += mixture
        score = np.exp(logs - mixture + psi) * [c.score(*pair, theta[k]) for k, c in enumerate(copulas)]
        psi = np.clip(mean * (1 - b) + a * score + b * psi, PSI_LOW, PSI_HIGH)
    return total, np.array(path)
