"""Importance sampling that steers resampled market paths towards a crisis.

The days of the pool are sorted into classes by their market shock. Dynamic programming on a grid gives
the approximate chance of ending in a crisis from any (step, return so far, variance). At each step a
class is drawn in proportion to its share of the pool times that chance after it, and then a day within
the class at random. A path's weight is the exact ratio of its probability under plain resampling to its
probability here, so the coarseness of the grid costs precision only, never correctness.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray

from insurisk.series import Array

# Shares of the pool at which classes end: finest in the tails, where a single day matters most.
_CLASS_EDGES = (
    0,
    5e-4,
    0.002,
    0.005,
    0.012,
    0.03,
    0.06,
    0.11,
    0.2,
    0.32,
    0.5,
    0.68,
    0.83,
    0.93,
    0.98,
    0.996,
    1,
)
_RETURN_NODES, _VARIANCE_NODES = 48, 24
# The grid's range of returns so far, as multiples of the fall that makes a crisis.
_LOWEST, _HIGHEST = -2.0, 0.8
# Each step keeps this share of plain resampling, so that no day is ever out of reach.
_DEFENSIVE = 0.01


@njit(cache=True, nogil=True, error_model="numpy")
def _solve(
    horizon: int, shares: Array, means: Array, growth: Array, omega: float, barrier: float, grid: Array
) -> NDArray[np.float32]:
    """Cumulative class probabilities by step, variance node and return node."""
    x_low, x_step, v_low, v_step = grid
    classes = len(shares)
    policy = np.empty((horizon, _VARIANCE_NODES, _RETURN_NODES, classes + 1), np.float32)
    value = np.empty((_VARIANCE_NODES, _RETURN_NODES))
    for i in range(_RETURN_NODES):
        value[:, i] = -np.log1p(np.exp((x_low + i * x_step - barrier) / (0.3 * x_step)))
    terms = np.empty((classes, _RETURN_NODES))
    blend = np.empty(_RETURN_NODES)
    for t in range(horizon - 1, -1, -1):
        earlier = np.empty_like(value)
        for j in range(_VARIANCE_NODES):
            variance = np.exp(v_low + j * v_step)
            for k in range(classes):
                v = (np.log(omega + growth[k] * variance) - v_low) / v_step
                v = min(max(v, 0.0), _VARIANCE_NODES - 1.000001)
                below = int(v)
                for i in range(_RETURN_NODES):
                    blend[i] = value[below, i] + (v - below) * (value[below + 1, i] - value[below, i])
                shift = np.sqrt(variance) * means[k] / x_step
                for i in range(_RETURN_NODES):
                    x = min(max(i + shift, 0.0), _RETURN_NODES - 1.000001)
                    left = int(x)
                    log_chance = blend[left] + (x - left) * (blend[left + 1] - blend[left])
                    terms[k, i] = shares[k] * np.exp(log_chance)
            for i in range(_RETURN_NODES):
                total = 0.0
                for k in range(classes):
                    total += terms[k, i]
                earlier[j, i] = np.log(total)
                running = 0.0
                for k in range(classes):
                    policy[t, j, i, k] = running
                    running += (1 - _DEFENSIVE) / total * terms[k, i] + _DEFENSIVE * shares[k]
                policy[t, j, i, classes] = 1
        value = earlier
    return policy


@njit(cache=True, nogil=True, error_model="numpy")
def _walk(
    policy: NDArray[np.float32],
    grid: Array,
    edges: NDArray[np.int64],
    order: NDArray[np.int64],
    shocks: Array,
    gjr: Array,
    start: float,
    uniforms: Array,
) -> tuple[NDArray[np.int32], Array]:
    x_low, x_step, v_low, v_step = grid
    omega, alpha, gamma, beta = gjr
    horizon, paths = uniforms.shape
    classes, per_day = len(edges) - 1, 1.0 / len(shocks)
    days = np.empty((paths, horizon), np.int32)
    weights, totals, variances = np.ones(paths), np.zeros(paths), np.full(paths, start)
    cells = np.empty(paths, np.int64)
    for t in range(horizon):
        table = policy[t].reshape(-1, classes + 1)
        # Two short loops in place of one long one let the processor overlap successive paths.
        for p in range(paths):
            j = min(
                max((np.log(np.float32(variances[p])) - v_low) / v_step + 0.5, 0.0), _VARIANCE_NODES - 1.0
            )
            i = min(max((totals[p] - x_low) / x_step + 0.5, 0.0), _RETURN_NODES - 1.0)
            cells[p] = int(j) * _RETURN_NODES + int(i)
        for p in range(paths):
            cell, u = np.uint64(cells[p]), uniforms[t, p]
            k = 0
            for c in range(1, classes):
                k += table[cell, np.uint64(c)] <= u
            lower = np.float64(table[cell, k])
            size = edges[k + 1] - edges[k]
            density = size / (table[cell, k + 1] - lower)
            rank = edges[k] + min(int((u - lower) * density), size - 1)
            weights[p] *= density * per_day
            days[p, t] = order[rank]
            z = shocks[rank]
            totals[p] += z * np.sqrt(variances[p])
            variances[p] = omega + (beta + (alpha + gamma * (z < 0)) * z * z) * variances[p]
    return days, weights


@dataclass(frozen=True, eq=False)
class Guide:
    """A rule for drawing crisis-bound paths of one market, from any starting variance."""

    policy: NDArray[np.float32]
    grid: Array
    edges: NDArray[np.int64]
    order: NDArray[np.int64]
    shocks: Array
    gjr: Array

    def draw(self, variance: float, paths: int, rng: np.random.Generator) -> tuple[NDArray[np.int32], Array]:
        """Days of the pool by path and step, and each path's weight."""
        uniforms = rng.random((len(self.policy), paths))
        return _walk(
            self.policy, self.grid, self.edges, self.order, self.shocks, self.gjr, variance, uniforms
        )


def make_guide(pool: Array, gjr: Array, horizon: int, barrier: float) -> Guide:
    """The guide for a market with shocks ``pool``, towards a log return below ``barrier``."""
    omega, alpha, gamma, beta = gjr
    order = np.argsort(pool, kind="stable")
    shocks = pool[order]
    edges = np.unique(np.ceil(np.array(_CLASS_EDGES) * len(pool)).astype(np.int64))
    sizes = np.diff(edges)
    means = np.add.reduceat(shocks, edges[:-1]) / sizes
    growth = np.add.reduceat(beta + (alpha + gamma * (shocks < 0)) * shocks**2, edges[:-1]) / sizes
    # Variances run from the floor of the recursion to where a typical day is half a crisis.
    v_high = np.log(barrier**2 / 4)
    v_low = np.clip(np.log(max(omega, 1e-300) / max(1 - beta, 1e-6)), v_high - 9, v_high - 3)
    x_step = -barrier * (_HIGHEST - _LOWEST) / (_RETURN_NODES - 1)
    grid = np.array([-barrier * _LOWEST, x_step, v_low, (v_high - v_low) / (_VARIANCE_NODES - 1)])
    policy = _solve(horizon, sizes / len(pool), means, growth, float(omega), barrier, grid)
    return Guide(policy, grid, edges, order, shocks, gjr)
