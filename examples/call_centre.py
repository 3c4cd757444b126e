"""A day of a call centre: calls at hourly rates, and two service stages that are correlated.

Times are in minutes from midnight.
"""

import heapq
import math

import numpy as np

import rvc

HOURS = np.arange(8, 19)
CALLS_PER_HOUR = np.array([30, 62, 84, 76, 48, 54, 74, 68, 46, 24])
CALLS = rvc.NonhomogeneousPoisson(60 * HOURS, CALLS_PER_HOUR / 60)

# A long call also takes longer to write up.
TALK, WRAP_UP = rvc.LogNormal.from_moments(5.0, 3.5), rvc.Gamma.from_moments(1.5, 1.0)
STAGES = rvc.Norta([TALK, WRAP_UP], [[1.0, 0.6], [0.6, 1.0]])

# Each agent's first and last hour. Those who close stay until the queue is empty.
SHIFTS = [(8, 16)] * 5 + [(9, 17)] * 2 + [(10, math.inf)] * 3


def simulate(shifts, rng):
    """One day, first come first served: each call's time, its wait, and its two stages."""
    arrivals = CALLS.sample(24 * 60, rng=rng.stream("arrivals"))
    stages = STAGES.sample(len(arrivals), rng=rng.stream("service"))
    agents = sorted((60.0 * first, 60.0 * last) for first, last in shifts)  # free from, and until
    waits = []
    for arrival, work in zip(arrivals.tolist(), stages.sum(axis=1).tolist(), strict=True):
        while (answered := max(arrival, agents[0][0])) >= agents[0][1]:
            heapq.heappop(agents)  # gone home
        heapq.heapreplace(agents, (answered + work, agents[0][1]))
        waits.append(answered - arrival)
    return arrivals, np.array(waits), stages


def main():
    arrivals, waits, stages = simulate(SHIFTS, rvc.default_rng(2024))
    print("hour  expected  calls  mean wait  answered in 1 min")
    for hour, expected in zip(HOURS[:-1], CALLS_PER_HOUR, strict=True):
        waited = waits[arrivals // 60 == hour]
        print(
            f"{hour:4}  {expected:8}  {len(waited):5}  {waited.mean():9.2f}"
            f"  {np.mean(waited <= 1):17.0%}"
        )
    print(f"correlation of talk and wrap-up: {np.corrcoef(stages.T)[0, 1]:.2f} (target 0.60)")


if __name__ == "__main__":
    main()
