"""Ten million customers of a single-server queue, simulated on NumPy's generator and on rvc's."""

import sys
import time

import numpy as np
from scipy import stats

import rvc

ARRIVAL_RATE = 1.0
SERVICE_SHAPE, SERVICE_SCALE = 2.5, 0.32
BATCH = 100_000


def simulate(rng, customers):
    """The mean wait of each batch of customers, and the seconds spent drawing."""
    batch_means, drawing, backlog = [], 0.0, 0.0
    for _ in range(customers // BATCH):
        start = time.perf_counter()
        gaps = rng.exponential(1 / ARRIVAL_RATE, BATCH)
        services = rng.gamma(SERVICE_SHAPE, SERVICE_SCALE, BATCH)
        drawing += time.perf_counter() - start

        # Lindley's recursion, wait = max(0, last wait + last service - gap), as a reflected walk.
        walk = backlog + np.cumsum(services - gaps)
        waits = walk - np.minimum(np.minimum.accumulate(walk), 0)
        backlog = waits[-1]
        batch_means.append(waits.mean())
    return np.array(batch_means), drawing


def pollaczek_khinchine():
    mean = SERVICE_SHAPE * SERVICE_SCALE
    second_moment = mean**2 + SERVICE_SHAPE * SERVICE_SCALE**2
    return ARRIVAL_RATE * second_moment / (2 * (1 - ARRIVAL_RATE * mean))


def main(customers=10_000_000):
    print(f"{customers:,} customers, Poisson arrivals, gamma service")
    print(f"rvc kernel build: {rvc.show_config('dicts')['kernels']}\n")
    print(f"{'':22}{'mean wait':>10}{'95% interval':>20}{'drawing':>12}")
    print(f"{'Pollaczek-Khinchine':22}{pollaczek_khinchine():10.4f}")
    seconds = {}
    for name, rng in [("NumPy", np.random.default_rng(2026)), ("rvc", rvc.default_rng(2026))]:
        means, seconds[name] = simulate(rng, customers)
        low, high = stats.t.interval(0.95, len(means) - 1, means.mean(), stats.sem(means))
        interval = f"{low:.4f} to {high:.4f}"
        print(f"{name:22}{means.mean():10.4f}{interval:>20}{seconds[name]:10.3f} s")
    print("\nA 95% interval misses the true mean in one run of twenty.")
    print(f"rvc drew {seconds['NumPy'] / seconds['rvc']:.1f} times as fast.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
