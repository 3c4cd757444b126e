"""Two staffing policies for the call centre, compared in three ways at the same cost.

Named streams give both policies the same calls, so that their difference is not drowned by the
difference between days. An antithetic twin then pairs each busy day with a quiet one.
"""

import math

import numpy as np
from call_centre import SHIFTS, simulate

import rvc

PAIRS = 150  # each design simulates twice as many days under each policy
ONE_STARTS_LATER = [(8, 16)] * 4 + [(9, 17)] * 2 + [(10, math.inf)] * 4


def late_share(shifts, rng):
    """The percentage of a day's calls that wait more than a minute."""
    return 100 * np.mean(simulate(shifts, rng)[1] > 1)


def difference(first_rng, second_rng):
    return late_share(ONE_STARTS_LATER, first_rng) - late_share(SHIFTS, second_rng)


def independent(rng):
    return (difference(rng.stream(0), rng.stream(1)) + difference(rng.stream(2), rng.stream(3))) / 2


def common(rng):
    first, second = rng.stream(0), rng.stream(1)
    return (difference(first, first) + difference(second, second)) / 2


def common_and_antithetic(rng):
    twin = rng.antithetic()
    return (difference(rng, rng) + difference(twin, twin)) / 2


def compare(rng):
    """Each design's estimates, one for each pair of days."""
    return {
        design.__name__: np.array([design(rng.stream(pair)) for pair in range(PAIRS)])
        for design in (independent, common, common_and_antithetic)
    }


def main():
    estimates = compare(rvc.default_rng(2024))
    print("Change in the percentage of late answers if one agent starts at 10 and not at 8")
    print("design                 estimate  standard error  variance reduction")
    for design, values in estimates.items():
        error = values.std(ddof=1) / math.sqrt(PAIRS)
        reduction = estimates["independent"].var() / values.var()
        print(f"{design:21}  {values.mean():8.2f}  {error:14.3f}  {reduction:17.1f}x")


if __name__ == "__main__":
    main()
