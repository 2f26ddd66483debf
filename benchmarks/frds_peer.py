"""Run in frds's own environment: print the seconds of its LRMES for one date, without its fit."""

import sys
import time

import numpy as np
from frds.measures import LRMES, _long_run_mes

assert _long_run_mes.USE_CPP_EXTENSION, "frds's compiled core did not load"
model = LRMES(*np.expm1(np.loadtxt(sys.argv[1], unpack=True)))
model.dcc_model.fit()
# estimate() would fit again on every call; only the simulation is to be timed.
model.dcc_model.fit = lambda: None
times = []
for _ in range(5):
    start = time.perf_counter()
    model.estimate(h=57, S=10_000, C=-0.2)
    times.append(time.perf_counter() - start)
print(min(times))
