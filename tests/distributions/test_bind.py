"""A bound distribution gives the values that `sample` gives, however its draws are mixed."""

import copy
import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rvc

N = 5000  # more than one block of the stream
LAWS = [
    rvc.Exponential(mean=2),
    rvc.Gamma(2.5),
    rvc.JohnsonSU(1, 2),
    rvc.Poisson(4),
    rvc.Poisson(4, method="product"),
    rvc.DiscreteUniform(0, 2**40),
]


@pytest.mark.parametrize("d", LAWS, ids=repr)
@pytest.mark.parametrize("source", [rvc.default_rng, np.random.default_rng])
def test_every_way_to_draw_gives_the_values_of_sample(d, source):
    draw = d.bind(source(3))
    values = [draw() for _ in range(100)]
    values += draw.sample(50).tolist()
    values += [next(draw), draw.sample(), *itertools.islice(draw, N - 152)]
    wanted = d.sample(N, rng=source(3)).tolist()
    assert values == wanted
    assert {type(value) for value in values} == {type(wanted[0])}


def test_draws_that_share_a_generator_take_its_words_in_turn():
    def model(gamma, poisson, rng):
        values = []
        for run in [1, 40, 2, 300, 1, 1, 70]:
            values += [gamma() for _ in range(run)] + [poisson(), rng.random(), gamma()]
            rng.advance(run % 3)
        return values, rng.position

    rng, plain = rvc.default_rng(3), rvc.default_rng(3)
    assert model(rvc.Gamma(2.5).bind(rng), rvc.Poisson(4).bind(rng), rng) == model(
        lambda: plain.gamma(2.5), lambda: plain.poisson(4), plain
    )


def test_a_new_state_takes_effect_at_once():
    rng, other = rvc.default_rng(3), rvc.default_rng(4).advance(100)
    draw = rvc.Normal().bind(rng)
    for _ in range(100):
        draw()
    rng.bit_generator.state = other.bit_generator.state
    assert [draw() for _ in range(100)] == other.normal(size=100).tolist()


def test_without_a_generator_it_follows_the_process_wide_seed():
    draw = rvc.Normal().bind()
    rvc.random.seed(5)
    values = [draw() for _ in range(100)]
    rvc.random.seed(5)
    assert values == rvc.Normal().sample(100).tolist()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda given: pickle.loads(pickle.dumps(given))])
def test_copies_carry_on_and_still_share_one_generator(clone):
    rng = rvc.default_rng(3)
    draws = rvc.Gamma(2.5).bind(rng), rvc.Poisson(4).bind(rng)
    for _ in range(100):
        draws[0]()
    copies = clone(draws)
    assert copies[0].rng is copies[1].rng is not rng
    assert copies[0].distribution == draws[0].distribution
    assert [draw() for draw in copies * 50] == [draw() for draw in draws * 50]


def test_threads_neither_repeat_nor_lose_a_value():
    draw = rvc.Normal().bind(3)

    def work(_):
        return [
            value for _ in range(10) for value in (*itertools.islice(draw, 500), *draw.sample(N))
        ]

    with ThreadPoolExecutor(4) as pool:
        values = np.concatenate(list(pool.map(work, range(4))))
    np.testing.assert_array_equal(np.sort(values), np.sort(rvc.Normal().sample(len(values), rng=3)))


def test_sample_takes_dtype_and_out():
    out = np.empty(4, np.float32)
    assert rvc.Normal().bind(3).sample(dtype=np.float32, out=out) is out
    np.testing.assert_array_equal(out, rvc.Normal().sample(4, rng=3).astype(np.float32))
