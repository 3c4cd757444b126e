"""Distributions made from other distributions."""

from rvc.distributions.combined._samplers import affine_sampler, as_real_sampler

__all__ = ["affine_sampler", "as_real_sampler"]
