"""The probability functions and moments of the named laws. No sampler's bits depend on them,
except through a table for numerical inversion.

They run with NumPy's floating-point warnings off.
"""
