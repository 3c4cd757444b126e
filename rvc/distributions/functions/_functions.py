"""Any law from its density, mass function, distribution function or quantile function."""

import math
import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rvc._core._arrays import as_reals, finite_vector, refuse_first
from rvc._core._limits import MARKED_POINTS
from rvc._core._progress import progress
from rvc._core._ranges import ANY, real
from rvc._numerics._callback import Callback
from rvc._numerics._given_density import GivenDensity
from rvc.distributions._numerical._base import Numerical
from rvc.distributions._numerical._by_cdf import ByCdf
from rvc.distributions._numerical._by_density import ByDensity
from rvc.distributions._numerical._by_ppf import ByPpf
from rvc.distributions.functions._stored import FromFunction

Function = Callable[[Any], Any]


def _as_support(given: Any, whole: bool) -> tuple[float, float]:
    if whole and isinstance(given, range) and given.step == 1:
        given = given.start, given.stop - 1
    if isinstance(given, str | range) or not hasattr(given, "__len__") or len(given) != 2:
        raise TypeError(f"support must be a pair (low, high), got {reprlib.repr(given)}")
    low, high = (real(f"support[{i}]", end, ANY) for i, end in enumerate(given))
    if not (low < high or (whole and low == high and math.isfinite(low))):
        raise ValueError(f"support must have low {'<=' if whole else '<'} high, got {given!r}")
    if whole:
        if any(math.isfinite(end) and (end % 1 or abs(end) > 2**63) for end in (low, high)):
            raise ValueError(f"support must be integers within int64, or infinite, got {given!r}")
        if low > 2**53 or high < -(2**53):
            raise ValueError(f"support must come within 2**53 of 0, got {given!r}; shift the law")
        low, high = (int(end) if math.isfinite(end) else float(end) for end in given)
    return low, high


def _as_points(given: ArrayLike | None, support: tuple[float, float]) -> tuple[float, ...] | None:
    if given is None:
        return None
    points = finite_vector("points", np.atleast_1d(as_reals("points", given)), least=0)
    if len(points) > MARKED_POINTS:
        raise ValueError(f"points may have at most {MARKED_POINTS} entries, got {len(points)}")
    outside = (points < support[0]) | (points > support[1])
    refuse_first("points", points, outside, f"within the support {support}")
    return tuple(points.tolist())


class FromDensity(FromFunction, ByDensity):
    pass


class FromCdf(FromFunction, ByCdf):
    pass


class FromPpf(FromFunction, ByPpf):
    pass


def _from_density(
    name: str, function: Function, support: Any, points: Any, log: bool, method: str | None
) -> Numerical:
    whole = name == "pmf"
    callback, bounds = Callback(name, function, whole), _as_support(support, whole)
    hints = _as_points(points, bounds)
    if not isinstance(log, bool | np.bool_):
        raise TypeError(f"log must be True or False, got {reprlib.repr(log)}")
    with progress(f"setting up from_{name}"):
        density = GivenDensity(callback, None if log else "with log=True").on(bounds, whole)
        law = FromDensity(density, hints or ())
    arguments = {name: function, "support": bounds, "points": hints, "log": bool(log) or None}
    advice = "; if pdf has poles or narrow modes inside the support, list them in points="
    return law._made_from(f"from_{name}", arguments, method, "" if whole else advice)


def from_pdf(
    pdf: Function,
    support: Sequence[float],
    *,
    points: ArrayLike | None = None,
    log: bool = False,
    method: str | None = None,
) -> Numerical:
    """The continuous law whose density is in proportion to a function.

    Parameters
    ----------
    pdf : callable
        The density, in any units. It may take arrays or single numbers.
    support : (float, float)
        The least and the greatest value. Either may be infinite.
    points : array_like, optional
        Up to 200 places that a search could miss: narrow modes, and poles inside the support.
    log : bool
        Whether `pdf` gives the logarithm of the density, which neither overflows nor underflows.
    method : {None, "inversion"}
        There is one method, numerical inversion (Derflinger, Hörmann and Leydold 2010).

    Returns
    -------
    Distribution
        Its `u_error` estimates the largest ``|cdf(x) - u|`` of a draw. A `RuntimeWarning` says if
        that is above 1e-10.

    Examples
    --------
    >>> import rvc
    >>> d = rvc.from_pdf(lambda x: x * (1 - x) ** 2, (0, 1))
    >>> round(d.mean(), 9)
    0.4
    >>> round(rvc.from_pdf(lambda x: -x * x / 2, (100, 101), log=True).mean(), 4)
    100.01
    """
    return _from_density("pdf", pdf, support, points, log, method)


def from_pmf(
    pmf: Function,
    support: Sequence[float],
    *,
    points: ArrayLike | None = None,
    log: bool = False,
    method: str | None = None,
) -> Numerical:
    """The law on the integers whose probabilities are in proportion to a function.

    Parameters
    ----------
    pmf : callable
        The weights. It gets an array of whole floats or, if it cannot take that, one int at a time.
    support : (int, int) or range
        The least and the greatest value, both included. Either may be infinite.
    points : array_like, optional
        Up to 200 places that a search could miss: spikes far from the rest of the mass.
    log : bool
        Whether `pmf` gives the logarithms of the weights, which neither overflow nor underflow.
    method : {None, "inversion"}
        There is one method, numerical inversion (Derflinger, Hörmann and Leydold 2010).

    Returns
    -------
    Distribution
        Its `u_error` estimates the largest ``|cdf(x) - u|`` of a draw. A `RuntimeWarning` says if
        that is above 1e-10.

    Examples
    --------
    >>> import rvc
    >>> import math
    >>> def log_weight(k):
    ...     return k * math.log(12) - math.lgamma(k + 1) / 2
    >>> round(rvc.from_pmf(log_weight, (0, math.inf), log=True).mean(), 3)
    144.501
    """
    return _from_density("pmf", pmf, support, points, log, method)


def from_cdf(
    cdf: Function,
    support: Sequence[float],
    *,
    sf: Function | None = None,
    method: str | None = None,
) -> Numerical:
    """The law with a given distribution function.

    Parameters
    ----------
    cdf : callable
        P(X <= x), for arrays or single numbers. Jumps are atoms, as is any ``cdf(low)`` above 0.
    support : (float, float)
        The least and the greatest value. Either may be infinite.
    sf : callable, optional
        P(X > x). With it, the upper tail is accurate beyond 1e-16 too.
    method : {None, "inversion"}
        There is one method, numerical inversion (Derflinger, Hörmann and Leydold 2010).

    Returns
    -------
    Distribution
        Its `u_error` estimates the largest ``|cdf(x) - u|`` of a draw. A `RuntimeWarning` says if
        that is above 1e-10.

    Examples
    --------
    >>> import rvc
    >>> round(rvc.from_cdf(lambda x: x * x, (0, 1)).ppf(0.25), 9)
    0.5
    """
    tails = Callback("cdf", cdf), None if sf is None else Callback("sf", sf)
    bounds = _as_support(support, whole=False)
    with progress("setting up from_cdf"):
        law = FromCdf(*tails, bounds)
    return law._made_from("from_cdf", {"cdf": cdf, "support": bounds, "sf": sf}, method)


def from_ppf(ppf: Function, *, isf: Function | None = None, method: str | None = None) -> Numerical:
    """The law with a given quantile function.

    Parameters
    ----------
    ppf : callable
        The quantile at u, for arrays or single numbers. Flat stretches are atoms, and jumps gaps.
    isf : callable, optional
        The quantile of an upper tail probability. With it, that tail is accurate beyond 1e-16 too.
    method : {None, "inversion"}
        There is one method, numerical inversion (Derflinger, Hörmann and Leydold 2010).

    Returns
    -------
    Distribution
        Its `u_error` estimates the largest ``|cdf(x) - u|`` of a draw. A `RuntimeWarning` says if
        that is above 1e-10.

    Examples
    --------
    >>> import rvc
    >>> round(rvc.from_ppf(lambda u: u * u).cdf(0.25), 9)
    0.5
    """
    with progress("setting up from_ppf"):
        law = FromPpf(Callback("ppf", ppf), None if isf is None else Callback("isf", isf))
    return law._made_from("from_ppf", {"ppf": ppf, "isf": isf}, method)
