"""Compares simulated epidemics with the final size that theory gives a large population."""

import math
import statistics

from epidemic import outbreak

import rvc

POPULATION, FIRST_CASES, CONTACT_RATE, RECOVERY_RATE = 100_000, 50, 0.5, 0.25


def final_share() -> float:
    """The root of z = 1 - s exp(-R0 z), where s is the share that starts susceptible."""
    share = 1.0
    for _ in range(100):
        share = 1 - (1 - FIRST_CASES / POPULATION) * math.exp(-CONTACT_RATE / RECOVERY_RATE * share)
    return share


def main() -> None:
    rng = rvc.default_rng(2026)
    runs = [
        outbreak(rng.stream(run), POPULATION, FIRST_CASES, CONTACT_RATE, RECOVERY_RATE)
        for run in range(40)
    ]
    print(f"share infected: {statistics.mean(cases for cases, _ in runs) / POPULATION:.4f}")
    print(f"in theory:      {final_share():.4f}")
    print(f"days to end:    {statistics.mean(days for _, days in runs):.1f}")


if __name__ == "__main__":
    main()
