"""Reduces 10**10 draws, 80 GB if they were kept, in bounded memory. Needs rvc-random[dask].

Usage: python dask_reduction.py [draws]
"""

import sys

import dask
from dask.diagnostics import ProgressBar

import rvc

CLAIM = rvc.Gamma(2.5, scale=2.0)
LARGE = 40.0


def main(draws=10**10):
    # Each thread holds one chunk at a time. The values depend on neither chunks nor threads.
    claims = rvc.interop.dask_array(CLAIM, draws, rng=rvc.default_rng(2024), chunks=2**21)
    with ProgressBar():
        mean, large = dask.compute(claims.mean(), (claims > LARGE).sum())
    print(f"mean: {mean:.6f}, expected {CLAIM.mean():.6f}")
    print(f"above {LARGE:g}: {large}, expected {draws * CLAIM.sf(LARGE):.1f}")


if __name__ == "__main__":
    main(*(int(float(argument)) for argument in sys.argv[1:2]))
