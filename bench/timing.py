"""Times contenders in turn, so that a slow spell of the machine falls on all of them."""

import gc
from time import perf_counter

LEAST_ROUNDS = 3
TURN_SECONDS = 0.004


def _turn(call):
    """The quickest of as many calls as fit in a turn."""
    quickest, deadline = float("inf"), perf_counter() + TURN_SECONDS
    while True:
        start = perf_counter()
        call()
        end = perf_counter()
        quickest = min(quickest, end - start)
        if end > deadline:
            return quickest


def interleaved(contenders, seconds):
    """The quickest time of each contender, over rounds that last about so many seconds in all."""
    quickest = dict.fromkeys(contenders, float("inf"))
    rounds, deadline = 0, perf_counter() + seconds
    gc.collect()
    while rounds < LEAST_ROUNDS or perf_counter() < deadline:
        for name, call in contenders.items():
            quickest[name] = min(quickest[name], _turn(call))
        rounds += 1
    return quickest
