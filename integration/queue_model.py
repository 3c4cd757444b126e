"""One queue that every framework builds: Poisson arrivals at one server with gamma service."""

import numpy as np

import rvc

RATE, SHAPE, SCALE = 0.6, 2.0, 0.5
ARRIVALS, SERVICE = rvc.PoissonProcess(RATE), rvc.Gamma(SHAPE, SCALE)
# By the formula of Pollaczek and Khinchine.
MEAN_WAIT = RATE * SHAPE * (SHAPE + 1) * SCALE**2 / (2 * (1 - RATE * SHAPE * SCALE))


def lindley(arrivals, services):
    """Each customer's wait."""
    walk = np.cumsum(np.append(0.0, services[:-1] - np.diff(arrivals)))
    return walk - np.minimum.accumulate(walk)


def waits(rng, until):
    arrivals = ARRIVALS.sample(until, rng=rng.stream("arrivals"))
    return lindley(arrivals, SERVICE.sample(len(arrivals), rng=rng.stream("service")))


def replicate(rng):
    return waits(rng, 5000).mean()


def batch_means(values, batches=50):
    """Nearly independent, if the batches are long."""
    return np.array([batch.mean() for batch in np.array_split(np.asarray(values), batches)])
