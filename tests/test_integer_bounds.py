"""Generator.integers gives one set of values, however its bounds and dtype reach it."""

import numpy as np
import pytest
from harness.statistics import seeded

import rvc

TYPES = [bool, np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64]


def ends(dtype):
    return (0, 1) if dtype is bool else (int(np.iinfo(dtype).min), int(np.iinfo(dtype).max))


def modelled(rng, low, last):
    count, word = last - low + 1, rng.bit_generator.random_raw
    return low + ((word() << 64 | (word() if count > 2**32 else 0)) * count >> 128)


@pytest.mark.parametrize("dtype", TYPES)
def test_every_way_in_gives_the_same_values(dtype):
    least, most = ends(dtype)
    # Runs of wide and of narrow ranges, long and short.
    lows = [least] * 300 + [most - 1] * 300 + [least, most, 0] * 100
    twin = seeded("bounds")
    expected = [modelled(twin, low, most) for low in lows]
    for form in (list, lambda x: np.array(x, dtype), lambda x: np.array(x, object).repeat(2)[::2]):
        for high, endpoint in ((most, True), (most + 1, False)):
            rng = seeded("bounds")
            values = rng.integers(form(lows), high, dtype=dtype, endpoint=endpoint)
            np.testing.assert_array_equal(values, np.array(expected, dtype), strict=True)
            assert rng.position == twin.position
    rng = seeded("bounds")
    singles = [rng.integers(low, most + 1, dtype=dtype) for low in lows]
    assert singles == expected and {type(value) for value in singles} == {dtype}


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("form", [int, lambda bound: [bound]])
def test_bounds_just_outside_are_refused(dtype, form):
    least, most = ends(dtype)
    rng = seeded("outside")
    for low, high in ((least - 1, most), (least, most + 2), (least, least), (most, least)):
        with pytest.raises(ValueError, match="low|high"):
            rng.integers(form(low), form(high), dtype=dtype)
    assert rng.position == 0


def test_out_may_overlap_the_bounds_or_be_in_fortran_order():
    highs = np.arange(1, 1201).reshape(30, 40)
    expected = seeded("out").integers(highs)
    for bounds, out in ((highs, np.zeros((30, 40), np.int64, "F")), (highs[::1], highs)):
        assert seeded("out").integers(bounds, out=out) is out
        np.testing.assert_array_equal(out, expected)


@pytest.mark.parametrize("highs", [[7, 9], [2**40, 2**50], [7, 2**50]])
def test_threads_do_not_change_the_values(highs):
    one, two = (rvc.default_rng(1, threads=n).integers(highs, size=(150_000, 2)) for n in (1, 2))
    np.testing.assert_array_equal(one, two)
