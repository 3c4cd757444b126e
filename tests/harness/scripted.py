"""A generator whose words the test chooses, to force rare branches."""

import numpy as np

import rvc

LARGEST_WORD = 2**64 - 1


def scripted(words):
    """An `rvc.Generator` that gives these words, at most 312 of them, and then others."""
    # The Mersenne Twister gives its state out, tempered, so untempered halves make a script.
    halves = np.array(words, np.uint64).astype(">u8").view(">u4").astype(np.uint32)
    source = np.random.MT19937(0)
    key = source.state["state"]["key"]
    key[: len(halves)] = _untemper(halves)
    source.state = {"bit_generator": "MT19937", "state": {"key": key, "pos": 0}}
    return rvc.Generator(source)


def _untemper(y):
    y = y ^ y >> 18
    y = y ^ (y << 15 & np.uint32(0xEFC60000))
    x = y
    for _ in range(4):
        x = y ^ (x << 7 & np.uint32(0x9D2C5680))
    return x ^ x >> 11 ^ x >> 22
