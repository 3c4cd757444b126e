"""The Generator's methods that reorder or choose from sequences."""

from rvc._native.source import GeneratorBase


class SequenceMethods(GeneratorBase):
    __slots__ = ()
