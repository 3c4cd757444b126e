"""shuffle, permutation, permuted and bytes."""

import array
import collections
import math

import numpy as np
import pandas as pd
import pytest
from harness.pinned import assert_pinned
from harness.scripted import LARGEST_WORD, scripted
from harness.statistics import assert_frequencies, assert_independent, seeded

import rvc


def modelled(rng, n):
    order = list(range(n))
    for i, word in enumerate(rng.bit_generator.random_raw(max(n - 1, 0)).tolist(), 1):
        j = word * (i + 1) >> 64
        order[i], order[j] = order[j], order[i]
    return order


@pytest.mark.kernels
@pytest.mark.parametrize("n", [0, 1, 2, 5, 16, 17, 257, 258, 4096, 4097, 270_001])
def test_every_path_is_the_same_fisher_yates(n):
    expected = modelled(seeded("order").advance(3), n)
    rng = seeded("order").advance(3)
    assert rng.permutation(n).tolist() == expected
    assert rng.position == 3 + max(n - 1, 0)
    assert seeded("order").advance(3).permutation(np.arange(n)).tolist() == expected
    for items in (list(range(n)), np.arange(n)):
        seeded("order").advance(3).shuffle(items)
        assert list(items) == expected


def test_all_orders_are_equally_likely():
    rows = seeded("orders").permuted(np.tile(np.arange(5), (60_000, 1)), axis=1)
    _, counts = np.unique(rows @ 5 ** np.arange(5), return_counts=True)
    assert len(counts) == math.factorial(5)
    assert_frequencies(counts, np.ones(120))
    assert_independent(rows[::2, 0], rows[1::2, 0])


@pytest.mark.kernels
@pytest.mark.parametrize("word", [0, LARGEST_WORD])
def test_extreme_words_give_a_permutation(word):
    assert sorted(scripted([word] * 300).permutation(300)) == list(range(300))


def unaligned(values):
    copy = np.zeros(values.nbytes + 1, np.uint8)[1:].view(values.dtype).reshape(values.shape)
    copy[...] = values
    return copy


LAYOUTS = {
    "c": np.array,
    "fortran": np.asfortranarray,
    "strided": lambda x: np.repeat(x, 2, axis=2)[:, :, ::2],
    "reversed": lambda x: x[::-1, :, ::-1].copy()[::-1, :, ::-1],
    "transposed": lambda x: x.transpose(1, 0, 2).copy().transpose(1, 0, 2),
    "big-endian": lambda x: x.astype(">i4"),
    "unaligned": unaligned,
    "int16": lambda x: x.astype(np.int16),
    "complex": lambda x: x.astype(complex),
    "odd size": lambda x: x.astype("S5"),
    "object": lambda x: x.astype(object),
    "strings": lambda x: np.strings.multiply(x.astype(np.dtypes.StringDType()), 9),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_layouts(layout, axis):
    plain = np.arange(3 * 270 * 4).reshape(3, 270, 4)
    x, before = LAYOUTS[layout](plain), LAYOUTS[layout](plain)
    expected = before.take(seeded(layout).permutation(x.shape[axis]), axis)
    np.testing.assert_array_equal(seeded(layout).permutation(x, axis), expected)
    seeded(layout).shuffle(x, axis)
    np.testing.assert_array_equal(x, expected)

    rng = seeded(layout)
    places = np.apply_along_axis(rng.permutation, axis, plain)
    np.testing.assert_array_equal(
        seeded(layout).permuted(before, axis=axis), before.ravel()[places]
    )
    flat = seeded(layout).permutation(before.ravel())
    assert seeded(layout).permuted(before, out=before) is before
    np.testing.assert_array_equal(before.ravel(), flat)


class Rows:
    """Its items are views, made afresh or kept."""

    def __init__(self, n, kept):
        self.table = np.arange(n).repeat(2).reshape(n, 2)
        self.views = list(self.table) if kept else self.table

    def __len__(self):
        return len(self.table)

    def __getitem__(self, i):
        return self.views[i]

    def __setitem__(self, i, row):
        self.table[i] = row


class Subclassed(list):
    pass


@pytest.mark.parametrize(
    "make",
    [
        collections.deque,
        collections.UserList,
        Subclassed,
        bytearray,
        pd.Series,
        lambda items: array.array("d", items),
        lambda items: memoryview(bytearray(items)),
        lambda items: Rows(len(items), kept=False),
        lambda items: Rows(len(items), kept=True),
        lambda items: np.array(items).view(np.recarray),
    ],
)
def test_containers_get_the_same_true_permutation(make):
    container = make(range(30))
    seeded("containers").shuffle(container)
    found = [np.ravel(container[i])[0] for i in range(30)]
    assert found == seeded("containers").permutation(30).tolist()


def test_items_keep_their_identity():
    items = [np.zeros(2) for _ in range(10)]
    container = Subclassed(items)
    seeded("identity").shuffle(container)
    assert sorted(map(id, container)) == sorted(map(id, items))


@pytest.mark.parametrize("hard", [False, True])
def test_a_mask_moves_with_its_data(hard):
    x = np.ma.array(np.arange(20), mask=np.arange(20) % 3 == 0, hard_mask=hard)
    seeded("mask").shuffle(x)
    np.testing.assert_array_equal(x.data, seeded("mask").permutation(20))
    np.testing.assert_array_equal(x.mask, x.data % 3 == 0)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda rng: rng.shuffle(np.broadcast_to(1, 5)), ValueError),
        (lambda rng: rng.shuffle((1, 2)), TypeError),
        (lambda rng: rng.shuffle({1, 2}), TypeError),
        (lambda rng: rng.shuffle(memoryview(b"ab")), TypeError),
        (lambda rng: rng.shuffle(pd.DataFrame(np.eye(3))), TypeError),
        (lambda rng: rng.shuffle([[1], [2]], axis=1), NotImplementedError),
        (lambda rng: rng.permutation(2.5), np.exceptions.AxisError),
        (lambda rng: rng.permutation(2**62), ValueError),
        (lambda rng: rng.permuted([1, 2], out=[0, 0]), TypeError),
        (lambda rng: rng.bytes(-1), ValueError),
    ],
)
def test_refusals_take_no_words(call, error):
    rng = seeded("refusals")
    with pytest.raises(error):
        call(rng)
    assert rng.position == 0


@pytest.mark.parametrize("length", [0, 1, 8, 9, 2049, 3_000_001])
def test_bytes_are_the_words(length):
    rng, words = rvc.default_rng(5, threads=2), -(-length // 8)
    expected = rvc.Xoshiro256x8(5).random_raw(words).astype("<u8").tobytes()[:length]
    assert rng.bytes(length) == expected
    assert rng.position == words


@pytest.mark.kernels
def test_pinned():
    table = np.arange(6000).reshape(20, 300)
    assert_pinned("sequences", "permutation", rvc.default_rng(2026).permutation(50_000))
    assert_pinned("sequences", "permuted", rvc.default_rng(2026).permuted(table, axis=0))
    assert_pinned("sequences", "bytes", np.frombuffer(rvc.default_rng(2026).bytes(99), np.uint8))
