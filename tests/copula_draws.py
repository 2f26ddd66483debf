"""Draws from the copulas by their frailty representations, which share no code with the package."""

import numpy as np

from insurisk.models.copulas import Copula


def draw(family, theta, rotated, rng, size):
    """Marshall and Olkin's method: a gamma frailty gives Clayton, and a positive stable one Gumbel."""
    exponentials = rng.exponential(size=(2, size))
    if family == "clayton":
        pair = (1 + exponentials / rng.gamma(1 / theta, size=size)) ** (-1 / theta)
    else:
        a, angle, e = 1 / theta, rng.uniform(0, np.pi, size), rng.exponential(size=size)
        stable = np.sin(a * angle) / np.sin(angle) ** (1 / a) * (np.sin((1 - a) * angle) / e) ** ((1 - a) / a)
        pair = np.exp(-((exponentials / stable) ** a))
    return np.clip(1 - pair if rotated else pair, 1e-12, 1 - 1e-12)


def draw_mixture(family, weight, thetas, rng, size):
    first, second = (
        draw(family, theta, rotated, rng, size) for theta, rotated in zip(thetas, (True, False), strict=True)
    )
    return np.where(rng.uniform(size=size) < weight, first, second)


def draw_score_driven(family, weight, mean, a, b, rng, size):
    """A path of the GAS mixture, and its theta."""
    copulas = (Copula(family, True), Copula(family))
    psi, pairs, path = np.array(mean), [], []
    for _ in range(size):
        theta = copulas[0].independence + np.exp(psi)
        k = int(rng.uniform() >= weight)
        u, v = draw(family, theta[k], k == 0, rng, 1)[:, 0]
        densities = np.array([weight, 1 - weight]) * np.exp(
            [c.log_density(u, v, t) for c, t in zip(copulas, theta, strict=True)]
        )
        score = (
            densities
            / densities.sum()
            * np.exp(psi)
            * [c.score(u, v, t) for c, t in zip(copulas, theta, strict=True)]
        )
        pairs.append((u, v))
        path.append(theta)
        psi = mean + a * score + b * (psi - mean)
    return *np.transpose(pairs), np.array(path)
