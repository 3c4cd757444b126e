"""The Generator's methods that draw vectors."""

from rvc._native.source import GeneratorBase


class VectorMethods(GeneratorBase):
    __slots__ = ()
