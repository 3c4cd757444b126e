"""SimPy, salabim, sim-tools and Mesa, unmodified."""

import mesa
import numpy as np
import pandas as pd
import queue_model
import salabim
import simpy
from harness.statistics import assert_fits, assert_frequencies, assert_mean, seeded
from queue_model import ARRIVALS, MEAN_WAIT, RATE, SCALE, SERVICE, SHAPE, batch_means
from scipy import stats
from sim_tools import distributions, time_dependent

import rvc


def test_simpy_gives_the_waits_of_the_vectorised_model_and_of_theory():
    rng, until, waits = seeded("simpy"), 30_000, []
    gap, service = ARRIVALS.bind(rng.stream("arrivals")), SERVICE.bind(rng.stream("service"))
    env = simpy.Environment()
    server = simpy.Resource(env)

    def customer():
        arrived = env.now
        with server.request() as turn:
            yield turn
            waits.append(env.now - arrived)
            yield env.timeout(service())

    def source():
        while True:
            yield env.timeout(gap())
            env.process(customer())

    env.process(source())
    env.run(until)
    np.testing.assert_allclose(waits, queue_model.waits(rng, until)[: len(waits)], atol=1e-7)
    assert_mean(batch_means(waits), MEAN_WAIT)


def test_simpy_runs_on_after_the_last_arrival():
    day, env, seen = rvc.NonhomogeneousPoisson([0, 8], [5]), simpy.Environment(), []

    def source(gap):
        while True:
            yield env.timeout(gap())
            seen.append(env.now)

    env.process(source(day.bind(1)))
    env.run(100)
    np.testing.assert_allclose(seen, day.sample(100, rng=1))


def test_salabim_waits_agree_with_theory():
    rng, waits = seeded("salabim"), []
    env = salabim.Environment(yieldless=False, random_seed="")
    gap = salabim.Exponential(rate=RATE, randomstream=rvc.Random(rng.stream("arrivals")))
    service = salabim.Gamma(SHAPE, SCALE, randomstream=rvc.Random(rng.stream("service")))
    server = salabim.Resource()

    class Customer(salabim.Component):
        def process(self):
            yield self.request(server)
            waits.append(env.now() - self.creation_time())
            yield self.hold(service.sample())

    salabim.ComponentGenerator(Customer, iat=gap)
    env.run(till=12_000)
    assert_mean(batch_means(waits), MEAN_WAIT)


def test_salabim_distributions_run_our_kernels():
    service = salabim.Gamma(2.5, 2.0, randomstream=rvc.Random(rvc.default_rng(2)))
    assert [service.sample() for _ in range(9)] == rvc.default_rng(2).gamma(2.5, 2.0, 9).tolist()


def test_sim_tools_distributions_run_our_kernels():
    values = distributions.Gamma(2.5, 2.0, random_seed=seeded("sim-tools")).sample(50_000)
    assert values.tolist() == seeded("sim-tools").gamma(2.5, 2.0, 50_000).tolist()
    assert_fits(values, stats.gamma(2.5, scale=2))
    triangular = distributions.Triangular(1, 2, 5, random_seed=seeded("triangular"))
    assert_fits(np.array([triangular.sample() for _ in range(9000)]), stats.triang(0.25, 1, 4))


def test_sim_tools_thinning_follows_its_rates():
    rng, means = seeded("thinning"), np.array([2.0, 0.5, 1.0])
    profile = pd.DataFrame({"t": [0, 60, 120], "mean_iat": means})
    arrivals = time_dependent.NSPPThinning(
        profile, random_seed1=rng.stream("gaps"), random_seed2=rng.stream("trials")
    )
    times = [0.0]
    while times[-1] < 180 * 50:
        times.append(times[-1] + arrivals.sample(times[-1]))
    assert_frequencies(np.bincount((np.array(times[1:-1]) % 180 // 60).astype(int)), 1 / means)


class Walker(mesa.Agent):
    position = 0.0

    def step(self):
        self.position += self.rng.normal(0, 2) + self.random.choice([-1, 1])


def walk(rng):
    model = mesa.Model(rng=rng)
    model.random = rvc.Random(rng.stream("order"))
    agents = Walker.create_agents(model, 2000)
    for _ in range(10):
        agents.shuffle_do("step")
    assert model.rng is rng and rng.position >= 20_000
    return np.array(agents.get("position"))


def test_mesa_walkers_spread_as_theory_says_and_a_seed_repeats_them():
    positions = walk(seeded("mesa"))
    assert_mean(positions, 0)
    assert_mean(positions**2, 10 * (4 + 1))
    assert walk(seeded("mesa")).tolist() == positions.tolist()
