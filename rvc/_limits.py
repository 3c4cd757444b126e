"""Every limit on what may be asked for. `docs/limits.md` explains them."""

NESTING_DEPTH = 64
