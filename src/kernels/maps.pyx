"""Samplers that change another sampler's values or words, element by element."""

from libc.stdint cimport int64_t

from common.bits cimport Words, larger, smaller
from common.kernel cimport Cursor, Node, Value
from common.parts cimport draw_part, step_part

include "common/registry.pxi"

include "maps/values.pxi"
