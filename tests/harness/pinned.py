"""The values that seeds give, which no release may change. They live in `tests/pinned/`."""

import hashlib
import json
import os
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parent.parent / "pinned"


def fingerprint(values, portable=True):
    """The first few values, and a digest of all where the bits are promised."""
    values = np.ravel(values)
    entry = {"first": values[:4].tolist()}
    if portable:
        little_endian = values.astype(values.dtype.newbyteorder("<"))
        entry["sha256"] = hashlib.sha256(little_endian.tobytes()).hexdigest()[:16]
    return entry


def assert_pinned(group, name, values, portable=True):
    """With RVC_PIN=new, adds what is missing. It never replaces an entry."""
    path = FOLDER / f"{group}.json"
    stored = json.loads(path.read_text()) if path.exists() else {}
    found = fingerprint(values, portable)
    if name not in stored and os.environ.get("RVC_PIN") == "new":
        stored[name] = found
        lines = [f"{json.dumps(key)}: {json.dumps(stored[key])}" for key in sorted(stored)]
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    assert name in stored, "no pinned values yet: run `make pin`"
    if portable:
        assert found == stored[name]
    else:
        np.testing.assert_allclose(found["first"], stored[name]["first"], rtol=1e-7, atol=1e-9)
