"""The word stream, against published vectors and a plain-Python model."""

import hashlib

import numpy as np
import pytest

import rvc

pytestmark = pytest.mark.kernels
MASK = 2**64 - 1


def philox(counter, key):
    """NumPy's Philox4x64-10, which steps its counter before each block."""
    before = (sum(part << 64 * i for i, part in enumerate(counter)) - 1) % 2**256
    source = np.random.Philox(counter=before, key=key[0] | key[1] << 64)
    return source.random_raw(4).tolist()


def rotate(x, bits):
    return (x << bits | x >> 64 - bits) & MASK


def xoshiro(a, b, c, d):
    while True:
        yield (rotate((a + d) & MASK, 23) + a) & MASK
        a, b, c, d = a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17 & MASK), rotate(b ^ d, 45)


def model_block(key, block):
    lanes = [xoshiro(*philox((lane, block, 0, 0), key)) for lane in range(8)]
    return [next(lanes[i % 8]) for i in range(4096)]


def key_of(seed):
    return np.random.SeedSequence(seed).generate_state(2, np.uint64).tolist()


@pytest.mark.parametrize(
    ("position", "word"),
    [
        (0, 0x14E1A955042EADBC),
        (1, 0x9C9DC20B97559E9A),
        (8, 0x6BA9E4008AB650A8),
        (4095, 0x17445B73F91E4F6A),
        (4096, 0x7AC43AE2F659458A),
        (10**12, 0xD749F3507BD4754A),
    ],
)
def test_vectors(position, word):
    assert rvc.Xoshiro256x8(42).advance(position).random_raw() == word


def test_stream_vectors():
    assert rvc.Xoshiro256x8(42).stream(7).random_raw() == 0xE2E4E96E9ABDA1BE
    assert rvc.Xoshiro256x8(42).stream("arrivals").random_raw() == 0x09E557728559E6A1


@pytest.mark.parametrize("block", [0, 5, 2**52 - 2])
def test_matches_the_model(block):
    expected = model_block(key_of(9), block) + model_block(key_of(9), block + 1)
    assert rvc.Xoshiro256x8(9).advance(4096 * block).random_raw(8192).tolist() == expected


def test_named_streams_match_the_model():
    digest = hashlib.blake2b("café".encode(), digest_size=16).digest()
    counter = (*np.frombuffer(digest, "<u8").tolist(), 0, 2)
    key = philox((3, 0, 0, 1), philox(counter, key_of(9))[:2])[:2]
    nested = rvc.Xoshiro256x8(9).stream("café").stream(3)
    assert nested.random_raw(4096).tolist() == model_block(key, 0)


def test_any_mix_of_calls_and_jumps_reads_the_same_words():
    expected = (rvc.Xoshiro256x8(3).random_raw(600_000) >> np.uint64(11)) * 2.0**-53
    rng, steps = rvc.default_rng(3), np.random.default_rng(0)
    for length in np.exp(steps.uniform(0, 8.5, 600)).astype(int).tolist():
        start, action = rng.position, steps.integers(4)
        if action == 0:
            rng.advance(length)
        elif action == 1:
            assert rng.random() == expected[start]
        elif action == 2:
            np.testing.assert_array_equal(rng.random(length), expected[start : start + length])
        else:
            state = rng.bit_generator.state
            state["state"]["position"] = max(start - length, 0)
            rng.bit_generator.state = state


def test_numpy_samplers_read_the_same_words():
    theirs, ours = np.random.Generator(rvc.Xoshiro256x8(5)), rvc.default_rng(5)
    np.testing.assert_array_equal(theirs.random(5000), ours.random(5000))
    source = rvc.Xoshiro256x8(5)
    top_half = source.ctypes.next_uint32(source.ctypes.state)
    assert top_half == rvc.Xoshiro256x8(5).random_raw() >> 32
