"""In other frameworks."""

import random
from functools import partial

import numpy as np

import rvc
from bench.row import Row

NOTES = [
    "The SimPy and Ciw rows are per customer. The share that a model spends drawing is its "
    "'drawing alone' row over its 'whole model' row."
]
DRAWS, CHUNK = 2**24, 2**20
CUSTOMERS = 2000
RATE, SHAPE, SCALE = 0.8, 2.0, 0.5


def dask_reduction(draw, distribution=None):
    """The mean of `draw(generator)`, or in rvc's case of `distribution()` if there is one."""

    def contenders():
        import dask.array as da

        def on(source):
            return draw(da.random.default_rng(source), size=DRAWS, chunks=CHUNK)

        def ours():
            if distribution is None:
                return on(rvc.Xoshiro256x8(1))
            return rvc.interop.dask_array(distribution(), DRAWS, rng=1, chunks=CHUNK)

        return {"rvc": lambda: ours().mean().compute(), "Dask": lambda: on(1).mean().compute()}

    return contenders


def gammas(rng, **layout):
    return rng.gamma(2.5, **layout)


def normals(rng, **layout):
    return rng.standard_normal(**layout)


def simpy_inputs():
    """Each contender's calls for the next gap and the next service time."""

    def on_rvc():
        rng = rvc.default_rng(1)
        gap = rvc.PoissonProcess(RATE).bind(rng.stream("arrivals"))
        return gap, rvc.Gamma(SHAPE, SCALE).bind(rng.stream("service"))

    def on_numpy():
        arrivals, service = np.random.default_rng(1).spawn(2)
        return partial(arrivals.exponential, 1 / RATE), partial(service.gamma, SHAPE, SCALE)

    def on_random():
        rng = random.Random(1)
        return partial(rng.expovariate, RATE), partial(rng.gammavariate, SHAPE, SCALE)

    return {"rvc": on_rvc(), "NumPy": on_numpy(), "random": on_random()}


def simpy_queue():
    import simpy

    def run(gap, service):
        env = simpy.Environment()
        server = simpy.Resource(env)

        def customer():
            with server.request() as turn:
                yield turn
                yield env.timeout(service())

        def source():
            for _ in range(CUSTOMERS):
                yield env.timeout(gap())
                env.process(customer())

        env.process(source())
        env.run()

    return {name: partial(run, *calls) for name, calls in simpy_inputs().items()}


def draw_for_each_customer(*calls):
    for _ in range(CUSTOMERS):
        for call in calls:
            call()


def simpy_draws():
    return {name: partial(draw_for_each_customer, *calls) for name, calls in simpy_inputs().items()}


def ciw_inputs():
    """The arrivals, and the service at each of two nodes in a row."""
    from ciw import dists

    rng = rvc.default_rng(1)
    models = rvc.PoissonProcess(RATE), rvc.Gamma(SHAPE, SCALE), rvc.LogNormal(-0.2, 0.5)
    return {
        "rvc": [rvc.interop.to_ciw(model, rng.stream(k)) for k, model in enumerate(models)],
        "Ciw": [dists.Exponential(RATE), dists.Gamma(SHAPE, SCALE), dists.Lognormal(-0.2, 0.5)],
    }


def ciw_network():
    import ciw

    def run(arrivals, *services):
        network = ciw.create_network(
            arrival_distributions=[arrivals, None],
            service_distributions=list(services),
            routing=[[0.0, 1.0], [0.0, 0.0]],
            number_of_servers=[1, 1],
        )
        ciw.Simulation(network).simulate_until_max_customers(CUSTOMERS)

    return {name: partial(run, *inputs) for name, inputs in ciw_inputs().items()}


def ciw_draws():
    return {
        name: partial(draw_for_each_customer, *(each.sample for each in inputs))
        for name, inputs in ciw_inputs().items()
    }


ROWS = [
    Row(
        "Dask mean of gammas, dask_array", dask_reduction(gammas, lambda: rvc.Gamma(2.5)), DRAWS, 3
    ),
    Row(
        "Dask mean of normals, dask_array",
        dask_reduction(normals, lambda: rvc.Normal(0, 1)),
        DRAWS,
        3,
    ),
    Row("Dask mean of gammas, Dask's generator on ours", dask_reduction(gammas), DRAWS, 3),
    Row("SimPy queue, whole model", simpy_queue, CUSTOMERS),
    Row("SimPy queue, drawing alone", simpy_draws, CUSTOMERS),
    Row("Ciw network, whole model", ciw_network, CUSTOMERS),
    Row("Ciw network, drawing alone", ciw_draws, CUSTOMERS),
]
