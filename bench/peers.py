"""The generators that rvc is timed against. One that is not installed is left out, with a note."""

import importlib

import numpy as np

import rvc

NOTES = []


def _optional(module, make):
    try:
        return make(importlib.import_module(module))
    except ImportError as problem:
        NOTES.append(f"{module} is skipped: {problem}")
        return None


ours = rvc.default_rng(1)
numpy = np.random.default_rng(1)
randompack = _optional("randompack", lambda module: module.Rng())
mkl = _optional("mkl_random", lambda module: module.MKLRandomState(1, brng="SFMT19937"))

# Randompack's names for NumPy's methods, as functions of the size and NumPy's parameters.
_RANDOMPACK = {
    "random": lambda n: randompack.unif(n),
    "uniform": lambda n, low, high: randompack.unif(n, a=low, b=high),
    "integers": lambda n, low, high: randompack.int(low, high - 1, size=n),
    "standard_normal": lambda n: randompack.normal(n),
    "normal": lambda n, loc, scale: randompack.normal(n, mu=loc, sigma=scale),
    "lognormal": lambda n, mean, sigma: randompack.lognormal(n, mu=mean, sigma=sigma),
    "standard_exponential": lambda n: randompack.exp(n),
    "exponential": lambda n, scale: randompack.exp(n, scale=scale),
    "standard_gamma": lambda n, shape: randompack.gamma(n, shape=shape),
    "gamma": lambda n, shape, scale=1.0: randompack.gamma(n, shape=shape, scale=scale),
    "beta": lambda n, a, b: randompack.beta(n, a=a, b=b),
    "chisquare": lambda n, df: randompack.chi2(n, nu=df),
    "standard_t": lambda n, df: randompack.t(n, nu=df),
    "f": lambda n, first, second: randompack.f(n, nu1=first, nu2=second),
    "gumbel": lambda n, loc, scale: randompack.gumbel(n, mu=loc, beta=scale),
    "pareto": lambda n, a: randompack.pareto(n, xm=1.0, alpha=a),
    "weibull": lambda n, a: randompack.weibull(n, shape=a),
}
_MKL_NAMES = {"random": "random_sample", "integers": "randint"}
_MKL_OPTIONS = {"poisson": {"method": "PTPE"}}  # its default Poisson is an approximation


def for_method(method, parameters, size):
    """A call of this Generator method on rvc and on every peer that has it."""
    calls = {
        name: lambda draw=getattr(rng, method): draw(*parameters, size=size)  # noqa: B008
        for name, rng in (("rvc", ours), ("NumPy", numpy))
    }
    scalars = not any(np.ndim(parameter) for parameter in parameters)
    if randompack and scalars and method in _RANDOMPACK:
        calls["Randompack"] = lambda: _RANDOMPACK[method](size, *parameters)
    if mkl and (scalars or method == "poisson"):  # it crashes on binomial and gamma arrays
        draw, options = getattr(mkl, _MKL_NAMES.get(method, method)), _MKL_OPTIONS.get(method, {})
        calls["MKL"] = lambda: draw(*parameters, size=size, **options)
    return calls


def for_permutation(n):
    calls = {"rvc": lambda: ours.permutation(n), "NumPy": lambda: numpy.permutation(n)}
    if randompack:
        calls["Randompack"] = lambda: randompack.perm(n)
    if mkl:
        calls["MKL"] = lambda: mkl.permutation(n)
    return calls


def label(method, parameters):
    return f"{method}({', '.join(f'{parameter:g}' for parameter in parameters)})"
