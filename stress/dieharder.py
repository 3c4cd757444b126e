"""Runs dieharder on the words, on one lane of them, and on words with their derived words."""

import argparse
import collections
import contextlib
import subprocess
import sys

import numpy as np

import rvc

# Every test that dieharder rates as good, except the slow 17 and 200 to 204.
TESTS = [0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 15, 16, 100, 101, 102, 205, 206, 207, 208, 209]


def side_word(words, k):
    """As in src/common/words.pxd."""
    mask = -(words >> np.uint64(63))
    z = (words ^ mask) + np.uint64(k * 0x9E3779B97F4A7C15 % 2**64)
    z = (z ^ z >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return z ^ z >> np.uint64(31) ^ mask


STREAMS = {
    "words": lambda words: words,
    "lane": lambda words: words[::8],
    "derived": lambda words: np.stack([words, *(side_word(words, k) for k in (1, 2, 3))], axis=1),
}


def results(stream, selection, seed):
    # -Y 1 keeps sampling a weak result until it is a clear pass or a clear failure.
    command = ["dieharder", "-g", "200", "-Y", "1", "-k", "2", *selection]
    source = rvc.Xoshiro256x8(seed)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as run:
        with contextlib.suppress(BrokenPipeError):
            while True:
                run.stdin.write(STREAMS[stream](source.random_raw(8192)).tobytes())
        rows = [line.split("|") for line in run.stdout.read().decode().splitlines()]
    rows = [
        [cell.strip() for cell in row] for row in rows if len(row) == 6 and row[1].strip().isdigit()
    ]
    if not rows:
        sys.exit(f"{' '.join(command)} gave no result")
    return [row for row in rows if row[3] == rows[-1][3]]  # the last round of sampling


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("streams", nargs="*", default=list(STREAMS))
    parser.add_argument("--tests", nargs="+", type=int, default=TESTS)
    options, failed = parser.parse_args(), False
    for stream in options.streams:
        verdicts = collections.Counter()
        for test in options.tests:
            for name, tuple_size, _, _, p_value, verdict in results(
                stream, ["-d", str(test)], test
            ):
                print(f"{stream:8}{name:24}{tuple_size:>3}  {p_value}  {verdict}", flush=True)
                verdicts[verdict] += 1
        print(stream, dict(verdicts))
        failed |= "FAILED" in verdicts
    sys.exit(int(failed))


if __name__ == "__main__":
    main()
